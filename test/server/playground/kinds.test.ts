import { readdirSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { openApiDocument } from '../../../src/server/openapi/document.js';
import { callOf } from '../../../src/server/pages/playground/call.js';
import { filesListedIn, kindOfFiles, mainFileOf } from '../../../src/server/pages/playground/file-kinds.js';
import { kindOfText } from '../../../src/server/pages/playground/text-kinds.js';

it.each(readdirSync('examples').filter((name) => /^(?!model)\w+-/.test(name)))('sends %s to its route', (name) =>
  expect(kindOfText(readFileSync(`examples/${name}`, 'utf8'))).toBe(name.split('-')[0].replace('animation', 'scene')),
);

it.each([
  ['<?xml version="1.0"?>\n<!-- A -->\n<svg>', 'svg'],
  ['<div><svg></svg></div>', 'html'],
  ['<!doctype html><pre>\n# root\n</pre>', 'html'],
  ['{ "type": "div", "props": {', 'html'],
  ['<h1 align="center">A</h1>\n\n## Use', 'markdown'],
  ['[![Build](a.svg)](b)\n\nWords', 'markdown'],
  ['---\ntitle: A\n---\n\n- one\n- two', 'markdown'],
  ['# Notes\n\n```mermaid\ngraph LR\na --> b\n```', 'markdown'],
  ['---\ntitle: A\n---\nflowchart LR\n  a["`**b**`"]', 'diagram'],
  ['# A comment\ndigraph {', 'diagram'],
  ['@startmindmap\n* a\n** b\n@endmindmap', 'diagram'],
  ['flowch', 'diagram'],
  ["{ type: 'bar', data: { datasets: [", 'chart'],
  ['999\nA comment\n  0\nSECTION\n  2\nENTITIES', 'dxf'],
  ['# A cube\nv 0 0 0\nv 1 0 0', 'model'],
])('takes %j for %s', (text, kind) => expect(kindOfText(text)).toBe(kind));

const api = await openApiDocument();
const routeOf = (request) => callOf({ query: {}, ...request }, api).route;

it("keeps each method's example with its method, and lets anything else go", () => {
  for (const [route, { post }] of Object.entries(api.paths).filter(([path]) => path.startsWith('/v1/algorithms/'))) {
    const [method, { example }] = [route.split('/')[3], post.requestBody.content['application/json']];
    const texts = [JSON.stringify(example), 'pie\n"a": 1', 'sankey', '{"mark": "bar"}'];
    expect(texts.map((text) => routeOf({ text, method }))).toEqual([route, '/v1/diagram', '/v1/diagram', '/v1/chart']);
  }
});

it('lets a likely kind give way to the text, and a picked one not', () => {
  const given = [
    { text: '123', likelyKind: 'barcode' },
    { text: 'graph {}', likelyKind: 'barcode' },
    { text: 'graph {}', pickedKind: 'barcode' },
    { text: '<p>', pickedKind: 'none' },
  ];
  expect(given.map(routeOf)).toEqual(['/v1/barcode', '/v1/diagram', '/v1/barcode', '/v1/html']);
});

it.each([
  ['a/oak.jpg a/README.md a/chair.mtl a/chair.obj', 'model a/chair.obj'],
  ['logo.png docs/index.html about.html index.html', 'html index.html'],
  ['notes.md shot.png old.zip', 'markdown notes.md'],
  ['plan.dxf logo.png', 'dxf plan.dxf'],
])('takes the files %s for %s', (names, expected) => {
  const zip = zipSync(Object.fromEntries(names.split(' ').map((name) => [name, new Uint8Array(1)])));
  const files = filesListedIn(zip);
  expect(`${kindOfFiles(files)} ${mainFileOf(files).name}`).toBe(expected);
});
