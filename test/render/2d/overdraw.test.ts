import { describe, expect, it } from 'vitest';
import { renderDrawing, renderSvg } from '../../../src/index.js';
import { svg } from '../../inputs/svg/support.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const refusal = (render) => render.then(() => 'drawn').catch(({ status, message }) => `${status} ${message}`);
const ZIGZAG = times(400, (i) => [(i * 53) % 500, (i * 211) % 500]);
const box = (more = '', i = 0) => `<rect x="${i / 8}" width="500" height="500" fill="#fff" ${more}/>`;

/** Each gives level `id`, which refers to the one below through each of `uses`, and the way to refer to it. */
const SVG_NESTS = {
  mask: [(id, uses) => `<mask id="${id}">${uses}</mask>`, (id, i) => box(`mask="url(#${id})"`, i)],
  clip: [(id, uses) => `<clipPath id="${id}">${uses}</clipPath>`, (id, i) => box(`clip-path="url(#${id})"`, i + 1)],
  pattern: [
    (id, uses) => `<pattern id="${id}" width="1" height="1">${uses}</pattern>`,
    (id, i) => `<rect width="${500 + i * (1 + Number(id.slice(1)) / 7)}" height="500" fill="url(#${id})"/>`,
  ],
  marker: [
    (id, uses) => `<marker id="${id}" overflow="visible" markerUnits="userSpaceOnUse">${uses}</marker>`,
    (id, i) => `<path d="M${i} 0H500V500z" marker-start="url(#${id})"/>`,
  ],
  feImage: [
    (id, uses) => `<g id="g${id}">${uses}</g><filter id="${id}"><feImage href="#g${id}"/></filter>`,
    (id, i) => box(`filter="url(#${id})"`, i),
  ],
  use: [(id, uses) => `<g id="${id}">${uses}</g>`, (id) => `<use href="#${id}"/>`],
};

function svgNest(kind, levels, leaf = box()) {
  const [define, refer] = SVG_NESTS[kind];
  const defs = times(levels + 1, (n) => define(`n${n}`, n ? times(4, (i) => refer(`n${n - 1}`, i)).join('') : leaf));
  return svg(`<defs>${defs.join('')}</defs>${refer(`n${levels}`, 0)}`, 'width="500" height="500"');
}

const rect = (more = {}) => ({ type: 'rect', x: 0.5, width: 500, height: 500, ...more });
const DRAWING_NESTS = {
  use: (use) => use,
  mask: (use) => rect({ mask: use }),
  clip: (use) => rect({ clip: use }),
  pattern: (use, i) => rect({ fill: { type: 'pattern', width: 500 + i, height: 500, children: [use] } }),
  marker: ({ ref }) => ({ type: 'polygon', points: ZIGZAG.slice(0, 3), markerStart: { ref } }),
};

function drawingNest(kind, levels, leaf = rect()) {
  const use = (n) => ({ type: 'use', ref: `n${n}` });
  const level = (n) => (n ? { type: 'group', children: times(4, (i) => DRAWING_NESTS[kind](use(n - 1), i)) } : leaf);
  const defs = Object.fromEntries(times(levels + 1, (n) => [`n${n}`, level(n)]));
  return { width: 500, height: 500, defs, elements: [use(levels)] };
}

describe('what multiplies is refused by count', () => {
  it.each(['mask', 'clip', 'marker', 'feImage', 'use'])('SVG: %s', async (kind) => {
    expect(await refusal(renderSvg(svgNest(kind, 2)))).toBe('drawn');
    expect(await refusal(renderSvg(svgNest(kind, 14)))).toMatch(/^422 .*RASTERD_MAX_ELEMENTS/);
  });

  it.each(['mask', 'feImage'])('SVG: %s, with few enough elements', async (kind) =>
    expect(await refusal(renderSvg(svgNest(kind, 7), { scale: 2 }))).toMatch(/^422 .*RASTERD_MAX_OVERDRAW/),
  );

  it('SVG: patterns at ever new sizes', async () =>
    expect(await refusal(renderSvg(svgNest('pattern', 12)))).toMatch(/^422 .*RASTERD_MAX_(ELEMENTS|OVERDRAW)/));

  it.each(['use', 'mask', 'clip', 'marker'])('drawing: %s', async (kind) => {
    expect(await refusal(renderDrawing(drawingNest(kind, 2)))).toBe('drawn');
    expect(await refusal(renderDrawing(drawingNest(kind, 12)))).toMatch(/^422 .*RASTERD_MAX_ELEMENTS/);
  });

  it('drawing: mask, with few enough elements', async () =>
    expect(await refusal(renderDrawing(drawingNest('mask', 7)))).toMatch(/^422 .*RASTERD_MAX_OVERDRAW/));

  it('drawing: patterns share their tiles, and so do not multiply', async () =>
    expect(await refusal(renderDrawing(drawingNest('pattern', 12)))).toBe('drawn'));

  it.each([
    [8, 'PATH_POINTS'],
    [7, 'OVERDRAW'],
  ])('a long path through %i levels of use', async (levels, limit) => {
    const d = `M${ZIGZAG.join(' ')}`;
    expect(await refusal(renderSvg(svgNest('use', levels, `<path d="${d}"/>`)))).toContain(limit);
    expect(await refusal(renderDrawing(drawingNest('use', levels, { type: 'path', d })))).toContain(limit);
  });

  it('shadows of shadows, in every format', async () => {
    const nest = (n) => (n ? { type: 'group', shadow: { blur: 2 }, children: [nest(n - 1)] } : rect());
    for (const format of ['png', 'svg', 'pdf'])
      expect(await refusal(renderDrawing({ width: 500, height: 500, elements: [nest(40)] }, { format }))).toContain(
        'OVERDRAW',
      );
  });
});

describe('the count', () => {
  const limited = (elements, limits) => refusal(renderDrawing({ width: 4000, height: 4000, elements }, {}, { limits }));

  it('takes a translucent colour over the picture as one pass', async () => {
    const veils = (count) => times(count, () => ({ type: 'rect', width: 4000, height: 4000, opacity: 0.5 }));
    expect(await limited(veils(2), { overdraw: 3 })).toBe('drawn');
    expect(await limited(veils(4), { overdraw: 3 })).toContain('over the limit of 3');
  });

  it('takes a long thin line by its length, and what is out of sight as nothing', async () => {
    const lines = times(10, (i) => ({ type: 'line', x1: i, y1: 0, x2: 4000, y2: 4000 }));
    const away = times(100, () => ({ type: 'rect', x: 5000, width: 4000, height: 4000, opacity: 0.5 }));
    expect(await limited([...lines, ...away], { overdraw: 1 })).toBe('drawn');
  });

  it('is the same with a rehearsal as the elements that there are', async () => {
    // Each level has a group and four uses, so seven of them make (4^7 - 1) / 3 * 5 + 4^7 * 2, and one more use.
    const file = svgNest('use', 7, '<rect width="1" height="1"/>');
    const elements = ((4 ** 7 - 1) / 3) * 5 + 4 ** 7 * 2 + 1;
    expect(await refusal(renderSvg(file, {}, { limits: { elements } }))).toBe('drawn');
    expect(await refusal(renderSvg(file, {}, { limits: { elements: elements - 1 } }))).toContain('elements is over');
  });
});
