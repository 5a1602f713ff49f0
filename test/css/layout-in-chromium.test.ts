// Seeded random pages, beside Chromium's layout of them.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { browserPage, hasBrowser } from '../browser.js';
import { dataUri, randomFrom } from '../support.js';
import { htmlOf, KINDS_OF_TREE, treeFrom } from './random-trees.js';
import { boxesOf, PLAIN } from './support.js';

const page = await browserPage();
const font = dataUri(readFileSync('node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'), 'font/ttf');
const WORDS = 'a page of floats and tables is laid out like this one'.split(' ');

function flowFrom({ whole, pick, list }, hasTables) {
  let count = 0;
  const some = (...declarations) => declarations.filter(() => !whole(0, 3)).join(';');
  const words = () => list(whole(1, 7), () => pick(WORDS)).join(' ');
  const frame = () =>
    some(
      `padding:${whole(0, 9)}px`,
      `border:${whole(1, 4)}px solid`,
      `width:${pick([`${whole(30, 200)}px`, `${whole(20, 70)}%`])}`,
      `height:${whole(5, 60)}px`,
    );
  const cell = (depth) =>
    `<td id=n${count++} ${pick(['', '', '', '', 'colspan=2'])} style="${frame()}">${content(depth + 2)}`;
  const table = (depth) =>
    `<table id=n${count++} style="${some('width:100%', 'border-collapse:collapse', 'margin:auto')}">${list(whole(1, 3), () => `<tr>${list(whole(1, 3), () => cell(depth)).join('')}`).join('')}</table>`;
  const block = (depth) => {
    const kind = pick([
      '',
      '',
      '',
      'float:left',
      'float:right',
      'display:inline-block',
      'overflow:hidden',
      'clear:both',
      'position:relative;top:3px',
      'text-align:center',
    ]);
    return `<div id=n${count++} style="${kind};${frame()};${some(`margin:${whole(-3, 20)}px ${whole(0, 20)}px`)}">${content(depth + 1)}</div>`;
  };
  const content = (depth) =>
    list(whole(1, 3), () =>
      depth > 2 || !whole(0, 2) ? `${words()} ` : hasTables && whole(0, 1) ? table(depth) : block(depth),
    ).join('');
  return `<div style="display:flow-root;width:600px">${content(0)}</div>`;
}

async function missesOf(sheet, bodyFrom) {
  await page.setContent(`${PLAIN}<style>@font-face { font-family: Arial; src: url(${font}) } ${sheet}</style>a`);
  await page.evaluate(() => document.fonts.load('16px Arial'));
  const misses = [];
  for (let seed = 0; seed < 100; seed++) {
    const body = bodyFrom(randomFrom(seed));
    const ours = await boxesOf(`${PLAIN}<style>${sheet}</style>${body}`);
    const theirs = await page.evaluate((html) => {
      document.body.innerHTML = html;
      return [...document.querySelectorAll('[id]')].map((each) => [each.id, each.getBoundingClientRect().toJSON()]);
    }, body);
    const off = theirs.filter(([id, { x, y, width, height }]) =>
      [x, y, width, height].some((value, i) => !(Math.abs(value - ours[id][i]) <= 1)),
    );
    if (off.length) misses.push(seed);
  }
  return misses;
}

describe.skipIf(!hasBrowser)('as in Chromium, to within a pixel', () => {
  it.each(KINDS_OF_TREE)('100 random trees of %s', async (_, isSized, displays) => {
    const sheet = 'div { box-sizing: border-box; position: relative; border: 0 solid; line-height: 1.2 }';
    expect(await missesOf(sheet, (random) => htmlOf(treeFrom(random, isSized, displays)))).toEqual(
      isSized && displays.includes('grid') ? [29] : [],
    );
  });

  it.each([
    ['blocks, lines and floats', false, []],
    // Cells that span columns or have percentages can leave a column a pixel or two off.
    ['those with tables', true, [2, 20, 35, 57, 61, 64, 67, 69, 82, 84, 91, 99]],
  ])('100 random pages of %s', async (_, hasTables, known) => {
    expect(await missesOf('', (random) => flowFrom(random, hasTables))).toEqual(known);
  });
});
