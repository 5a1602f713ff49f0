import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { renderDiagram, renderSvg } from '../../src/index.js';
import { svg } from '../inputs/svg/support.js';
import { dataUri, pngOf } from '../support.js';
import { bytesOf, service } from './service.js';

const top = mkdtempSync(join(tmpdir(), 'rasterd-side-files-'));
afterAll(() => rmSync(top, { recursive: true }));
const fileDir = join(top, 'offered');
function put(name, content) {
  mkdirSync(dirname(join(fileDir, name)), { recursive: true });
  writeFileSync(join(fileDir, name), content);
}

const [red, blue] = [await pngOf(1, 1, [255, 0, 0]), await pngOf(1, 1, [0, 0, 255])];
const font = readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf');
const image = (href) => `<image href="${href}" width="50" height="50"/>`;
const lettered = (url) =>
  `<style>@font-face { font-family: own; src: url("${url.replaceAll('\\', '\\\\')}") }</style><text y="50" font-family="own, serif">Ag</text>`;
const graphOf = (src) =>
  `digraph { a [image="${src}"]; b [label=<<TABLE><TR><TD><IMG SRC="${src}"/></TD></TR></TABLE>>] }`;
const ICON = `<linearGradient id="g"><stop stop-color="teal"/></linearGradient>
  <symbol id="icon" viewBox="0 0 2 2"><circle r="2"/><circle r="1" fill="url(#g)"/></symbol>`;
const SECRET = svg('<rect id="a" width="99" height="99"/>');
for (const [name, content] of Object.entries({
  'art/red dot.png': red,
  'art/framed.svg': svg(image('red%20dot.png')),
  'art/icons.svg': svg(ICON),
  'art/own.ttf': font,
  '.secret': SECRET,
  '../secret': SECRET,
}))
  put(name, content);
symlinkSync('../secret', join(fileDir, 'link'));
symlinkSync('..', join(fileDir, 'up'));

const { get, post } = await service({ fileDir });
const codesOf = (answer) => JSON.parse(answer.headers.get('render-warnings') ?? '[]').map(({ code }) => code);
let count = 0;
function drawn(content, folder = 'pages') {
  const name = `${folder}/file-${count++}`;
  put(name, content);
  return get(`/v1/files/${name.replace('./', '')}`);
}

it.each([
  ['a bitmap', image('../art/red%20dot.png?v=2'), image(dataUri(red))],
  [
    'an SVG with a side file of its own',
    image('/art/framed.svg'),
    image(dataUri(Buffer.from(svg(image(dataUri(red)))))),
  ],
  ['a symbol', '<use href="../art/icons.svg#icon" fill="red"/>', `${ICON}<use href="#icon" fill="red"/>`],
  ['a font', lettered('../art/own.ttf'), lettered(dataUri(font))],
])('an SVG draws %s of the folder as if it were embedded', async (_, linked, embedded) => {
  const answer = await drawn(svg(linked));
  expect(codesOf(answer)).toEqual([]);
  expect(await bytesOf(answer)).toEqual((await renderSvg(svg(embedded))).bytes);
  expect(codesOf(await post('/v1/svg', svg(linked)))).toContain('external_reference');
});

it('a DOT file draws images of the folder as if they were embedded', async () => {
  const source = graphOf('../art/red dot.png');
  expect(await bytesOf(drawn(source))).toEqual((await renderDiagram(graphOf(dataUri(red)))).bytes);
  expect(codesOf(await post('/v1/diagram', source))).toContain('external_reference');
});

it.each([
  ['../secret', 'missing_file'],
  ['%2e%2e%2fsecret', 'missing_file'],
  ['..\\secret', 'missing_file'],
  [join(top, 'secret'), 'missing_file'],
  ['link', 'missing_file'],
  ['up/secret', 'missing_file'],
  ['.secret', 'missing_file'],
  ['link%00', 'missing_file'],
  [`file://${join(top, 'secret')}`, 'external_reference'],
  [`/${join(top, 'secret')}`, 'external_reference'],
])('nothing is read at %s', async (name, code) => {
  const answer = await drawn(svg(`${image(name)}<use href="${name}#a"/>${lettered(name)}`), '.');
  expect(codesOf(answer)).toEqual([code]);
  expect(await bytesOf(answer)).toEqual((await renderSvg(svg(lettered('')))).bytes);
  expect([...new Set(codesOf(await drawn(graphOf(name), '.')))]).toEqual([code]);
});

it('draws files that name each other', async () => {
  put('a.svg', svg(`<g id="a"><circle r="9"/>${image('b.svg')}<use href="b.svg#b"/></g>`));
  put('b.svg', svg(`<g id="b">${image('./a.svg')}<use href="a.svg#a"/></g>`));
  expect((await get('/v1/files/a.svg')).status).toBe(200);
});

it.each([
  ['tag.svg', svg(image('changing.png'))],
  ['tag.dot', graphOf('changing.png')],
])('the tag of %s follows its side file', async (name, content) => {
  put(name, content);
  const tagWith = async (png) => {
    put('changing.png', png);
    return (await get(`/v1/files/${name}`)).headers.get('etag');
  };
  const [first, second, third] = [await tagWith(red), await tagWith(blue), await tagWith(red)];
  expect([second === first, third]).toEqual([false, first]);
});
