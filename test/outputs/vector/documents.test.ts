import { readdirSync, readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { cached } from '../../../src/base/cached.js';
import * as rasterd from '../../../src/index.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { service } from '../../server/service.js';
import { dataUri, refusal } from '../../support.js';
import { CASES, CLIPPED_MITERS, drawingOf, FILTERS, jpeg } from './cases.js';
import { errorsOf, hasPdfTools, runOn, withChromium, withLibrsvg, withPoppler } from './peers.js';

const { renderAlgorithm, renderChart, renderDiagram, renderDrawing, renderScene, renderSvg } = rasterd;
const page = await browserPage({ width: 1400, height: 1400 });
const { post } = await service();
const example = (name) => readFileSync(`examples/${name}`, 'utf8');
const RENDERS = { drawing: renderDrawing, diagram: renderDiagram, chart: renderChart, svg: renderSvg };
const examples = readdirSync('examples').filter((name) => name.split('-')[0] in RENDERS);
const cube = { objects: [{ type: 'box' }], width: 160 };

const PICTURES = {
  ...Object.fromEntries(
    Object.entries(CASES).map(([name, elements]) => [name, (options) => renderDrawing(drawingOf(elements), options)]),
  ),
  ...Object.fromEntries(
    examples.map((name) => {
      const source = name.endsWith('.json') ? JSON.parse(example(name)) : example(name);
      return [name, (options) => RENDERS[name.split('-')[0]](source, options)];
    }),
  ),
  'a write mode that clears pixels': (options) =>
    renderDrawing(
      drawingOf([CASES.blends[0], { type: 'circle', cx: 80, cy: 80, r: 30, fill: '#f004', blend: 'copy' }], 'gold'),
      options,
    ),
  filters: (options) => renderSvg(FILTERS, options),
  'clipped miters': (options) => renderSvg(CLIPPED_MITERS, options),
  'a figure': (options) => renderAlgorithm('circle-midpoint', { center: [0, 0], radius: 5 }, options),
  'a sheet with an overlay': (options) =>
    renderScene(
      { ...cube, width: 500, style: 'hidden-line', hiddenEdges: 'dashed', views: 'sheet', overlay: [CASES.blends[0]] },
      options,
    ),
};

async function expectAlike(png, theirs) {
  const { mean, worst } = await errorsOf(png, theirs);
  expect(mean).toBeLessThan(2);
  expect(worst).toBeLessThan(32);
}

describe.each(Object.entries(PICTURES))('%s', async (_, render) => {
  const drawn = new Map();
  const bytesAs = async (format) => (await cached(drawn, format, () => render({ format }))).bytes;

  it('is the PNG as SVG, to librsvg, Chromium and our own reader', async () => {
    const [png, svg] = [await bytesAs('png'), await bytesAs('svg')];
    await expectAlike(png, await withLibrsvg(svg));
    await expectAlike(png, (await renderSvg(svg)).bytes);
    if (hasBrowser) await expectAlike(png, await withChromium(page, svg));
  });

  it.skipIf(!hasPdfTools)('is the PNG as a sound PDF, to poppler', async () => {
    const pdf = await bytesAs('pdf');
    expect(`${runOn(pdf, 'qpdf', '--check', 'FILE')}`).toContain('No syntax or stream encoding errors');
    await expectAlike(await bytesAs('png'), withPoppler(pdf));
  });
});

describe.skipIf(!hasPdfTools)('a PDF', () => {
  const pdfOf = async (elements, more = {}, options = {}) =>
    (await renderDrawing({ ...drawingOf(elements), ...more }, { format: 'pdf', ...options })).bytes;
  const textOf = (pdf) => `${runOn(pdf, 'pdftotext', 'FILE', '-')}`.replace(/[\u202a-\u202c]/g, '');

  it('has text that can be copied, in subset fonts', async () => {
    const pdf = await pdfOf([...CASES.words, { type: 'text', x: 8, y: 190, text: 'Go 🚀 (now) \\' }], { height: 200 });
    for (const words of ['Office affix', '東京', 'شكرا', 'Gradient', 'Outlined', 'हिन्दी', 'Go 🚀 (now) \\'])
      expect(textOf(pdf)).toContain(words);
    expect(`${runOn(pdf, 'pdffonts', 'FILE')}`).toMatch(/\+DejaVuSerif +CID TrueType +Identity-H +yes yes yes/);
  });

  it('prints a label at its size at any scale, and holds a JPEG as it came', async () => {
    for (const scale of [1, 2.5]) {
      const pdf = await pdfOf([{ type: 'image', src: dataUri(jpeg) }], { width: 384, height: 576 }, { scale });
      expect(`${runOn(pdf, 'pdfinfo', 'FILE')}`).toContain('288 x 432 pts');
      expect(pdf.includes(jpeg)).toBe(true);
    }
  });

  it('of the architecture example is small, and the same every time', async () => {
    const render = async () => (await PICTURES['diagram-architecture.json']({ format: 'pdf' })).bytes;
    expect((await render()).length).toBeLessThan(60_000);
    expect(await render()).toEqual(await render());
  });

  it('of a shaded scene is its image, under an overlay that is still text', async () => {
    const scene = { ...cube, overlay: [{ type: 'text', y: 20, text: 'Cube' }] };
    const pdf = (await renderScene(scene, { format: 'pdf' })).bytes;
    await expectAlike((await renderScene(scene)).bytes, withPoppler(pdf));
    expect(textOf(pdf)).toContain('Cube');
    expect((await refusal(renderScene(scene, { format: 'svg' }))).pointer).toBe('/format');
  });

  it('keeps safe links only', async () => {
    const { bytes, warnings } = await renderDiagram(
      'digraph { a [URL="https://example.com/(x)"]; b [URL="javascript:alert(1)"] }',
      { format: 'pdf' },
    );
    expect(new Set(`${runOn(bytes, 'pdfinfo', '-url', 'FILE')}`.match(/\S+:\S+/g))).toEqual(
      new Set(['https://example.com/(x)']),
    );
    expect(warnings).toHaveLength(1);
  });
});

describe('an SVG answer', () => {
  function partsOf(svg) {
    const parts = { tags: [], attributes: [], text: '' };
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => {
      parts.tags.push(name);
      parts.attributes.push(...Object.entries(attributes));
    });
    parser.on('text', (text) => {
      parts.text += text.trim();
    });
    parser.write(`${svg}`).close();
    return parts;
  }

  it('holds nothing that runs or reaches outside, and keeps text as text', async () => {
    const { bytes } = await renderSvg(
      `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="90" onload="x()"><script>x()</script>
      <style>@import url(a.css); rect { fill: url(https://example.com/a#b) red }</style><image href="a.png" width="9" height="9"/>
      <a href=" java&#9;script:x()"><rect width="9" height="9" onclick="x()"/></a><a href="mailto:a@example.com?&quot;&gt;"><circle r="9"/></a>
      <text y="50">&lt;script&gt;"&amp;</text></svg>`,
      { format: 'svg' },
    );
    const { tags, attributes, text } = partsOf(bytes);
    expect([...new Set(tags)].sort()).toEqual(['a', 'defs', 'g', 'path', 'svg', 'text', 'use']);
    expect(attributes.filter(([name]) => name.startsWith('on'))).toEqual([]);
    const targets = attributes.filter(([name, value]) => name.endsWith('href') && !value.startsWith('#'));
    expect(new Set(targets.map(([, value]) => value))).toEqual(new Set(['mailto:a@example.com?%22%3E']));
    expect(text).toBe('<script>"&');
  });

  it('stores a glyph once, under an id that no other picture has', async () => {
    const idsOf = async (text) =>
      partsOf(
        (await renderDrawing(drawingOf([{ type: 'text', y: 20, text }]), { format: 'svg' })).bytes,
      ).attributes.flatMap(([name, value]) => (name === 'id' ? [value] : []));
    const ids = [...(await idsOf('banana')), ...(await idsOf('nab'))];
    expect([ids.length, new Set(ids).size]).toEqual([6, 6]);
  });

  it('is asked for by format, never by a browser, and comes with a policy', async () => {
    const body = JSON.stringify(drawingOf(CASES.strokes));
    const accept = 'image/svg+xml,application/pdf,*/*;q=0.8';
    expect((await post('/v1/drawing', body, { accept })).headers.get('content-type')).toBe('image/png');
    const { headers } = await post('/v1/drawing?format=svg', body);
    expect([headers.get('content-type'), headers.get('content-security-policy')]).toEqual([
      'image/svg+xml',
      expect.stringContaining("default-src 'none'"),
    ]);
  });
});

it.each(['svg', 'pdf'])('as %s, warns of a blank picture, of frames and of unused options', async (format) => {
  const codesOf = async (image) => (await image).warnings.map(({ code }) => code);
  expect(await codesOf(renderDrawing(drawingOf([{ type: 'circle', r: 5, fill: 'white' }]), { format }))).toEqual([
    'blank_image',
  ]);
  expect(await codesOf(renderScene({ ...cube, style: 'wireframe', turntable: 4 }, { format }))).toEqual([
    'first_frame_only',
  ]);
  expect(await codesOf(renderDrawing(drawingOf(CASES.strokes), { format, colors: 4 }))).toEqual(['unused_option']);
});
