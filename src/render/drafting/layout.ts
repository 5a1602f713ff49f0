// Puts the views on the sheet: those that are projected from the front in line with it, and the others where there is room.
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, inflate, NOWHERE, overlaps, shift, union } from '../../geometry/2d/box.js';

/** A view with all that is drawn around it. */
export interface Projected {
  box: Box;
  /** The way from the front view to it: [0, 0] for the front itself. */
  way: Point;
}

export interface Arrangement {
  /** How far to move each projected view, and then each free one. */
  offsets: Point[];
  /** The least room that any view has around it. */
  clearance: number;
}

/** Between the figures of one view and those of the next, and between any and the border or a table. */
const [GAP, EDGE] = [7, 4];
const EXTRA_GAPS = [0, 12, 30];
const [CLUSTER_STEPS, FREE_STEPS] = [6, 14];

const distanceBetween = (a: Box, b: Box): number =>
  Math.max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom);

function clearanceOf(box: Box, frame: Box, others: Box[]): number {
  const toFrame = Math.min(
    box.left - frame.left,
    frame.right - box.right,
    box.top - frame.top,
    frame.bottom - box.bottom,
  );
  return others.reduce((least, other) => Math.min(least, distanceBetween(box, other)), toFrame);
}

/** Moves each view away from the front until it is clear of those before it. */
function inLine(views: Projected[], gaps: Point): Point[] {
  const placed: Box[] = [];
  return views.map(({ box, way: [dx, dy] }): Point => {
    let distance = 0;
    const gap = dx ? gaps[0] : gaps[1];
    for (const other of [...placed, ...placed]) {
      if (!overlaps(inflate(shift(box, dx * distance, dy * distance), GAP - 0.01), other) && other !== placed[0])
        continue;
      const needed = dx
        ? dx > 0
          ? other.right - box.left
          : box.right - other.left
        : dy > 0
          ? other.bottom - box.top
          : box.bottom - other.top;
      distance = distance ? Math.max(distance, needed + gap) : needed + gap;
    }
    placed.push(shift(box, dx * distance, dy * distance));
    return [dx * distance, dy * distance];
  });
}

/** Offsets that put a box at even steps over the frame. */
function* placesFor(box: Box, frame: Box, steps: number): Generator<Point> {
  const room = inflate(frame, -EDGE);
  const [across, down] = [room.right - room.left - box.right + box.left, room.bottom - room.top - box.bottom + box.top];
  if (across < 0 || down < 0) return;
  for (let i = 0; i <= steps; i++)
    for (let j = 0; j <= steps; j++)
      yield [room.left - box.left + (across * i) / steps, room.top - box.top + (down * j) / steps];
}

/** The arrangement that leaves most room around each view. Undefined if they do not fit. */
export function arrange(views: Projected[], free: Box[], frame: Box, reserved: Box[]): Arrangement | undefined {
  let best: (Arrangement & { score: number }) | undefined;
  for (const gaps of EXTRA_GAPS.flatMap((x) => EXTRA_GAPS.map((y): Point => [GAP + x, GAP + y]))) {
    const relative = inLine(views, gaps);
    const cluster = views.reduce((all, { box }, i) => union(all, shift(box, ...relative[i])), NOWHERE);
    for (const [x, y] of placesFor(cluster, frame, CLUSTER_STEPS)) {
      const offsets = relative.map(([dx, dy]): Point => [x + dx, y + dy]);
      const boxes = views.map(({ box }, i) => shift(box, ...offsets[i]));
      const clearances = boxes.map((box, i) => clearanceOf(box, frame, [...reserved, ...boxes.toSpliced(i, 1)]));
      const scoreOf = (): number => Math.min(...clearances) + clearances.reduce((sum, each) => sum + each) / 10;
      if (Math.min(...clearances) < EDGE - 0.01) continue;
      for (const box of free) {
        let [place, most]: [Point, number] = [[0, 0], -Infinity];
        const others = [...reserved, ...boxes];
        for (const each of placesFor(box, frame, FREE_STEPS)) {
          const clearance = clearanceOf(shift(box, ...each), frame, others);
          if (clearance > most) [place, most] = [each, clearance];
        }
        offsets.push(place);
        boxes.push(shift(box, ...place));
        clearances.push(most);
      }
      const clearance = Math.min(...clearances);
      if (clearance >= EDGE - 0.01 && scoreOf() > (best?.score ?? 0)) best = { offsets, clearance, score: scoreOf() };
    }
  }
  return best;
}
