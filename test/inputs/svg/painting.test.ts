import { describe, expect, it } from 'vitest';
import { expectClose } from '../../support.js';
import { BLUE, CLEAR, drawSvg, LIME, RED } from './support.js';

const whole = (attributes = '') => `<rect width="100" height="100" ${attributes}/>`;

describe('the cascade gives lime', () => {
  it.each([
    ['rect { fill: lime }', 'fill="red"'],
    ['#a { fill: lime } rect.b { fill: red }', 'id="a" class="b"'],
    ['rect { fill: red } rect { fill: lime }', ''],
    ['#a { fill: red }', 'id="a" style="fill: lime"'],
    ['* { fill: lime !important }', 'style="fill: red"'],
    ['g > :not(.b):first-child[width^="1"] { fill: lime } rect::before, rect:hover { fill: red }', ''],
    [':root { --a: var(--b, lime) } rect { fill: var(--a) }', ''],
    ['g { color: red; fill: currentColor } rect { color: lime }', ''],
    ['g { fill: lime } rect { fill: nonsense; fill: f00 }', ''],
    ['@media screen { rect { fill: lime } } @media (prefers-color-scheme: dark) { rect { fill: red } }', ''],
    ['rect { /* ; */ font-family: "a;b"; fill: lime', ''],
  ])('%s', async (sheet, attributes) => {
    expect((await drawSvg(`<style>${sheet}</style><g>${whole(attributes)}</g>`)).at(50, 50)).toEqual(LIME);
  });
});

it.each([
  ['<rect width="2em" height="calc(10% + 6pt)" style="font-size: 150%"/>', 48 * 18],
  ['<circle style="r: 20px; cx: 50%; cy: 50%"/>', Math.PI * 400],
  ['<polygon points="0,0 40,0 0,40 7"/>', 800],
  ['<path d="M0 50H100" stroke="red" stroke-width="10" pathLength="4" stroke-dasharray="1 9"/>', 250],
  ['<path d="M0 5H10" transform="scale(10)" stroke="red" stroke-width="2" vector-effect="non-scaling-stroke"/>', 200],
  [
    '<symbol id="s" viewBox="0 0 1 1"><rect width="9" height="9"/></symbol><use href="#s" width="20" height="30"/>',
    20 * 25,
  ],
  ['<svg width="50" height="20" viewBox="0 0 1 1"><rect width="1" height="1"/></svg>', 400],
  ['<switch><g systemLanguage="fr"/><rect width="5" height="5"/><rect width="9" height="9"/></switch>', 25],
  ['<g id="g"><rect width="5" height="5"/><use href="#g" x="9"/></g>', 25],
  [
    `<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height=".2"/></clipPath>${whole('clip-path="url(#c)"')}`,
    1000,
  ],
  [whole('style="clip-path: inset(10% 20px)"'), 4800],
  [`<mask id="m"><rect width="50" height="100" fill="#333"/></mask>${whole('mask="url(#m)"')}`, 1000],
  [`<pattern id="p" width=".1" height=".1"><rect width="5" height="5"/></pattern>${whole('fill="url(#p)"')}`, 2500],
])('covers the area that geometry gives: %s', async (content, area) => {
  expectClose((await drawSvg(content)).area, area, area / 200);
});

it('turns about the origin of its own box', async () => {
  const style = 'transform: rotate(0.25turn); transform-box: fill-box; transform-origin: center';
  const { boxOf } = await drawSvg(`<rect x="20" y="40" width="40" height="10" style="${style}"/>`);
  expect(boxOf()).toMatchObject({ left: 35, top: 25, width: 10, height: 40 });
});

it('shows no knob where a control point lies a hair from its end', async () => {
  const { boxOf } = await drawSvg('<path d="M10 50C10 50.02 90 50.02 90 50" stroke="red" stroke-width="20"/>');
  expect(boxOf()).toMatchObject({ left: 10, right: 90 });
});

it('cuts a miter off at its limit', async () => {
  const tip = async (join) =>
    (
      await drawSvg(`<path d="M0 45L50 50L0 55" fill="none" stroke="red" stroke-width="10" stroke-linejoin="${join}"/>`)
    ).boxOf().right;
  expect([await tip('miter'), await tip('miter-clip')]).toEqual([51, 70]);
});

it('takes stops and attributes from the gradient that another refers to', async () => {
  const { at } =
    await drawSvg(`<linearGradient id="a" x2="50%" spreadMethod="repeat"><stop offset=".5" stop-color="red"/><stop stop-color="blue"/></linearGradient>
    <linearGradient id="b" xlink:href="#a"/>${whole('fill="url(#b)"')}`);
  expect([12, 37, 62, 87].map((x) => at(x, 9))).toEqual([RED, BLUE, RED, BLUE]);
});

it('turns markers along the path, in its paint and in the order asked for', async () => {
  const content = (
    order,
  ) => `<marker id="m" orient="auto" overflow="visible"><rect y="-1" width="3" height="2" fill="context-fill"/></marker>
    <path d="M50 20V90" fill="blue" stroke="red" stroke-width="10" marker-start="url(#m)" paint-order="${order}"/>`;
  const [over, under] = [await drawSvg(content('normal')), await drawSvg(content('markers'))];
  expect([over.at(50, 40), under.at(50, 40), over.at(58, 49), over.at(58, 50)]).toEqual([BLUE, RED, BLUE, CLEAR]);
});

it('blends with what the file has drawn, and not with the background', async () => {
  const content = `<rect width="50" height="100" fill="yellow"/>${whole('fill="cyan" style="mix-blend-mode: multiply"')}`;
  const { at } = await drawSvg(content, { background: 'red' });
  expect([at(9, 9), at(90, 9)]).toEqual([LIME, [0, 255, 255, 255]]);
});

it('parts dashes at the seam of a closed shape where a gap of no length falls on it', async () => {
  const frame =
    '<rect x="20" y="20" width="60" height="60" fill="none" stroke="red" stroke-width="20" stroke-dasharray="20 0"/>';
  const { at } = await drawSvg(frame);
  expect([at(15, 15), at(85, 15), at(50, 15)]).toEqual([CLEAR, CLEAR, RED]);
});

it('cuts a circle of markers in one place, wherever it is entered', async () => {
  const marker = (id, other, fill) =>
    `<marker id="${id}" overflow="visible"><path d="M0 0h10v10H0V0h20" fill="${fill}" marker-end="url(#${other})"/></marker>`;
  const { at } = await drawSvg(
    `${marker('a', 'b', 'red')}${marker('b', 'a', 'blue')}<path d="M0 0V50" marker-start="url(#a)" marker-end="url(#b)"/>`,
  );
  expect([at(5, 5), at(25, 5), at(5, 55), at(25, 55)]).toEqual([RED, BLUE, BLUE, CLEAR]);
});
