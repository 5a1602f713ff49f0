// Seeded random trees of boxes, and CSS's gradients, beside Chromium's own.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inspectDrawing } from '../../../src/index.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { htmlOf, KINDS_OF_TREE, treeFrom } from '../../css/random-trees.js';
import { dataUri, draw, meanDifference, pixelsOf, randomFrom } from '../../support.js';

const page = await browserPage();
const font = dataUri(readFileSync('node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'), 'font/ttf');

describe.skipIf(!hasBrowser)('as in Chromium', () => {
  it.each(KINDS_OF_TREE)('lays 100 random trees of %s out to within a pixel', async (_, isSized, displays) => {
    await page.setContent(`<!doctype html><style>@font-face { font-family: A; src: url(${font}) }
      body { margin: 0; font: 16px/1.2 A } div { box-sizing: border-box; position: relative; border: 0 solid }</style>a`);
    await page.evaluate(() => document.fonts.load('16px A'));
    const misses = [];
    for (let seed = 0, tried = 0; tried < 100; seed++) {
      const tree = treeFrom(randomFrom(seed), isSized, displays);
      const { elements } = await inspectDrawing({ width: 800, height: 600, elements: [tree] });
      const theirs = await page.evaluate((html) => {
        document.body.innerHTML = html;
        const all = [...document.querySelectorAll('div')];
        const overflows = (div) => {
          const word = div.cloneNode(true);
          word.style.cssText = `position: absolute; width: min-content; font-size: ${div.style.fontSize}`;
          const { width } = document.body.appendChild(word).getBoundingClientRect();
          return all.some((holder) => holder.contains(div) && holder.getBoundingClientRect().width < width - 0.1);
        };
        if (all.some((div) => !div.children.length && div.textContent && overflows(div))) return undefined;
        return all.map((div) => [div.id, div.getBoundingClientRect().toJSON()]);
      }, htmlOf(tree));
      // A drawing breaks a word that can never fit, and CSS does not.
      if (!theirs) continue;
      tried++;
      const isOff = ([id, box]) => Object.entries(elements[id]).some(([key, value]) => Math.abs(value - box[key]) > 1);
      if (theirs.some(isOff)) misses.push(seed);
    }
    expect(misses).toEqual([]);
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
