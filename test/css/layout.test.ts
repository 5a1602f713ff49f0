// Places that follow from the specifications by arithmetic.
import { expect, it } from 'vitest';
import { renderHtml } from '../../src/index.js';
import { randomFrom } from '../support.js';
import { boxesOf, PLAIN } from './support.js';

const box = (style, inner = '') => `<div style="${style}">${inner}</div>`;
const found = (style, inner = '') => `<div id="a" style="${style}">${inner}</div>`;

it.each([
  [
    'margins collapse',
    box('height:10px;margin-bottom:30px') + box('margin-top:20px', found('height:5px;margin-top:25px')),
    [0, 40, 800, 5],
  ],
  [
    'the root keeps its margins',
    `<style>html { height: 50%; margin-top: 0 }</style>${found('margin-top:9px;height:1px')}`,
    [0, 9, 800, 1],
  ],
  [
    'a block that clips stands beside a float',
    box('float:left;width:100px;height:50px') + found('overflow:hidden;height:5px'),
    [100, 0, 700, 5],
  ],
  [
    'clearance',
    box('float:right;width:9px;height:50px') + found('clear:both;height:5px;margin-top:20px'),
    [0, 50, 800, 5],
  ],
  [
    'an absolute box between its insets',
    box('position:relative;margin:10px;height:100px', found('position:absolute;inset:10% 20px')),
    [30, 20, 740, 80],
  ],
  [
    'flex items grow from their bases',
    box('display:flex;gap:20px', box('flex:1 100px') + found('flex:3 80px;height:5px')),
    [270, 0, 530, 5],
  ],
  [
    'grid areas',
    box(`display:grid;grid-template:'x y' 30px 'x a' 20px / 1fr 3fr`, found('grid-area:a')),
    [200, 30, 600, 20],
  ],
  [
    'a fixed table',
    `<table style="table-layout:fixed;width:300px;border-spacing:0"><td style="width:100px;padding:0"><td id="a" style="padding:0;height:7px"></table>`,
    [100, 0, 200, 7],
  ],
  [
    'collapsed borders',
    '<table id="a" style="border-collapse:collapse;border:4px solid"><td style="padding:0;width:10px;height:10px;border:2px solid"></table>',
    [0, 0, 18, 18],
  ],
  [
    'columns balance',
    box('columns:2;column-gap:0', box('height:30px;break-inside:avoid') + found('height:30px;break-inside:avoid')),
    [400, 0, 400, 30],
  ],
  ['right to left', box('direction:rtl', found('width:100px;height:5px;margin-inline-start:10px')), [690, 0, 100, 5]],
  [
    'a line clamp',
    found(
      'width:50px;display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:2;overflow:hidden',
      'word '.repeat(9),
    ),
    [0, 0, 50, 40],
  ],
  [
    "a font's line height follows the size that wins",
    found('font:20px/1em Arial;font-size:40px', 'a'),
    [0, 0, 800, 40],
  ],
  ['a huge radius is only large', found('height:5px;border-radius:3.4e38px'), [0, 0, 800, 5]],
])('%s', async (_, html, expected) => {
  expect((await boxesOf(PLAIN + html)).a).toEqual(expected);
});

it('does not centre the text of a table that a center element centres', async () => {
  const { a } = await boxesOf(
    `${PLAIN}<center><table width="200" cellspacing="0" cellpadding="0"><td><span id="a">a</span></table></center>`,
  );
  expect(a[0]).toBe(300);
});

it.each([
  'display:flex;flex-wrap:wrap',
  'display:grid',
  'display:table',
  'float:left',
  'display:inline-block',
  'display:flex;flex-flow:column wrap;align-items:start',
])('lays out 60 levels of %s, which would never end if each doubled the work', async (style) => {
  const { a } = await boxesOf(
    `${PLAIN}${`<div style="${style}"><p style="margin:0">a b</p>`.repeat(60)}<div id="a">end</div>`,
  );
  expect(a[3]).toBe(20);
});

it('draws or refuses random pages, and never fails', async () => {
  const STYLES =
    `display:table display:table-row display:table-cell display:table-column display:grid display:flex display:inline
    display:inline-block display:contents display:list-item float:left position:absolute position:fixed columns:2 column-span:all
    break-before:page break-after:left break-inside:avoid height:700px width:0 margin:-40px padding:300px direction:rtl overflow:hidden
    font-size:0 page:other aspect-ratio:1 grid-column:9/-9 flex-wrap:wrap-reverse rotate:30deg opacity:.5 border:dotted`.split(
      /\s+/,
    );
  for (let seed = 0; seed < 120; seed++) {
    const { whole, pick, list } = randomFrom(seed);
    const node = (depth) =>
      depth > 3 || !whole(0, 3)
        ? pick(['some words ', '<br>', '<input>', 'שלום '])
        : box(list(whole(1, 3), () => pick(STYLES)).join(';'), list(whole(0, 3), () => node(depth + 1)).join(''));
    const options = seed % 2 ? { page: 1, paper: 'A8', format: 'svg' } : { width: 60, height: 60, format: 'ppm' };
    const outcome = await renderHtml(`<style>@page other { size: 300px }</style>${node(0)}${node(0)}`, options).catch(
      (error) => error,
    );
    expect(outcome.bytes || outcome.status === 422 || outcome, `seed ${seed}`).not.toBeInstanceOf(Error);
  }
});
