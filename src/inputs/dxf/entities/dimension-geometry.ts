// The lines of a dimension, worked out from the points that define it, in its own plane.
import type { Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { cosSin, degrees } from '../../../geometry/angle.js';
import { circlePath, sweepBetween, TURN } from '../../dxf-file/outlines.js';

export interface Measurement {
  value: number;
  /** What the value is, if it is no plain length. */
  prefix?: string;
  isAngle?: boolean;
  line: Path;
  arrows: [tip: Point, from: Point][];
  /** From what is measured to the dimension's line. */
  extensions: [Point, Point][];
  /** Where the text goes unless the file says, and the direction of the line there. */
  middle: Point;
  direction: Point;
}

/** Gives the point with this group code. */
export type Points = (code: number) => Point;

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const along = (from: Point, direction: Point, distance: number): Point => [
  from[0] + direction[0] * distance,
  from[1] + direction[1] * distance,
];
const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
const angleOf = ([x, y]: Point): number => Math.atan2(y, x);
export const unit = (vector: Point): Point => [Math.cos(angleOf(vector)), Math.sin(angleOf(vector))];

function between(a: Point, b: Point): Measurement {
  const span = minus(b, a);
  const line = new Path().polyline([a, b]);
  return {
    value: Math.hypot(...span),
    line,
    arrows: [
      [a, b],
      [b, a],
    ],
    extensions: [],
    middle: along(a, span, 0.5),
    direction: unit(span),
  };
}

function linear(at: Points, direction: Point): Measurement {
  const extensions = [at(13), at(14)].map((origin): [Point, Point] => {
    const [x, y] = minus(origin, at(10));
    return [origin, along(at(10), direction, x * direction[0] + y * direction[1])];
  });
  return { ...between(extensions[0][1], extensions[1][1]), extensions, direction };
}

/** The angle between two of `legs` in which `onArc` lies. Each leg is a direction and a point that it is drawn to. */
function angular(center: Point, legs: [Point, Point][], onArc: Point): Measurement {
  const [radius, inside] = [Math.hypot(...minus(onArc, center)), angleOf(minus(onArc, center))];
  const sorted = legs.toSorted(([a], [b]) => sweepBetween(inside, angleOf(a)) - sweepBetween(inside, angleOf(b)));
  const ends = [sorted[sorted.length - 1], sorted[0]];
  const start = angleOf(ends[0][0]);
  const sweep = sweepBetween(start, angleOf(ends[1][0])) % TURN;
  const pointAt = (angle: number): Point => along(center, [Math.cos(angle), Math.sin(angle)], radius);
  return {
    value: degrees(sweep),
    isAngle: true,
    line: circlePath(center, radius, start, sweep),
    arrows: [
      [pointAt(start), pointAt(start + 0.05)],
      [pointAt(start + sweep), pointAt(start + sweep - 0.05)],
    ],
    extensions: ends.map(([direction, origin]) => [origin, along(center, unit(direction), radius)]),
    middle: pointAt(start + sweep / 2),
    direction: [-Math.sin(start + sweep / 2), Math.cos(start + sweep / 2)],
  };
}

function betweenLines(at: Points): Measurement {
  const [u, v] = [minus(at(14), at(13)), minus(at(10), at(15))];
  const center = along(at(13), u, cross(minus(at(15), at(13)), v) / cross(u, v));
  const legs: [Point, Point][] = [
    [u, at(14)],
    [minus([0, 0], u), at(13)],
    [v, at(10)],
    [minus([0, 0], v), at(15)],
  ];
  return angular(center, legs, at(16));
}

const aboutVertex = (at: Points): Measurement =>
  angular(
    at(15),
    [at(13), at(14)].map((end) => [minus(end, at(15)), end]),
    at(10),
  );

function ordinate(at: Points, isX: boolean): Measurement {
  const leader = between(at(13), at(14));
  return {
    ...leader,
    value: Math.abs(minus(at(13), at(10))[isX ? 0 : 1]),
    arrows: [],
    middle: at(14),
    direction: isX ? [0, 1] : [1, 0],
  };
}

/** `flags` and `angle` are the values of the codes 70 and 50. Undefined for a kind that is not known. */
export function measurementOf(type: string, flags: number, angle: number, at: Points): Measurement | undefined {
  if (type === 'ARC_DIMENSION') {
    const arc = aboutVertex(at);
    return { ...arc, isAngle: false, value: (arc.value / 360) * TURN * Math.hypot(...minus(at(13), at(15))) };
  }
  if (type !== 'DIMENSION') return undefined;
  const kinds: (() => Measurement)[] = [
    () => linear(at, cosSin(angle)),
    () => linear(at, unit(minus(at(14), at(13)))),
    () => betweenLines(at),
    () => ({ ...between(at(10), at(15)), prefix: 'Ø' }),
    () => ({ ...between(at(10), at(15)), prefix: 'R', arrows: [[at(15), at(10)]] }),
    () => aboutVertex(at),
    () => ordinate(at, Boolean(flags & 64)),
  ];
  return kinds[flags & 15]?.();
}
