// A dense mark takes a short cut. The same chart by the long way is the reference.
import { expect, it } from 'vitest';
import { largestDifference, meanDifference, randomFrom, refusal } from '../../support.js';
import { drawn, laidOut } from './support.js';

const { real, whole, list } = randomFrom(1);
const values = list(6000, (_, x) => ({
  x,
  y: x % 1500 < 100 ? null : Math.sin(x / 300) + real(0, 0.4),
  kind: whole(0, 2),
}));
const axis = (field) => ({ field, type: 'quantitative', axis: null });
const chart = (mark, more = {}) => ({
  width: 120,
  height: 80,
  data: { values },
  mark,
  encoding: { x: axis('x'), y: axis('y'), ...more },
});

it.each([{}, { scale: 2 }])('thins a line, with %j, to the same picture', async (query) => {
  const line = { type: 'line', strokeJoin: 'round' };
  // It is one long dash, and a dashed line keeps all of its points.
  const [thinned, full] = [chart(line), chart({ ...line, strokeDash: [1e7, 1] })];
  expect((await laidOut(thinned, query)).svg.length).toBeLessThan((await laidOut(full, query)).svg.length * 0.6);
  const [found, wanted] = [await drawn(thinned, query), await drawn(full, query)];
  expect(meanDifference(found.data, wanted.data)).toBeLessThan(0.5);
  expect(largestDifference(found.data, wanted.data)).toBeLessThan(64);
});

it.each([
  [{ type: 'circle', clip: true }, { color: { field: 'kind' } }, {}],
  [{ type: 'point', angle: 30, fill: 'gold' }, { shape: { field: 'kind' } }, { width: 300, height: 300, scale: 1.5 }],
])('stamps the symbols of %j where each would be drawn', async (mark, encoding, query) => {
  // A symbol with a link of its own is written out.
  const [stamped, full] = [chart(mark, encoding), chart({ ...mark, href: 'https://example.org' }, encoding)];
  expect((await laidOut(stamped)).svg.length).toBeLessThan(10_000);
  expect(largestDifference((await drawn(stamped, query)).data, (await drawn(full, query)).data)).toBeLessThanOrEqual(4);
});

it('counts stamps as elements', async () => {
  const { detail } = await refusal(drawn(chart('circle'), {}, { limits: { elements: 5000 } }));
  expect(detail).toContain('RASTERD_MAX_ELEMENTS');
});
