// The axes of holes, shafts and slots: a cross where one is seen from its end, and a line where it is seen from the side.
import { cached } from '../../../base/cached.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround, inflate } from '../../../geometry/2d/box.js';
import { add, dot, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { chainThrough, type Segment } from '../../3d/edges/chains.js';
import { type Range, unionOf } from '../../3d/edges/overlaps.js';
import { pointAlong } from '../features/barrels.js';
import { AXES } from '../features/body.js';
import type { Features } from '../features/features.js';
import { type Sketch, step } from '../sketch.js';
import { flat, isEndOn, type View } from '../views.js';

export interface Axis {
  from: Vec3;
  to: Vec3;
  direction: Vec3;
  radius: number;
}

export interface BoltCircle {
  center: Point;
  radius: number;
  holes: Point[];
}

/** The end of a slot has a centre worth marking, and a fillet has not. */
export const HALF_ROUND = 0.45;
const [OVERRUN, LONGEST_MARK] = [2.5, 15];
/** On paper. A smaller hole would vanish under its mark. */
const SMALLEST_RADIUS = 0.4;
const UPRIGHT_CROSS: Point[] = [
  [1, 0],
  [0, 1],
];
const MOST_COMPARED = 2e7;

export function axesOf({ barrels, holes }: Features): Axis[] {
  return [
    ...barrels
      .filter(({ turn }) => turn >= HALF_ROUND)
      .map((each) => ({
        from: pointAlong(each, each.low),
        to: pointAlong(each, each.high),
        direction: each.axis,
        radius: each.radius,
      })),
    ...holes.map(({ position, direction, depth, diameter, countersinks }) => ({
      from: position,
      to: add(position, times(direction, depth)),
      direction,
      radius: Math.max(diameter, ...countersinks.map((each) => each.diameter)) / 2,
    })),
  ];
}

/** That of a round part, which has its centre line whether or not it has a cylinder. */
export function mainAxisOf({ round, bounds }: Features): Axis[] {
  if (!round) return [];
  const direction = AXES[round.axis];
  const [from, to] = [bounds.min, bounds.max].map((corner) =>
    add(round.center, times(direction, corner[round.axis] - round.center[round.axis])),
  );
  return [{ from, to, direction, radius: round.radius }];
}

/** The axes that a view has lines for. Without hidden lines, those of buried parts would stand alone. */
export function axesShownIn(view: View, axes: Axis[], tolerance: number): Axis[] {
  const pieces = view.lines.visible.flatMap((chain) => chain.pieces);
  if (view.lines.hidden.length || pieces.length * axes.length > MOST_COMPARED) return axes;
  return axes.filter(({ from, to, direction, radius }) => {
    const [a, b] = [flat(view, from), flat(view, to)];
    if (isEndOn(view, direction))
      return pieces.some(
        ({ arc }) => arc && Math.hypot(arc.ellipse.center[0] - a[0], arc.ellipse.center[1] - a[1]) < tolerance,
      );
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [dx, dy] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    const isBeside = ([x, y]: Point): boolean =>
      Math.abs(Math.abs((x - a[0]) * dy - (y - a[1]) * dx) - radius) < radius * 0.04;
    const along = ([x, y]: Point): number => Math.max(0, Math.min(length, (x - a[0]) * dx + (y - a[1]) * dy));
    return pieces.some(({ from: p, to: q }) => isBeside(p) && isBeside(q) && Math.abs(along(p) - along(q)) > tolerance);
  });
}

export function drawCenterLines(
  sketch: Sketch,
  view: View,
  axes: Axis[],
  boltCircles: BoltCircle[],
  scale: number,
  cuttingLine: Segment | undefined,
): void {
  // Stretches of one line are joined, or their dashes would fill each other's gaps.
  const lines = new Map<string, { origin: Point; way: Point; ranges: Range[] }>();
  const addLine = (middle: Point, [dx, dy]: Point, half: number): void => {
    const way: Point = dx + dy * 0.37 < 0 ? [-dx, -dy] : [dx, dy];
    const along = middle[0] * way[0] + middle[1] * way[1];
    const origin = step(middle, way, -along);
    const key = [way[0] * 200, way[1] * 200, origin[0] * 5, origin[1] * 5]
      .map((value) => Math.round(value + 0.13))
      .join();
    const overrun = Math.min(OVERRUN, half + 0.5);
    cached(lines, key, () => ({ origin, way, ranges: [] })).ranges.push([
      along - half - overrun,
      along + half + overrun,
    ]);
  };
  const addBetween = (a: Point, b: Point): void => {
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (length > 1e-3)
      addLine([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], [(b[0] - a[0]) / length, (b[1] - a[1]) / length], length / 2);
  };
  if (cuttingLine) addBetween(...cuttingLine);
  const onPaper = (point: Point): Point => step([0, 0], point, scale);
  for (const { from, to, direction, radius } of axes) {
    const [a, b] = [from, to].map((end) => onPaper(flat(view, end)));
    const heights = [from, to].map((end) => dot(end, view.back) - (view.cut?.level ?? 0));
    if (
      radius * scale < SMALLEST_RADIUS ||
      (view.cut && (Math.min(...heights) > radius || Math.max(...heights) < -radius))
    )
      continue;
    if (!isEndOn(view, direction)) {
      addBetween(a, b);
      continue;
    }
    const isHere = (hole: Point): boolean => Math.hypot(hole[0] * scale - a[0], hole[1] * scale - a[1]) < 0.05;
    const circle = boltCircles.find(({ holes }) => holes.some(isHere));
    const ways: Point[] = circle
      ? [step([0, 0], step(a, circle.center, -scale), 1 / circle.radius / scale)]
      : UPRIGHT_CROSS;
    for (const way of ways) addLine(a, way, radius * scale);
  }
  for (const { center } of boltCircles) for (const way of UPRIGHT_CROSS) addLine(onPaper(center), way, 1);
  for (const { origin, way, ranges } of lines.values()) {
    for (const range of unionOf(ranges, 1)) {
      const ends = range.map((along) => step(origin, way, along));
      // Each half starts at the middle, so that lines cross on a long dash. A short line has no room for a pattern.
      const middle = step(origin, way, (range[0] + range[1]) / 2);
      if (range[1] - range[0] <= LONGEST_MARK) sketch.draw('mark', [chainThrough(ends)]);
      else
        sketch.draw(
          'center',
          ends.map((end) => chainThrough([middle, end])),
        );
      sketch.include(inflate(boxAround(ends), 0.1));
    }
  }
  for (const { center, radius } of boltCircles) sketch.circle('center', onPaper(center), radius * scale);
}
