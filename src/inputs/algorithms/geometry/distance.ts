import { length, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { onPage } from '../figures/families.js';
import { DASHED, INK, short } from '../figures/style.js';
import { method } from '../method.js';
import { meetingOf } from './intersect.js';
import { approachOf, nearestOn, pointAt, readShapes, type Shape, shapesFigure, shapesOf } from './shapes.js';

/** If two shapes do not meet, one of their nearest points is among these of one or the other. */
function candidatesOn(shape: Shape, other: Shape): Vec3[] {
  if (shape.kind === 'plane') return [shape.origin];
  const facing = nearestOn(shape, other.origin);
  if (shape.kind === 'circle') return [facing, subtract(times(shape.origin, 2), facing)];
  const closest = other.kind === 'straight' ? approachOf(shape, other) : undefined;
  const places = [shape.low, shape.high, closest ?? NaN].filter(
    (t) => Number.isFinite(t) && t >= shape.low && t <= shape.high,
  );
  return [...places.map((t) => pointAt(shape, t)), facing];
}

export const distanceBetween = method({
  summary:
    'The least distance between two points, segments, rays, lines, planes or circles, and the points that have it.',
  input: shapesOf(2),
  example: {
    shapes: [
      { type: 'segment', from: [0, 0], to: [5, 1] },
      { type: 'segment', from: [2, 3], to: [6, 5] },
    ],
  },
  run({ shapes: fields }, steps) {
    const {
      shapes: [a, b],
      tolerance,
      shown,
    } = readShapes(fields);
    const meeting = meetingOf(a, b, tolerance, steps);
    const shared = Array.isArray(meeting) ? meeting[0] : nearestOn(meeting, meeting.origin);
    const pairs = shared
      ? [[shared, shared]]
      : [
          ...candidatesOn(a, b).map((point) => [point, nearestOn(b, point)]),
          ...candidatesOn(b, a).map((point) => [nearestOn(a, point), point]),
        ];
    const measured = pairs.map(([p, q]) => ({ distance: length(subtract(p, q)), points: [shown(p), shown(q)] }));
    for (const pair of measured) steps.add(pair);
    return measured.reduce((best, pair) => (pair.distance < best.distance ? pair : best));
  },
  figure: ({ shapes }, { distance, points }) =>
    shapesFigure(`The distance is ${short(distance)}`, shapes, points).lines(
      [points.map(onPage)],
      INK.ideal,
      undefined,
      DASHED,
    ),
});
