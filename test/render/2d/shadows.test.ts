// The reference is the picture's own silhouette, convolved with a sampled Gaussian.
import { expect, it } from 'vitest';
import { draw, largestDifference } from '../../support.js';

const SIDE = 200;
const canvas = { width: SIDE, height: SIDE };
const alphaOf = ({ data }) => Array.from({ length: SIDE * SIDE }, (_, i) => data[i * 4 + 3]);

function blurred(plane, sigma) {
  const reach = Math.ceil(sigma * 4);
  const weights = Array.from({ length: reach * 2 + 1 }, (_, i) => Math.exp(-((i - reach) ** 2) / (2 * sigma ** 2)));
  const total = weights.reduce((sum, weight) => sum + weight);
  const alongRowsAndTurned = (from) =>
    from.map((_, i) => {
      const [y, x] = [i % SIDE, Math.floor(i / SIDE)];
      const at = (column) => (column >= 0 && column < SIDE ? from[y * SIDE + column] : 0);
      return weights.reduce((sum, weight, k) => sum + weight * at(x + k - reach), 0) / total;
    });
  return alongRowsAndTurned(alongRowsAndTurned(plane));
}

/** The element stands to the left of the canvas, and only its shadow falls on it. */
async function errorOf(element, blur, outline = element) {
  const shadow = { dx: SIDE * 2, blur, color: 'black' };
  const cast = await draw(
    [{ type: 'group', transform: `translate(${-SIDE * 2} 0)`, shadow, children: [element] }],
    canvas,
  );
  return largestDifference(alphaOf(cast), blurred(alphaOf(await draw([outline], canvas)), blur / 2));
}

const rect = { type: 'rect', x: 50.3, y: 60.6, width: 100, height: 70, fill: 'teal' };
const card = { type: 'box', x: 50, y: 60, width: 100, height: 70, padding: 16, background: 'white' };
const word = { type: 'text', text: 'Card' };

// Three box blurs miss a Gaussian by 3 to 8 levels, so passing here also shows that the closed form was used.
it.each([
  ['a rectangle', rect, 20],
  ['a sharp one', { ...rect, rx: 12 }, 4],
  ['elliptic corners', { ...rect, rx: 40, ry: 15 }, 9],
  ['a stroke', { ...rect, rx: 10, stroke: 'black', strokeWidth: 9 }, 12],
  ['a circle', { type: 'circle', cx: 100, cy: 100, r: 45 }, 14],
  ['a thin bar', { ...rect, height: 3, rx: 2 }, 16],
  ['a card', { ...card, borderRadius: [30, 0, 12, 4], borderWidth: 2, children: [word] }, 24],
  ['a clipped card', { ...card, borderRadius: 20, overflow: 'hidden', children: [{ ...rect, width: 300 }] }, 16],
])('casts the shadow of %s in closed form', async (_, element, blur) => {
  // A border is painted over the background's soft edge, which hardens it.
  expect(await errorOf(element, blur, { ...element, borderWidth: undefined })).toBeLessThan(1.5);
});

const beside = (other) => ({ type: 'group', children: [{ ...rect, rx: 30 }, other] });

it.each([
  ['a translucent box', { ...rect, fill: '#0008' }],
  ['a dashed stroke', { ...rect, stroke: 'black', strokeWidth: 16, strokeDasharray: [20, 20] }],
  ['a turned box', { ...rect, transform: 'rotate(20 100 100)' }],
  ['a notched box', { type: 'path', d: 'M50 50H150V100H100V150H50Z' }],
  ['a box with a part in its corner', beside({ ...rect, width: 20, height: 20 })],
  ['a box with a word past its side', beside({ ...word, x: 110, y: 110, fontSize: 30, fontWeight: 'bold' })],
  ['a box with a hole', beside({ type: 'circle', cx: 100, cy: 95, r: 20, fill: 'transparent', blend: 'copy' })],
])('blurs all that %s covers', async (_, element) => {
  for (const blur of [6, 19, 37]) expect(await errorOf(element, blur)).toBeLessThan(9);
});

it.each([3, 9, 17])('blurs by a filter of %i pixels as a Gaussian does', async (sigma) => {
  const soft = await draw([{ ...rect, filter: `blur(${sigma}px)` }], canvas);
  expect(largestDifference(alphaOf(soft), blurred(alphaOf(await draw([rect], canvas)), sigma))).toBeLessThan(6);
});
