import { deflateSync } from 'node:zlib';
import { graphvizVersion } from '@viz-js/viz';
import { SaxesParser } from 'saxes';
import { version as vegaVersion } from 'vega';
import { describe, expect, it } from 'vitest';
import { renderDiagram } from '../../src/index.js';
import { pixelsOf } from '../support.js';
import { bytesOf, service } from './service.js';

const [open, guarded] = [await service(), await service({ apiKeys: ['a key of some length'] })];
const GRAPH = 'digraph { a -> b }';
const IMG = 'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8';
const packed = (source) => deflateSync(source).toString('base64url');
const svgOf = async (source, more = {}) => (await renderDiagram(source, { format: 'svg', ...more })).bytes;
const warningsOf = async (answer) => (await answer).headers.get('render-warnings');

it('tells its health to a caller with no key', async () => {
  const answer = await guarded.get('/kroki/health');
  expect(answer.headers.get('content-type')).toBe('application/health+json');
  const version = { kroki: { number: expect.any(String) }, graphviz: graphvizVersion, vega: vegaVersion };
  expect(await answer.json()).toMatchObject({ status: 'pass', version });
  expect((await guarded.post('/kroki/health', GRAPH)).status).toBe(401);
});

describe('an option', () => {
  it("named scale is the unit of Graphviz's positions", async () => {
    const placed = (x) => `graph { layout=neato; a [pos="0,0!"]; b [pos="${x},0!"] }`;
    expect(await bytesOf(open.post('/kroki/dot/svg?scale=72', placed(216)))).toEqual(await svgOf(placed(3)));
    const idle = await open.post('/kroki/dot/svg?scale=2', GRAPH);
    expect([await bytesOf(idle), await warningsOf(idle)]).toEqual([await svgOf(GRAPH), expect.stringContaining('dpi')]);
    expect((await open.post('/kroki/dot/svg?scale=big', GRAPH)).status).toBe(400);
  });

  it('is named in any case, and the body has the last word', async () => {
    const body = { diagram_source: GRAPH, diagram_options: { 'Graph-Attribute-RankDir': 'LR' } };
    const answer = await open.post(
      '/kroki/dot/SVG?graph-attribute-rankdir=BT&THEME=dark&graph-attribute-damping=1',
      body,
    );
    expect(await warningsOf(answer)).toBeNull();
    expect(await bytesOf(answer)).toEqual(await svgOf('digraph { rankdir=LR; a -> b }', { theme: 'dark' }));
    const spaced = await svgOf('%%{init: {"flowchart": {"rankSpacing": 200}}}%%\ngraph LR; a-->b');
    for (const name of ['Flowchart_Rank-Spacing', 'flowchart_rankSpacing'])
      expect(await bytesOf(open.post(`/kroki/mermaid/svg?${name}=200`, 'graph LR; a-->b'))).toEqual(spaced);
  });

  it('warns if it is dropped', async () => {
    const headers = { 'kroki-diagram-options-layout': 'circo' };
    expect(await warningsOf(open.get(`/kroki/dot/svg/${packed(GRAPH)}`, { headers }))).toContain('headers');
    expect(await warningsOf(open.post('/kroki/mermaid/svg?max-text-size=1', 'graph LR; a'))).toContain('maxTextSize');
    const body = { diagram_source: GRAPH, diagram_options: { layout: null } };
    expect(await warningsOf(open.post('/kroki/dot/svg', body))).toContain('layout');
  });
});

it.each([
  ['image/png, image/svg+xml;q=0.1', 'image/png'],
  ['image/png;q=0.2, application/pdf;q=0.9', 'application/pdf'],
  ['image/svg+xml;q=0, */*', 'image/png'],
  ['*/*', 'image/svg+xml'],
])('answers %s with %s', async (accept, type) => {
  expect((await open.post('/kroki/dot', GRAPH, { accept })).headers.get('content-type')).toBe(type);
});

it('reads the language that the path names', async () => {
  expect(String(await bytesOf(open.post('/kroki/mermaid/svg', 'graph\n  one{Ready} --> two')))).toContain('>Ready<');
  const lite = { $schema: 'https://vega.github.io/schema/vega/v6.json', data: { values: [{}] }, mark: 'point' };
  expect(await warningsOf(open.post('/kroki/vegalite/svg', lite))).toBeNull();
  for (const [type, source] of [
    ['graphviz', 'graph LR; a-->b'],
    ['graphviz', ''],
    ['mermaid', GRAPH],
    ['mermaid', ''],
    ['vega', lite],
    ['vegalite', { marks: [] }],
  ])
    expect([type, (await open.post(`/kroki/${type}/svg`, source)).status]).toEqual([
      type,
      expect.toBeOneOf([400, 415]),
    ]);
});

describe('an error', () => {
  const broken = (accept) => open.get(`/kroki/dot/svg/${packed('digraph { a -> }')}`, { headers: { accept } });
  const shapeOf = ({ status, headers }) => [
    status,
    ...['content-type', 'cache-control', 'etag'].map((name) => headers.get(name)),
  ];

  it('is SVG for an <img>, in which what was sent stays text', async () => {
    const answer = await open.get(`/kroki/${encodeURIComponent('<script>&\uffff')}/svg/${packed(GRAPH)}`, {
      headers: { accept: IMG },
    });
    expect(shapeOf(answer)).toEqual([404, 'image/svg+xml', 'no-store', null]);
    const [parser, texts] = [new SaxesParser(), []];
    parser.on('text', (text) => texts.push(text));
    parser.write(await answer.text()).close();
    expect(texts.join('')).toMatch(/Error 404: .*"<script>&/);
  });

  it('is PNG for a caller that prefers it, after a GET or a POST', async () => {
    for (const answer of [await broken('image/png'), await open.post('/kroki/dot/png', '}', { accept: 'image/*' })]) {
      expect(shapeOf(answer)).toEqual([400, 'image/png', 'no-store', null]);
      expect((await pixelsOf(Buffer.from(await answer.arrayBuffer()))).at(6, 6)).toEqual([254, 242, 242, 255]);
    }
  });

  it('is JSON for others, and takes no worker for a caller who was kept out', async () => {
    for (const accept of ['*/*', 'text/html,image/svg+xml,*/*;q=0.8', 'application/json, image/png;q=0.5'])
      expect(shapeOf(await broken(accept))).toEqual([400, 'application/problem+json', 'no-store', null]);
    const refused = await guarded.post('/kroki/dot/png', GRAPH, { accept: 'image/png,image/*;q=0.8' });
    expect(shapeOf(refused)).toEqual([401, 'image/svg+xml', 'no-store', null]);
    expect((await open.post('/v1/diagram', '}', { accept: IMG })).headers.get('content-type')).toContain('json');
  });
});
