// Where samples lie in a pixel, and how a filter weighs them. The kernels take four at a time, so more take several passes.
import { cached } from '../../base/cached.js';
import { SUBPIXELS } from '../kernels/constants.js';

export type Filter = 'box' | 'tent' | 'gaussian';

export interface Pass {
  /** How many of its four samples are distinct; the others repeat the last, and weigh nothing. */
  count: number;
  /** Four x and then four y, in subpixels. */
  offsets: Int32Array;
  /** For each of the nine pixels around, the weights of the four samples. */
  weights: Float32Array;
}

const FILTERS: Record<Filter, (distance: number) => number> = {
  box: (distance) => Number(distance < 0.5),
  tent: (distance) => Math.max(0, 1 - distance),
  gaussian: (distance) => Math.exp(-2 * distance * distance),
};

/** A grid turned so that no two samples share a row or a column, which gives near-level edges the most shades. */
function findPasses(samples: number, filter: Filter): Pass[] {
  const side = Math.sqrt(samples);
  const passes = Array.from({ length: side > 2 ? side : 1 }, (_, pass): Pass => {
    const count = side > 2 ? side : samples;
    const [offsets, weights] = [new Int32Array(8), new Float32Array(36)];
    for (let lane = 0; lane < 4; lane++) {
      const index = pass * count + Math.min(lane, count - 1);
      const [a, b] = [Math.floor(index / side), index % side];
      const [x, y] = [(side * a + b + 0.5) / samples, (side * b + side - a - 0.5) / samples];
      [offsets[lane], offsets[lane + 4]] = [Math.round(x * SUBPIXELS), Math.round(y * SUBPIXELS)];
      for (let pixel = 0; pixel < 9 && lane < count; pixel++) {
        weights[pixel * 4 + lane] =
          FILTERS[filter](Math.abs((pixel % 3) - 0.5 - x)) * FILTERS[filter](Math.abs(Math.floor(pixel / 3) - 0.5 - y));
      }
    }
    return { count, offsets, weights };
  });
  const total = passes.flatMap((pass) => [...pass.weights]).reduce((sum, weight) => sum + weight);
  return passes.map((pass) => ({ ...pass, weights: pass.weights.map((weight) => weight / total) }));
}

const known = new Map<string, Pass[]>();

export const passesOf = (samples: number, filter: Filter): Pass[] =>
  cached(known, `${samples} ${filter}`, () => findPasses(samples, filter));

/** Two by two, row by row: the texels of a shadow map. */
export const TEXEL_OFFSETS = Int32Array.of(1, 3, 1, 3, 1, 1, 3, 3).map((quarters) => (quarters * SUBPIXELS) / 4);
