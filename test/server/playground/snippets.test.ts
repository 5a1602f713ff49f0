// Runs each snippet as its notes say, outside the clone, against an open service and each kind of guarded one.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { signUrl } from '../../../src/client.js';
import { openApiDocument } from '../../../src/server/openapi/document.js';
import { callOf } from '../../../src/server/pages/playground/call.js';
import { asImageTag } from '../../../src/server/pages/playground/image-tag.js';
import { asClientCode, asCurl } from '../../../src/server/pages/playground/snippets.js';
import { hasBrowser } from '../../browser.js';
import { bytesOf, service } from '../service.js';

const [KEY, SECRET] = ['k'.repeat(32), 's'.repeat(32)];
const MODEL = {
  "it's/a; b/paint.mtl": 'newmtl oak\nKd 1 0 0\n',
  "it's/seat.obj": 'mtllib a; b/paint.mtl\nusemtl oak\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
};
const noise = Array.from({ length: 5000 }, (_, i) => createHash('sha256').update(`${i}`).digest('base64')).join('\n');
const REQUESTS = {
  'awkward text': { text: 'digraph { "it\'s `a\\\\` $HOME" }', query: { scale: '0.5' } },
  'a long source': {
    text: `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><!--\nSOURCE\n${noise}--><circle r="8"/></svg>`,
    query: {},
  },
  'a barcode': { text: '{"text": "a"}', pickedKind: 'barcode', query: {} },
  'side files': {
    text: '',
    files: Object.entries(MODEL).map(([name, text]) => new File([text], name)),
    query: { width: '16', strict: 'true' },
  },
  'a model of the gallery': {
    text: '',
    example: 'part.stl',
    files: [new File([], 'part.stl')],
    query: { width: '16' },
  },
};

function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'snippet-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const runIn = (cwd, program, file, env = { RASTERD_KEY: KEY }) =>
  promisify(execFile)(program, [file], { cwd, env: { PATH: process.env.PATH, ...env } });

// They start many programs, so they run with the browser's tests.
describe.skipIf(!hasBrowser).each([
  ['open', {}],
  ['with a key', { apiKeys: [KEY] }],
  ['with a secret', { urlSecret: [SECRET] }],
  ['with both', { apiKeys: [KEY], urlSecret: [SECRET] }],
])('against a service %s', async (_, settings) => {
  if (!hasBrowser) return;
  const fileDir = folderWith({
    ...MODEL,
    'source.svg': REQUESTS['a long source'].text,
    'part.stl': readFileSync('examples/part.stl'),
  });
  const [api, { url, get }] = [await openApiDocument(), await service({ ...settings, fileDir })];
  const offers = { ...(await (await get('/assets/service.json')).json()), url };

  it.each(Object.entries(REQUESTS))('curl, the client and the tag draw the same of %s', async (_, request) => {
    const call = callOf(request, api);
    const [script, { code }] = [asCurl(call, offers).code, asClientCode(call, offers)];
    const [forCurl, forNode] = [
      folderWith({ ...MODEL, 'draw.sh': script }),
      folderWith({ ...MODEL, 'draw.mjs': code }),
    ];
    expect(code).toMatch(/npm install \S+\.tgz/);
    for (const file of ['package.json', 'dist/client.js']) cpSync(file, join(forNode, 'node_modules/rasterd', file));
    await Promise.all([runIn(forCurl, 'sh', 'draw.sh'), runIn(forNode, process.execPath, 'draw.mjs')]);
    const picture = readFileSync(join(forCurl, 'picture.png'));
    expect([picture.toString('latin1', 1, 4), readFileSync(join(forNode, 'picture.png'))]).toEqual(['PNG', picture]);

    const tag = (await asImageTag(call, offers)).code;
    const [, source] = /src="(.*?)"/.exec(tag);
    expect([tag.includes('rasterd sign'), tag.includes('first start the service')]).toEqual([
      offers.needsKey || offers.signsUrls,
      offers.needsKey && !offers.signsUrls,
    ]);
    const answer = await fetch(offers.signsUrls ? await signUrl(source, SECRET) : source.replaceAll('&amp;', '&'));
    if (offers.needsKey && !offers.signsUrls) expect(answer.status).toBe(401);
    else expect(await bytesOf(answer)).toEqual(picture);
  });

  it('curl shows a refusal, and saves no picture', async () => {
    const folder = folderWith({ 'draw.sh': asCurl(callOf({ text: '{"elements": 1}', query: {} }, api), offers).code });
    await expect(runIn(folder, 'sh', 'draw.sh')).rejects.toThrow('Must be a list');
    await expect(runIn(folder, 'sh', 'draw.sh', {})).rejects.toThrow(offers.needsKey ? 'Set RASTERD_KEY' : 'list');
    expect(readdirSync(folder)).toEqual(['draw.sh']);
  });
});
