import { invalid } from '../../../base/errors.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { counted } from '../figures/style.js';
import { method, type Steps } from '../method.js';
import {
  approachOf,
  type Flat,
  nearestOn,
  parameterOf,
  pointAt,
  type Round,
  readShapes,
  type Shape,
  type Straight,
  shapesFigure,
  shapesOf,
  straight,
} from './shapes.js';

/** Separate points, or a whole shape that the two share. */
type Meeting = Vec3[] | Shape;

function ofStraights(a: Straight, b: Straight, tolerance: number, steps: Steps): Meeting {
  const t = approachOf(a, b);
  steps.add({ parallel: t === undefined, t: t ?? null, u: approachOf(b, a) ?? null });
  if (t !== undefined) return [pointAt(a, t)];
  if (!length(a.direction) || !length(b.direction)) return [length(a.direction) ? b.origin : a.origin];
  if (length(subtract(pointAt(a, parameterOf(a, b.origin)), b.origin)) > tolerance) return [];
  const rate = dot(a.direction, b.direction) / dot(a.direction, a.direction);
  const ends = [b.low, b.high].map((u) => parameterOf(a, b.origin) + u * rate);
  const [low, high] = [Math.max(a.low, Math.min(...ends)), Math.min(a.high, Math.max(...ends))];
  steps.add({ collinear: true, overlap: [low, high] });
  return low < high ? { ...a, low, high } : [pointAt(a, low)];
}

function withPlane(a: Straight | Flat, plane: Flat, tolerance: number, steps: Steps): Meeting {
  const height = dot(subtract(a.origin, plane.origin), plane.normal);
  // Within another plane, the steepest way leads to the line that the two share.
  const direction = a.kind === 'plane' ? cross(cross(a.normal, plane.normal), a.normal) : a.direction;
  const fall = -dot(direction, plane.normal);
  const isParallel = Math.abs(fall) <= (a.kind === 'plane' ? 1e-24 : 1e-14 * length(direction));
  steps.add({ height, parallel: isParallel, t: isParallel ? null : height / fall });
  if (isParallel) return Math.abs(height) > tolerance ? [] : length(direction) || a.kind === 'plane' ? a : [a.origin];
  const point = add(a.origin, times(direction, height / fall));
  return a.kind === 'plane' ? straight(point, normalize(cross(a.normal, plane.normal))) : [point];
}

function withCircle(a: Straight | Round, circle: Round, tolerance: number, steps: Steps): Meeting {
  let chord = a;
  if (chord.kind === 'circle') {
    const between = subtract(chord.origin, circle.origin);
    if (!length(between)) return chord.radius !== circle.radius ? [] : circle.radius ? circle : [circle.origin];
    // Two circles meet where either meets their radical axis.
    chord = straight(
      add(circle.origin, times(between, 0.5 + (circle.radius ** 2 - chord.radius ** 2) / (2 * dot(between, between)))),
      cross([0, 0, 1], between),
    );
  }
  const foot = pointAt(chord, parameterOf(chord, circle.origin));
  const gap = length(subtract(foot, circle.origin));
  steps.add({ foot, distanceFromCenter: gap, radius: circle.radius });
  if (gap >= circle.radius - tolerance || !length(chord.direction)) return [foot];
  const half = times(normalize(chord.direction), Math.sqrt(circle.radius ** 2 - gap ** 2));
  return [subtract(foot, half), add(foot, half)];
}

export function meetingOf(a: Shape, b: Shape, tolerance: number, steps: Steps): Meeting {
  const [first, second] = a.kind === 'straight' ? [a, b] : [b, a];
  const found =
    second.kind === 'straight'
      ? ofStraights(a as Straight, b as Straight, tolerance, steps)
      : second.kind === 'plane'
        ? withPlane(first as Straight | Flat, second, tolerance, steps)
        : withCircle(first as Straight | Round, second, tolerance, steps);
  // Candidates come from the whole lines, and count only if they lie on both shapes.
  return Array.isArray(found)
    ? found.filter((point) =>
        [a, b].every(
          (shape) => length(subtract(nearestOn(shape, point), point)) <= (tolerance + length(point) * 1e-12) * 4,
        ),
      )
    : found;
}

export const intersect = method({
  summary: 'Where two points, segments, rays, lines, planes or circles meet, or three planes.',
  input: shapesOf(3),
  example: {
    shapes: [
      { type: 'ray', from: [-4, -1], to: [0, 1] },
      { type: 'circle', center: [1, 0], radius: 3 },
    ],
  },
  run({ shapes: fields }, steps) {
    const {
      shapes: [a, b, c],
      tolerance,
      shown,
    } = readShapes(fields);
    if (c && fields.some(({ type }) => type !== 'plane')) throw invalid('/shapes', 'Three shapes must all be planes.');
    let meeting = meetingOf(a, b, tolerance, steps);
    if (c && !Array.isArray(meeting)) meeting = meetingOf(meeting, c, tolerance, steps);
    if (Array.isArray(meeting)) return { kind: meeting.length ? 'points' : 'none', points: meeting.map(shown) };
    if (meeting.kind !== 'straight') return { kind: meeting.kind, points: [] };
    // A shared segment is given by its ends; a ray or a line by its start and a further point, as in the input.
    const { low, high } = meeting;
    const [kind, ...ends]: [string, number, number] =
      high - low < Infinity
        ? ['segment', low, high]
        : low > -Infinity
          ? ['ray', low, low + 1]
          : high < Infinity
            ? ['ray', high, high - 1]
            : ['line', 0, 1];
    return { kind, points: ends.map((t) => shown(pointAt(meeting, t))) };
  },
  figure: ({ shapes }, { kind, points }) =>
    shapesFigure(
      kind === 'none'
        ? 'They do not meet'
        : kind === 'points'
          ? `They meet in ${counted(points.length, 'point')}`
          : `They share a ${kind}`,
      shapes,
      points,
    ),
});
