// Seeded random trees of boxes, and CSS's gradients, beside Chromium's own.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inspectDrawing } from '../../../src/index.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { dataUri, draw, meanDifference, pixelsOf, randomFrom } from '../../support.js';

const page = await browserPage();
const font = dataUri(readFileSync('node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'), 'font/ttf');
const WORDS = 'we drew a small card with no browser and it fits'.split(' ');
const ALIGNS = ['flex-start', 'flex-end', 'center', 'stretch'];
const SPREADS = [...ALIGNS, 'space-between', 'space-around', 'space-evenly'];
const UNITLESS = ['flexGrow', 'flexShrink', 'gridColumn', 'gridRow', 'aspectRatio'];

/** Boxes that hold others either all have sizes, or all take their size from what is in them. */
function treeFrom({ whole, pick, list }, isSized, displays) {
  let count = 0;
  const some = (fields) =>
    Object.fromEntries(
      Object.entries(fields).filter(([key]) => !whole(0, 2) && (isSized || !/Basis|max|Shrink/.test(key))),
    );
  const node = (depth, parent) => {
    const id = `n${count++}`;
    const place =
      parent === 'grid'
        ? some({ gridColumn: pick([1, 2, 'span 2']), justifySelf: pick(['start', 'center']) })
        : some({ flexGrow: whole(0, 2), flexShrink: whole(0, 2), flexBasis: whole(10, 90), alignSelf: pick(ALIGNS) });
    const common = { id, ...place, ...some({ margin: list(4, () => whole(0, 9)) }) };
    if (depth > 1 && !whole(0, 3))
      return {
        type: 'text',
        ...common,
        text: list(whole(1, 6), () => pick(WORDS)).join(' '),
        fontSize: pick([10, 15]),
      };
    const size = some({
      width: pick([whole(20, 90), isSized ? `${whole(30, 90)}%` : 30]),
      height: whole(20, 120),
      minWidth: whole(10, 80),
      maxWidth: whole(120, 300),
    });
    const box = {
      type: 'box',
      ...common,
      ...size,
      ...some({ padding: list(2, () => whole(0, 12)), borderWidth: whole(1, 4) }),
    };
    if (depth > 2 || (depth && !whole(0, 3))) {
      const inset = { [pick(['left', 'right'])]: whole(0, 20), [pick(['top', 'bottom'])]: `${whole(0, 40)}%` };
      return whole(0, 5)
        ? box
        : { type: 'box', id, position: 'absolute', ...inset, width: whole(9, 40), aspectRatio: 2 };
    }
    const display = pick(displays);
    const flow =
      display === 'grid'
        ? {
            gridTemplateColumns: pick([
              '1fr 2fr',
              '60px auto',
              'repeat(3, minmax(20px, 1fr))',
              isSized ? 'repeat(auto-fill, 50px)' : 'auto 1fr',
            ]),
          }
        : pick([{ flexDirection: 'column' }, { flexDirection: 'row-reverse' }, { flexWrap: 'wrap' }, {}]);
    const aligned = some({ justifyContent: pick(SPREADS), alignItems: pick(ALIGNS), gap: whole(0, 10) });
    const [width, height] = isSized ? [whole(120, 400) / (depth || 1), whole(80, 300) / (depth || 1)] : [];
    const least = isSized ? { minWidth: 0, minHeight: 0 } : {};
    return JSON.parse(
      JSON.stringify({
        ...box,
        width,
        height,
        ...least,
        display,
        ...flow,
        ...aligned,
        children: list(whole(1, 3), () => node(depth + 1, display)),
      }),
    );
  };
  const { margin, maxWidth, flexGrow, flexShrink, flexBasis, alignSelf, ...root } = node(0, 'flex');
  return { ...root, width: 800, height: 600 };
}

function htmlOf({ type, id, text = '', children = [], ...style }) {
  const written = (key, value) =>
    [value]
      .flat()
      .map((part) => (typeof part === 'number' && !UNITLESS.includes(key) ? `${part}px` : part))
      .join(' ');
  const css = Object.entries(style).map(
    ([key, value]) => `${key.replace(/[A-Z]/g, '-$&').toLowerCase()}:${written(key, value)}`,
  );
  return `<div id="${id}" style="${css.join(';')}">${text}${children.map(htmlOf).join('')}</div>`;
}

describe.skipIf(!hasBrowser)('as in Chromium', () => {
  // The library and the browser differ in some corners of sizing by content, mostly in grids, and we break a word that can never fit.
  // These counts may only fall.
  it.each([
    ['flex boxes with sizes', true, ['flex'], 14],
    ['flex boxes sized by their content', false, ['flex'], 2],
    ['grids and flex boxes with sizes', true, ['flex', 'flex', 'grid'], 12],
    ['grids and flex boxes sized by their content', false, ['flex', 'flex', 'grid'], 14],
  ])('lays 100 random trees of %s out to within a pixel', async (_, isSized, displays, mostMisses) => {
    await page.setContent(`<!doctype html><style>@font-face { font-family: A; src: url(${font}) }
      body { margin: 0; font: 16px/1.2 A } div { box-sizing: border-box; position: relative; border: 0 solid }</style>a`);
    await page.evaluate(() => document.fonts.load('16px A'));
    const misses = [];
    for (let seed = 0; seed < 100; seed++) {
      const tree = treeFrom(randomFrom(seed), isSized, displays);
      const { elements } = await inspectDrawing({ width: 800, height: 600, elements: [tree] });
      const theirs = await page.evaluate((html) => {
        document.body.innerHTML = html;
        return [...document.querySelectorAll('div')].map((div) => [div.id, div.getBoundingClientRect().toJSON()]);
      }, htmlOf(tree));
      const isOff = ([id, box]) => Object.entries(elements[id]).some(([key, value]) => Math.abs(value - box[key]) > 1);
      if (theirs.some(isOff)) misses.push(seed);
    }
    expect(misses.length, `seeds ${misses}`).toBeLessThanOrEqual(mostMisses);
  });

  it.each([
    'linear-gradient(135deg, #123, #46a)',
    'linear-gradient(to top left, red -20%, lime, #00f4 70%, transparent 130%)',
    'repeating-linear-gradient(.1turn, red 4px, blue 30px, red 50px)',
    'radial-gradient(white, navy)',
    'radial-gradient(circle closest-side at 30% 40px, gold 30%, transparent)',
    'repeating-radial-gradient(30px 20px at right top, red 10px, blue 25px, red 40px)',
    'conic-gradient(from 30deg at 40% 60%, red, lime 90deg, blue 60%, red)',
    'linear-gradient(#f008, transparent), linear-gradient(90deg, lime, blue)',
  ])('paints %s', async (background) => {
    await page.setContent(`<body style="margin: 0"><div style="width: 96px; height: 64px; background: ${background}">`);
    const theirs = await pixelsOf(await page.screenshot({ clip: { x: 0, y: 0, width: 96, height: 64 } }));
    const ours = await draw([{ type: 'box', height: 64, background }], { height: 64, background: 'white' });
    expect(meanDifference(ours.data, theirs.data)).toBeLessThan(1);
  });
});
