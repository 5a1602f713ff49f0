// Worked examples, which are model-labelled, and checks against brute force.
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { withManifold } from '../../../src/geometry/manifold.js';
import { renderAlgorithm } from '../../../src/index.js';
import { listed } from '../../../src/inputs/algorithms/inputs.js';
import { signedArea } from '../../../src/inputs/algorithms/plane.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';
import { expectClose, randomFrom } from '../../support.js';
import { box, result } from './support.js';

const { real, whole, list, pick } = randomFrom(24);
const areaOf = (rings) => Math.abs(rings.reduce((sum, ring) => sum + signedArea(ring), 0));

describe('clipping', () => {
  it('gives trapezoids by the sweep', async () => {
    const { trapezoids } = await result('clip-vatti', { polygon: listed('0 0, 4 0, 2 4'), window: box(0, 0, 4, 2) });
    expect(trapezoids).toEqual([listed('0 0, 4 0, 3 2, 1 2')]);
  });

  it("sweeps tangled polygons to Clipper2's area", async () => {
    for (let round = 0; round < 40; round++) {
      const [polygon, window] = [0, 1].map(() => list(whole(3, 25), () => [real(0, 100), real(0, 100)]));
      const operation = pick(['intersection', 'union', 'difference']);
      const expected = await withManifold(({ CrossSection }, keep) =>
        keep(
          CrossSection[operation]([polygon, window].map((ring) => keep(new CrossSection([ring], 'EvenOdd')))),
        ).area(),
      );
      const { polygons, trapezoids } = await result('clip-vatti', { polygon, window, operation });
      expectClose([areaOf(polygons), areaOf(trapezoids)], [expected, expected], 1e-2);
    }
  });

  it.each(['vatti', 'weiler-atherton', 'greiner-hormann'])('takes holes, by %s', async (name) => {
    const polygon = [listed('0 0, 6 0, 6 6, 0 6'), listed('2 2, 4 2, 4 4, 2 4')];
    const { polygons } = await result(`clip-${name}`, { polygon, window: box(3, 0, 9, 6) });
    expect([polygons.map((ring) => ring.length), areaOf(polygons)]).toEqual([[8], 16]);
    const { shapes } = await result(`clip-${name}`, { polygon, window: box(1, 1, 9, 9) });
    expect(shapes.map(({ outline, holes }) => [areaOf([outline]), areaOf(holes)])).toEqual([[25, 4]]);
  });

  it('lists where the subject enters and leaves', async () => {
    const { entering, leaving } = await result('clip-weiler-atherton', {
      polygon: listed('0 0, 4 0, 4 2, 0 2'),
      window: box(1, -1, 3, 5),
    });
    expect([entering, leaving]).toEqual([listed('1 0, 3 2'), listed('3 0, 1 2')]);
  });

  it('keeps whole characters or whole strings', async () => {
    const kept = async (mode) => (await result('clip-text', { text: 'HELLO', window: box(5, 0, 42, 10), mode })).text;
    expect([await kept('character'), await kept('string')]).toEqual(['ELL', '']);
  });

  it('gives each line clipper a figure of its own', async () => {
    const names = ['cohen-sutherland', 'liang-barsky', 'nicholl-lee-nicholl', 'cyrus-beck'];
    const { example } = METHODS['clip-liang-barsky'];
    const below = async (name) =>
      sharp((await renderAlgorithm(`clip-${name}`, example)).bytes)
        .extract({ left: 0, top: 80, width: 960, height: 480 })
        .raw()
        .toBuffer();
    expect(new Set((await Promise.all(names.map(below))).map((pixels) => pixels.toString('latin1'))).size).toBe(4);
  });
});
