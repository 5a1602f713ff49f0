import { record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { cohenSutherland } from '../clipping/cohen-sutherland.js';
import { addRegions } from '../clipping/figures.js';
import { BOTTOM, LEFT, outcode, RIGHT, TOP } from '../clipping/outcodes.js';
import { Figure } from '../figures/figure.js';
import { ARROW, INK, short } from '../figures/style.js';
import type { Window } from '../inputs.js';
import { checkedWindow, cornersOfWindow, listed, polygonField, WindowField } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, pointAlong } from '../plane.js';

/** The outcodes of the eight regions, counter-clockwise from the right. */
const REGIONS = [RIGHT, RIGHT | TOP, TOP, TOP | LEFT, LEFT, LEFT | BOTTOM, BOTTOM, BOTTOM | RIGHT];
const regionOf = (point: Point, window: Window): number => REGIONS.indexOf(outcode(point, window));

export const windowSurround = method({
  summary:
    'Adds up how many of the eight regions round a window each edge turns through. A multiple of 8 surrounds it.',
  input: record({
    polygon: polygonField,
    window: required(WindowField, "A rectangle that the polygon's border does not meet."),
  }),
  example: { polygon: listed('4 2, 0 4, -4 3, -3 0, -3 -3, 3 -4'), window: { xMin: -1, yMin: -1, xMax: 1, yMax: 1 } },
  run({ polygon, window }, steps) {
    const count = (from: Point, to: Point, depth: number): number => {
      const regions = [regionOf(from, window), regionOf(to, window)];
      const change = ((regions[1] - regions[0] + 12) % 8) - 4;
      // A jump of four could go either way round.
      if (change === -4 && depth < 60)
        return count(from, pointAlong(from, to, 0.5), depth + 1) + count(pointAlong(from, to, 0.5), to, depth + 1);
      steps.add({ from, to, regions, change });
      return change;
    };
    const total = edgesOf(polygon).reduce((sum, [from, to], i) => {
      if (cohenSutherland(from, to, checkedWindow(window)))
        throw invalid(`/polygon/${i}`, 'Its edge meets the window, so the count means nothing. Use a clipper.');
      return sum + count(from, to, 0);
    }, 0);
    return { total, verdict: total ? 'surrounds' : 'apart' };
  },
  figure({ polygon, window }, { total }, steps: { from: Point; to: Point; regions: number[]; change: number }[]) {
    const figure = new Figure(
      `The total is ${short(total)}: the polygon ${total ? 'surrounds' : 'is apart from'} the window`,
    );
    figure
      .areas([cornersOfWindow(window)], INK.window, 'window')
      .areas([polygon], INK.result, 'polygon')
      .dots(polygon, INK.result);
    for (const middle of addRegions(figure, window, polygon))
      if (outcode(middle, window)) figure.label(middle, `region ${regionOf(middle, window)}`, INK.window);
    for (const { from, to, change } of steps.slice(0, 40)) {
      const middle = pointAlong(from, to, 0.5);
      figure
        .lines([[from, middle]], INK.result, undefined, ARROW)
        .label(middle, `${change > 0 ? '+' : ''}${short(change)}`, INK.ideal);
    }
    return figure;
  },
});
