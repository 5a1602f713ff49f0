import type { Point } from '../../../geometry/2d/affine.js';
import { gridFor, withManifold } from '../../../geometry/manifold.js';
import { polygonClipFigure } from '../figures/families.js';
import { cornersOfWindow } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf } from '../plane.js';
import { BOOLEAN_EXAMPLE, BooleanInput } from './inputs.js';
import { type Edge, woundLike } from './outlines.js';

export const clipVatti = method({
  summary:
    'Sweeps scanbeams across both polygons, by Clipper2. The steps list the bounds that are active in each beam.',
  input: BooleanInput,
  example: { ...BOOLEAN_EXAMPLE, operation: 'xor' },
  async run({ polygon, window, operation = 'intersection' }, steps) {
    const inputs = [polygon, cornersOfWindow(window)];
    const heights = [...new Set(inputs.flat().map(([, y]) => y))].sort((a, b) => a - b);
    for (const [i, top] of heights.slice(1).entries()) {
      const crossing = (points: Point[]): Edge[] =>
        edgesOf(points).filter(([a, b]) => Math.min(a[1], b[1]) < top && Math.max(a[1], b[1]) >= top);
      steps.add({ beam: [heights[i], top], subject: crossing(inputs[0]), window: crossing(inputs[1]) });
    }
    const grid = gridFor(inputs);
    const outlines = await withManifold(({ CrossSection }, keep) => {
      const [subject, clip] = inputs.map((points) => keep(new CrossSection(grid.toGrid([points]), 'EvenOdd')));
      const parts = operation === 'xor' ? [subject.subtract(clip), clip.subtract(subject)].map(keep) : [subject, clip];
      return grid.fromGrid(keep(CrossSection[operation === 'xor' ? 'union' : operation](parts)));
    });
    return woundLike(polygon, outlines);
  },
  figure: polygonClipFigure,
});
