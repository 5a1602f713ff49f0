import { expect, it } from 'vitest';
import { expectClose, largestDifference } from '../../support.js';
import { BLUE, CLEAR, drawFile, drawSvg, LIME, RED, svg } from './support.js';

const REGION = 'filterUnits="userSpaceOnUse" x="0" y="0" width="100" height="100"';
const content = (primitives, fill = 'red', space = 'sRGB') =>
  `<filter id="f" ${REGION} color-interpolation-filters="${space}">${primitives}</filter>
  <rect x="30" y="30" width="40" height="40" fill="${fill}" filter="url(#f)"/>`;
const filtered = (...given) => drawSvg(content(...given));

it.each([
  ['<feColorMatrix values="0 0 0 0 0  1 0 0 0 0  0 0 0 0 0  0 0 0 1 0"/>', LIME],
  ['<feColorMatrix type="saturate" values="0"/>', [54, 54, 54, 255]],
  [
    '<feComponentTransfer><feFuncR type="table" tableValues="1 0"/><feFuncB type="linear" intercept="1"/></feComponentTransfer>',
    BLUE,
  ],
  ['<feFlood flood-color="blue"/><feBlend in="SourceGraphic" mode="screen"/>', [255, 0, 255, 255]],
  ['<feFlood flood-color="blue"/><feComposite in2="SourceAlpha" operator="out"/>', CLEAR],
  [
    '<feFlood flood-color="blue"/><feComposite in="SourceGraphic" operator="arithmetic" k2=".2" k3=".8"/>',
    [51, 0, 204, 255],
  ],
  [
    '<feFlood flood-color="blue" result="a"/><feMerge><feMergeNode in="SourceGraphic"/><feMergeNode in="a"/></feMerge>',
    BLUE,
  ],
  ['<feDiffuseLighting><feDistantLight elevation="30"/></feDiffuseLighting>', [128, 128, 128, 255]],
  ['<feSpecularLighting specularExponent="2"><feDistantLight/></feSpecularLighting>', [255, 255, 255, 128]],
  ['<feTurbulence type="fractalNoise"/>', [128, 128, 128, 128]],
  ['<feOffset in="FillPaint" dx="40"/>', RED],
  ['', CLEAR],
])('gives the colour of the formula: %s', async (primitives, color) => {
  expectClose((await filtered(primitives)).at(50, 50), color, 1.01);
});

it.each([
  ['<feOffset dx="10" dy="-5"/>', [40, 25, 80, 65]],
  ['<feMorphology operator="dilate" radius="3 7"/>', [27, 23, 73, 77]],
  ['<feMorphology radius="5"/>', [35, 35, 65, 65]],
  ['<feConvolveMatrix kernelMatrix="1 0 0 0 0 0 0 0 0"/>', [29, 29, 69, 69]],
  [
    '<feFlood flood-color="#f00"/><feDisplacementMap in="SourceGraphic" scale="20" xChannelSelector="R" yChannelSelector="G"/>',
    [20, 40, 60, 80],
  ],
  ['<feFlood x="10" y="20" width="5" height="5"/><feOffset dx="2"/>', [12, 20, 15, 25]],
  ['<feOffset x="60" y="60" width="20" height="20"/><feTile/>', [0, 0, 90, 90]],
  ['<feDropShadow dx="5" dy="9" stdDeviation="0"/>', [30, 30, 75, 79]],
])('moves the edges: %s', async (primitives, sides) => {
  const { left, top, right, bottom } = (await filtered(primitives)).boxOf();
  expect([left, top, right, bottom]).toEqual(sides);
});

it('blurs an edge as a Gaussian does, and keeps the area', async () => {
  const { at, area } = await filtered('<feGaussianBlur stdDeviation="5 0"/>');
  // The normal distribution at 1.1 and 0.1 deviations on either side.
  expectClose(
    [24, 29, 30, 35].map((x) => at(x, 50)[3] / 255),
    [0.136, 0.46, 0.54, 0.864],
    0.012,
  );
  expectClose(area, 1600, 2);
});

it('mixes in linear light, and gives every level back from it', async () => {
  const half = '<feComponentTransfer><feFuncR type="linear" slope=".5"/></feComponentTransfer>';
  expect((await filtered(half, 'red', 'linearRGB')).at(50, 50)).toEqual([188, 0, 0, 255]);
  const levels = Array.from({ length: 256 }, (_, i) => `<rect x="${i}" width="1" height="1" fill="rgb(${i},0,0)"/>`);
  const file = svg(
    `<filter id="f"><feColorMatrix/></filter><g filter="url(#f)">${levels.join('')}</g>`,
    'width="256" height="1"',
  );
  const { at } = await drawFile(file);
  expect(levels.map((_, i) => at(i, 0)[0])).toEqual(levels.map((_, i) => i));
});

it('works along the axes of a turned element', async () => {
  const turned = await drawSvg(
    `<g transform="rotate(90 50 50)">${content('<feGaussianBlur stdDeviation="5 0"/>')}</g>`,
  );
  expect(largestDifference(turned.data, (await filtered('<feGaussianBlur stdDeviation="0 5"/>')).data)).toBeLessThan(2);
});

it('brings in what lies outside the canvas, from a region of any size', async () => {
  const { at } = await drawSvg(`<filter id="f" x="-1e6" y="-1e6" width="2e6" height="2e6"><feOffset dx="200"/></filter>
    <rect x="-200" width="50" height="50" fill="red" filter="url(#f)"/>`);
  expect([at(49, 9), at(50, 9)]).toEqual([RED, CLEAR]);
});

it('stitches noise into a tile that repeats', async () => {
  const noise = '<feTurbulence type="fractalNoise" baseFrequency=".033" numOctaves="2" stitchTiles="stitch"/>';
  const { at } = await filtered(noise);
  const [first, last] = [0, 99].map((x) => Array.from({ length: 100 }, (_, y) => at(x, y)[3]));
  expect(Math.max(...first) - Math.min(...first)).toBeGreaterThan(40);
  expect(largestDifference(first, last)).toBeLessThan(16);
});

it("applies CSS's functions in order, and none if one is invalid", async () => {
  const colorWith = async (list) =>
    (await drawSvg(`<rect width="9" height="9" fill="red" style="filter: ${list}"/>`)).at(4, 4);
  expect(await colorWith('invert() brightness(20%)')).toEqual([0, 51, 51, 255]);
  expect(await colorWith('invert() blur(-1px)')).toEqual(RED);
});
