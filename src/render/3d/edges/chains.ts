import type { Point } from '../../../geometry/2d/affine.js';

export type Segment = readonly [Point, Point];

/** Ends that agree to a 64th of a pixel are one. */
const keyOf = ([x, y]: Point): number => Math.round(x * 64) * 2 ** 23 + Math.round(y * 64);
/** How far, in pixels, a corner may be from the line that replaces it. */
const STRAIGHT = 0.01;
/** Told apart in half a turn. */
const DIRECTIONS = 36_000;

/** Drops segments that repeat one in `seen`, as the far edges of a prism seen end on repeat the near ones. */
export function withoutRepeats(segments: Segment[], seen: Set<string>): Segment[] {
  return segments.filter(([from, to]) => {
    const [a, b] = [keyOf(from), keyOf(to)];
    const key = a < b ? `${a} ${b}` : `${b} ${a}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** Trims segments that run along one another, whose dashes would otherwise fill each other's gaps. */
export function withoutOverlaps(segments: Segment[]): Segment[] {
  const byLine = new Map<string, { ends: Segment; start: number; end: number }[]>();
  for (const [a, b] of segments) {
    const turns = Math.round((Math.atan2(b[1] - a[1], b[0] - a[0]) / Math.PI) * DIRECTIONS);
    const ends: Segment = turns >= 0 && turns < DIRECTIONS ? [a, b] : [b, a];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
    const [dx, dy] = [0, 1].map((k) => (ends[1][k] - ends[0][k]) / length);
    const key = `${(turns + DIRECTIONS) % DIRECTIONS} ${Math.round((a[0] * dy - a[1] * dx) * 16)}`;
    const [start, end] = ends.map(([x, y]) => x * dx + y * dy);
    const line = byLine.get(key) ?? [];
    byLine.set(key, line);
    line.push({ ends, start, end });
  }
  return [...byLine.values()].flatMap((line) => {
    let reached = { at: -Infinity, point: line[0].ends[0] };
    return line
      .sort((a, b) => a.start - b.start)
      .flatMap(({ ends, start, end }): Segment[] => {
        if (end <= reached.at) return [];
        const from = start < reached.at ? reached.point : ends[0];
        reached = { at: end, point: ends[1] };
        return [[from, ends[1]]];
      });
  });
}

/** Greater the less a path turns at `via`. */
function straightness(from: Point, via: Point, to: Point): number {
  const [ax, ay, bx, by] = [via[0] - from[0], via[1] - from[1], to[0] - via[0], to[1] - via[1]];
  return (ax * bx + ay * by) / Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by)) || 0;
}

function withoutStraightCorners(points: Point[]): Point[] {
  const kept = [points[0]];
  for (let i = 1; i < points.length - 1; i++) {
    const [a, b, c] = [kept[kept.length - 1], points[i], points[i + 1]];
    const stray =
      Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / Math.hypot(c[0] - a[0], c[1] - a[1]);
    if (!(stray < STRAIGHT && straightness(a, b, c) > 0.999999)) kept.push(b);
  }
  return [...kept, points[points.length - 1]];
}

/** Joins segments end to end into polylines, going as straight on as it can at each fork. */
export function chain(segments: Segment[]): Point[][] {
  const meeting = new Map<number, Segment[]>();
  for (const segment of segments) {
    for (const key of segment.map(keyOf))
      meeting
        .set(key, meeting.get(key) ?? [])
        .get(key)
        ?.push(segment);
  }
  const waiting = new Set(segments);
  const extend = (points: Point[]): Point[] => {
    for (;;) {
      const [before, tip] = points.slice(-2);
      const key = keyOf(tip);
      const farEnd = (segment: Segment): Point => segment[keyOf(segment[0]) === key ? 1 : 0];
      const forks = (meeting.get(key) ?? []).slice(0, 64).filter((segment) => waiting.has(segment));
      const [next] = forks.sort((a, b) => straightness(before, tip, farEnd(b)) - straightness(before, tip, farEnd(a)));
      if (!next) return points;
      waiting.delete(next);
      points.push(farEnd(next));
    }
  };
  const polylines: Point[][] = [];
  for (const segment of waiting) {
    waiting.delete(segment);
    polylines.push(withoutStraightCorners(extend(extend([...segment]).reverse())));
  }
  return polylines;
}
