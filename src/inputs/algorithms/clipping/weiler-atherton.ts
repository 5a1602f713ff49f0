import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { ARROW, INK } from '../figures/style.js';
import { method } from '../method.js';
import { edgesOf, isInsideByParity, liesOn, pointAlong, signedArea, turnOf, withoutRepeats } from '../plane.js';
import { addJunctions, polygonClipFigure } from './figures.js';
import { BOOLEAN_EXAMPLE, BooleanInput, ringsOf } from './inputs.js';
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

/** With the inside on their left. A ring with no area has none. */
function simpleEdges(given: Point[][], pointer: string): Edge[] {
  const rings = given.map(withoutRepeats).filter((ring) => ring.some((corner) => turnOf(ring[0], ring[1], corner)));
  const edges = rings.flatMap((ring) => {
    const isHole = isInsideByParity(ring[0], rings.filter((other) => other !== ring).flatMap(edgesOf));
    return edgesOf(signedArea(ring) < 0 === isHole ? ring : ring.toReversed());
  });
  const meet = ([a, b]: Edge, [c, d]: Edge): boolean =>
    (turnOf(a, b, c) * turnOf(a, b, d) < 0 && turnOf(c, d, a) * turnOf(c, d, b) < 0) ||
    (d !== a && d !== b && liesOn(d, a, b));
  if (edges.some((edge) => edges.some((other) => other !== edge && meet(edge, other)))) {
    throw invalid(
      pointer,
      'Crosses or touches itself, which this method cannot take. clip-greiner-hormann and clip-vatti can.',
    );
  }
  return edges;
}

export const clipWeilerAtherton = method({
  summary:
    'Lists where the subject enters and leaves the window, and walks from those points, changing outline at each.',
  input: BooleanInput,
  example: BOOLEAN_EXAMPLE,
  run({ polygon, window, operation = 'intersection' }, steps) {
    const [subject, clip] = [polygon, window].map(ringsOf);
    const whole = [simpleEdges(subject, '/polygon'), simpleEdges(clip, '/window')];
    const vertices = new Vertices([...subject, ...clip].flat());
    const lists = whole.map((edges, i) => vertices.cut(edges, whole[1 - i]));
    const placed: { from: Point; to: Point; isInside: boolean }[] = [];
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
        if (!i) placed.push({ from, to, isInside: place === 'inside' || place === 'along' });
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
    const changes = placed.filter(({ from, isInside }) => placed.find(({ to }) => to === from)?.isInside !== isInside);
    const [entering, leaving] = [true, false].map((side) =>
      changes.filter(({ isInside }) => isInside === side).map(({ from }) => from),
    );
    // Each walk starts from the first unused point of one list. Rings that cross nothing come last.
    const starts = operation === 'intersection' ? entering : leaving;
    const rankOf = ([from]: Edge): number => (starts.includes(from) ? starts.indexOf(from) : starts.length);
    return { ...woundLike(subject, walk(followed.toSorted((a, b) => rankOf(a) - rankOf(b)))), entering, leaving };
  },
  figure(input, result) {
    const halves = result.polygons.flatMap(edgesOf).map(([from, to]) => [from, pointAlong(from, to, 0.58)]);
    const figure = polygonClipFigure(input, result).lines(halves, INK.result, undefined, { ...ARROW, strokeWidth: 3 });
    return addJunctions(figure, result.entering, result.leaving, ['entering', 'leaving']);
  },
});
