// HTML and Markdown through the service, and which callers' pages may name the offered files.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { signatureOf } from '../../src/base/signature.js';
import { pixelsOf, pngOf } from '../support.js';
import { bytesOf, service } from './service.js';

const fileDir = mkdtempSync(join(tmpdir(), 'offered-'));
afterAll(() => rmSync(fileDir, { recursive: true }));
const dot = await pngOf(1, 1, [0, 255, 0]);
const FENCE = '```mermaid\ngraph LR\na-->b\n```\n';
const FILES = {
  'dot.png': dot,
  'notes.txt': 'private words { a: b }',
  'green.json': JSON.stringify({
    width: 9,
    height: 9,
    background: 'lime',
    elements: [{ type: 'rect', x: 0, y: 0, width: 1, height: 1 }],
  }),
  'front.md': '---\ntitle: A\n---\n\nWords\n',
  'fenced.md': `# Title\n\n${FENCE}`,
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(fileDir, name), content);

const [KEY, SECRET] = ['k'.repeat(32), 's'.repeat(32)];
const [open, guarded] = await Promise.all([service({ fileDir }), service({ fileDir, urlSecret: [SECRET] })]);
const keyed = await service({ fileDir, urlSecret: [SECRET], apiKeys: [KEY] });
const pageWith = (src) => `<body style="margin:0"><img src="${src}" width="9" height="9">`;
const isGreen = async (answer) =>
  answer.ok && (await pixelsOf(await bytesOf(answer))).at(4, 4).join() === '0,255,0,255';
const send = ({ url }, path, body, headers = {}) => fetch(url + path, { method: 'POST', body, headers });

it.each(['dot.png', '/v1/files/green.json'])(
  'lets a page or a drawing name %s only if its caller could ask for it',
  async (src) => {
    const drawing = JSON.stringify({
      width: 9,
      height: 9,
      elements: [{ type: 'image', src, x: 0, y: 0, width: 9, height: 9 }],
    });
    for (const [path, body] of [
      ['/v1/html', pageWith(src)],
      ['/v1/drawing', drawing],
    ]) {
      expect(await isGreen(await send(open, path, body))).toBe(true);
      expect(await isGreen(await send(keyed, path, body, { authorization: `Bearer ${KEY}` }))).toBe(true);
      expect(await isGreen(await send(guarded, path, body))).toBe(false);
      const target = `${path}?source=${deflateSync(body).toString('base64url')}`;
      expect(await isGreen(await fetch(open.url + target))).toBe(true);
      const signed = await fetch(`${guarded.url}${target}&sig=${await signatureOf(target, SECRET)}`);
      expect([[200, 400].includes(signed.status), await isGreen(signed)]).toEqual([true, false]);
    }
  },
);

it('quotes no file of the folder that is not a style sheet', async () => {
  const answer = await send(open, '/v1/html', '<link rel="stylesheet" href="notes.txt">a');
  expect(answer.headers.get('render-warnings')).toContain('does not end in .css');
  expect(answer.headers.get('render-warnings')).not.toContain('private');
});

it('takes a page with its files as a form', async () => {
  const form = new FormData();
  form.append('files', new Blob([pageWith('logo.png')]), 'index.html');
  form.append('files', new Blob([dot]), 'logo.png');
  expect(await isGreen(await send(guarded, '/v1/html', form))).toBe(true);
});

it('tells the number of pages', async () => {
  const answer = await send(open, '/v1/html?format=pdf', '<p style="break-after:page">a</p>b');
  expect([answer.headers.get('content-type'), answer.headers.get('render-pages')]).toEqual(['application/pdf', '2']);
});

it('takes a .md file for a document, unless it has been a diagram', async () => {
  const pagesOf = async (path) => (await fetch(`${open.url}/v1/files/${path}`)).headers.get('render-pages');
  expect([
    await pagesOf('front.md?format=pdf'),
    await pagesOf('fenced.md?format=pdf&paper=A4'),
    await pagesOf('fenced.md?format=pdf'),
  ]).toEqual(['1', '1', null]);
});

it("reads a page by its media type and that type's charset", async () => {
  const drawn = (body, type) => bytesOf(send(open, '/v1/html', body, { 'content-type': type }));
  const closed = '<html xmlns="http://www.w3.org/1999/xhtml"><body><b/>a</body></html>';
  expect(await drawn(closed, 'application/xhtml+xml')).toEqual(await drawn('<!doctype html>a', 'text/html'));
  expect(await drawn(closed, 'text/html')).toEqual(await drawn('<b>a', 'text/html; no such;;'));
  expect(await drawn(Buffer.from('\xc6\xf3\xea', 'latin1'), 'text/html; charset=windows-1251')).toEqual(
    await drawn('Жук', 'text/html'),
  );
});
