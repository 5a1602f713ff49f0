import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { polygonClipFigure } from '../figures/families.js';
import { cornersOfWindow } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, isInsideByParity, liesOn, pointAlong, signedArea, turnOf, withoutRepeats } from '../plane.js';
import { BOOLEAN_EXAMPLE, BooleanInput } from './inputs.js';
import { type Edge, Vertices, walk, woundLike } from './outlines.js';

type Place = 'inside' | 'outside' | 'along' | 'against';

/** For the subject and then the window: the pieces that are followed forwards (1) or backwards (-1). */
const FOLLOWED: Record<string, Partial<Record<Place, number>>[]> = {
  intersection: [{ inside: 1, along: 1 }, { inside: 1 }],
  union: [{ outside: 1, along: 1 }, { outside: 1 }],
  difference: [{ outside: 1, against: 1 }, { inside: -1 }],
  xor: [
    { outside: 1, inside: -1 },
    { outside: 1, inside: -1 },
  ],
};

/** Counter-clockwise. A polygon with no area has none. */
function simpleEdges(polygon: Point[], pointer: string): Edge[] {
  const corners = withoutRepeats(polygon);
  const edges = edgesOf(signedArea(corners) < 0 ? corners.toReversed() : corners);
  const isFlat = corners.every((corner) => !turnOf(corners[0], corners[1], corner));
  const meet = ([a, b]: Edge, [c, d]: Edge): boolean =>
    (turnOf(a, b, c) * turnOf(a, b, d) < 0 && turnOf(c, d, a) * turnOf(c, d, b) < 0) ||
    (d !== a && d !== b && liesOn(d, a, b));
  if (!isFlat && edges.some((edge) => edges.some((other) => other !== edge && meet(edge, other)))) {
    throw invalid(
      pointer,
      'Crosses or touches itself, which this method cannot take. clip-greiner-hormann and clip-vatti can.',
    );
  }
  return isFlat ? [] : edges;
}

export const clipWeilerAtherton = method({
  summary: 'Cuts both outlines where they meet, and walks them, changing from one to the other at each junction.',
  input: BooleanInput,
  example: BOOLEAN_EXAMPLE,
  run({ polygon, window, operation = 'intersection' }, steps) {
    const whole = [simpleEdges(polygon, '/polygon'), simpleEdges(cornersOfWindow(window), '/window')];
    const vertices = new Vertices([...polygon, ...cornersOfWindow(window)]);
    const lists = whole.map((edges, i) => vertices.cut(edges, whole[1 - i]));
    const followed = lists.flatMap((pieces, i) =>
      pieces.flatMap(([from, to]): Edge[] => {
        const shared = lists[1 - i].find((other) => other.includes(from) && other.includes(to));
        const place = shared
          ? shared[0] === from
            ? 'along'
            : 'against'
          : isInsideByParity(pointAlong(from, to, 0.5), whole[1 - i])
            ? 'inside'
            : 'outside';
        const sense = FOLLOWED[operation][i][place];
        steps.add({
          list: i ? 'window' : 'subject',
          from,
          to,
          place,
          followed: !sense ? 'no' : sense > 0 ? 'forwards' : 'backwards',
        });
        return !sense ? [] : [sense > 0 ? [from, to] : [to, from]];
      }),
    );
    return woundLike(polygon, walk(followed));
  },
  figure: polygonClipFigure,
});
