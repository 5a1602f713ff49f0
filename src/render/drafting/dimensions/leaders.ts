// Notes and balloons, each at the end of a leader that takes it clear of the part and of all else.
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAround, boxAt, inflate, overlaps, union } from '../../../geometry/2d/box.js';
import { cosSin } from '../../../geometry/angle.js';
import type { Segment } from '../../3d/edges/chains.js';
import { crosses, type Sketch, step, TEXT } from '../sketch.js';

/** A place that a leader may start from, in the view's own millimetres, and the way that it then goes. */
export interface Target {
  tip: Point;
  way: Point;
  /** In millimetres of leader that are worth spending to avoid it. */
  cost?: number;
}

export interface Note {
  lines: string[];
  targets: Target[];
  isBalloon?: boolean;
}

const [SHOULDER, LEADING, BALLOON] = [3, TEXT * 1.3, 4.5];
const [SHORTEST, STRIDE, MOST_STRIDES] = [7, 3, 40];
/** What a leader's crossing of an edge, a dimension or a word is worth, in millimetres of its length. */
const [OVER_AN_EDGE, OVER_A_LINE, OVER_A_WORD] = [8, 25, 400];
/** Leaders are never level or upright, where they would be taken for edges. */
const ANGLES = [0, 90, 180, 270].flatMap((quarter) => [45, 30, 60, 15, 75].map((angle) => quarter + angle));

/** All round a circle, or a point. */
export function outwardFrom(center: Point, radius: number): Target[] {
  return ANGLES.map((angle) => {
    const way = cosSin(angle);
    return { tip: step(center, way, radius), way, cost: Math.abs((angle % 90) - 45) / 8 };
  });
}

const sideOf = (p: Point, q: Point, r: Point): number => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);

const meet = (a: Segment, b: Segment): boolean =>
  sideOf(a[0], a[1], b[0]) * sideOf(a[0], a[1], b[1]) < 0 && sideOf(b[0], b[1], a[0]) * sideOf(b[0], b[1], a[1]) < 0;

/** How far it is from a point inside a box to its side. */
function exitFrom({ left, top, right, bottom }: Box, [x, y]: Point, [dx, dy]: Point): number {
  return Math.min(((dx > 0 ? right : left) - x) / (dx || -1e-9), ((dy > 0 ? bottom : top) - y) / (dy || -1e-9));
}

/** `outline` is the part's box on paper, in which no words may lie, and `edges` are its visible lines there. */
export function drawNote(
  sketch: Sketch,
  { lines, targets, isBalloon }: Note,
  scale: number,
  outline: Box,
  edges: Segment[],
): void {
  const width = Math.max(...lines.map((line) => sketch.measure(line, TEXT)));
  const keptOut = inflate(outline, 2.5);
  /** The lines stack away from the part. */
  const boxAtEnd = (elbow: Point, way: Point): Box =>
    isBalloon
      ? inflate(boxAround([step(elbow, way, BALLOON)]), BALLOON)
      : boxAt(
          way[0] > 0 ? elbow[0] + SHOULDER : elbow[0] - SHOULDER - width - 1,
          elbow[1] - LEADING * (way[1] < 0 ? lines.length - 0.5 : 0.5),
          width + 1,
          LEADING * lines.length,
        );
  const girthOf = ({ left, top, right, bottom }: Box): number => right - left + bottom - top;
  let best: { tip: Point; way: Point; elbow: Point; cost: number } | undefined;
  for (const { way, cost: own = 0, ...target } of targets) {
    const tip = step([0, 0], target.tip, scale);
    const first = Math.max(SHORTEST, exitFrom(keptOut, tip, way));
    for (let stride = 0; stride < MOST_STRIDES || !best; stride++) {
      const length = first + stride * STRIDE;
      if (best && length + own > best.cost) break;
      const elbow = step(tip, way, length);
      const box = boxAtEnd(elbow, way);
      if ([keptOut, ...sketch.bands].some((taken) => overlaps(box, taken)) || !sketch.isClear(inflate(box, 1)))
        continue;
      const leader: Segment = [step(tip, way, 0.5), elbow];
      let cost =
        length +
        own +
        sketch.rules.filter((rule) => meet(leader, rule)).length * OVER_A_LINE +
        sketch.words.filter((word) => crosses(leader, inflate(word, 0.5))).length * OVER_A_WORD +
        (girthOf(union(sketch.box, box)) - girthOf(sketch.box)) * 0.7;
      if (!best || cost < best.cost) for (const edge of edges) if (meet(leader, edge)) cost += OVER_AN_EDGE;
      if (!best || cost < best.cost) best = { tip, way, elbow, cost };
      break;
    }
  }
  if (!best) return;
  const { tip, way, elbow } = best;
  const box = boxAtEnd(elbow, way);
  sketch.words.push(box);
  if (isBalloon) {
    sketch.line('leader', tip, elbow);
    sketch.circle('leader', tip, 0.6, true);
    sketch.circle('leader', step(elbow, way, BALLOON), BALLOON);
    sketch.write(lines[0], step(elbow, way, BALLOON), { size: TEXT * 1.25 });
    return;
  }
  sketch.line('leader', tip, elbow, [elbow[0] + (way[0] > 0 ? 1 : -1) * (SHOULDER - 0.5), elbow[1]]);
  sketch.arrow('leader', tip, way);
  for (const [i, line] of lines.entries()) {
    const y = box.top + (i + 0.5) * LEADING;
    if (way[0] > 0) sketch.write(line, [box.left + 0.5, y], { anchor: 'start' });
    else sketch.write(line, [box.right - 0.5, y], { anchor: 'end' });
  }
}
