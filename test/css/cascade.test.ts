import { describe, expect, it } from 'vitest';
import { drawHtml } from './support.js';

const [LIME, WHITE] = [
  [0, 255, 0, 255],
  [255, 255, 255, 255],
];

describe('the cascade makes the box green with', () => {
  it.each([
    [':has', 'div { background: red } div:has(> b + i) { background: lime }'],
    [':is, :where and :not', ':is(#a, p) { background: lime } div.x.y:where(#a):not(p) { background: red }'],
    [':nth-child of', ':nth-child(1 of .x) { background: lime }'],
    ['layers in their order', '@layer b, a; @layer a { div { background: lime } } @layer b { #a { background: red } }'],
    ['important layers reversed', '@layer a { div { background: lime !important } } #a { background: red !important }'],
    ['nesting', 'body { & > .x { @media (width >= 100px) { background: lime } } }'],
    [
      'variables and their fallbacks',
      ':root { --g: 255; --loop: var(--loop) } div { background: rgb(0 var(--loop, var(--g)) 0) }',
    ],
    [
      '@property',
      '@property --c { syntax: "<color>"; inherits: false; initial-value: lime } body { --c: red } div { background: var(--c) }',
    ],
    ['calc and its kin', 'div { background: rgb(min(0, 9) clamp(0, 100 * 3, 255) calc(5 - 5)) }'],
    ['@supports', '@supports (display: grid) and (not (no: such)) { div { background: lime } }'],
    ['media types', '@media print { div { background: red !important } } @media screen { div { background: lime } }'],
    ['color-mix', 'div { background: color-mix(in srgb, lime 100%, red 0%) }'],
    ['oklch', 'div { background: oklch(0.86644 0.29483 142.4953) }'],
    ['light-dark', 'div { color-scheme: dark; background: light-dark(red, lime) }'],
    ['logical properties', 'div { direction: rtl; box-sizing: border-box; border-inline-end: 50px solid lime }'],
    [
      'the end of an animation',
      '@keyframes in { from { opacity: 0 } to { opacity: 1 } } div { opacity: 0; background: lime; animation: in 1s 2s forwards }',
    ],
    ['generated content', 'div::before { content: ""; display: block; height: 100%; background: lime }'],
  ])('%s', async (_, css) => {
    const { at, warnings } = await drawHtml(
      `<style>div { height: 50px } ${css}</style><div id="a" class="x y"><b></b><i></i></div>`,
    );
    expect([at(25, 25), at(25, 75), warnings]).toEqual([LIME, WHITE, []]);
  });
});

it('puts presentational attributes beneath any CSS', async () => {
  const table = '<table width="100" height="100" cellspacing="0" bgcolor="red"><td></table>';
  expect((await drawHtml(table)).at(99, 99)).toEqual([255, 0, 0, 255]);
  expect((await drawHtml(`<style>@layer { * { background: lime } }</style>${table}`)).at(99, 99)).toEqual(LIME);
});

it('prefers the dark scheme under theme=dark, and sees the scale as the resolution', async () => {
  const html =
    '<style>@media (prefers-color-scheme: dark) and (min-resolution: 2x) { body { background: lime } }</style>.';
  expect((await drawHtml(html, { theme: 'dark', scale: 2 })).at(90, 90)).toEqual(LIME);
  expect((await drawHtml(html, { theme: 'dark' })).at(90, 90)).toEqual(WHITE);
});
