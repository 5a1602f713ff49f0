// Finds each label a place on or beside its orthogonal edge, where it hides the least.
import { type Box, boxAround, boxAt, inflate, NOWHERE, union } from '../../../geometry/2d/box.js';
import type { Drawn } from '../xdot.js';
import { moved, type XY } from '../xdot-operations.js';
import { middleOf } from './outline.js';

/** Something that a label should not cover, and how much that matters. */
export interface Obstacle {
  box: Box;
  weight: number;
}

/** In pixels: between the places that are tried, and between a label and a line beside it. */
const [STEP, GAP] = [5, 2];
const MOST_STEPS = 60;
const [BESIDE, OFF_MIDDLE, OVERHANG] = [0.6, 0.5, 0.8];
const [LABEL_WEIGHT, OWN_WEIGHT] = [40, 1.5];

export function textBoxOf({ _ldraw_: operations = [] }: Drawn): Box {
  let [box, size] = [NOWHERE, 0];
  for (const operation of operations) {
    if (operation.op === 'F') size = operation.size;
    if (operation.op !== 'T') continue;
    const { at, align, width } = operation;
    box = union(box, boxAt(at[0] - (width * (align + 1)) / 2, at[1] - 0.9 * size, width, 1.2 * size));
  }
  return box;
}

export const runsOf = (corners: XY[]): Box[] => corners.slice(1).map((corner, i) => boxAround([corners[i], corner]));

const meet = (a: Box, b: Box): boolean => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Moves the edge's label, and adds it to the obstacles. `line` stops short of the arrowheads, and `own` are its runs. */
export function placeLabel(edge: Drawn, line: XY[], obstacles: Obstacle[], own: Obstacle[]): void {
  const text = textBoxOf(edge);
  if (text === NOWHERE) return;
  const size = [text.right - text.left, text.bottom - text.top];
  const runs = runsOf(line);
  const lengths = runs.map((run) => run.right - run.left + run.bottom - run.top);
  const total = lengths.reduce((sum, length) => sum + length, 0) || 1;
  let best = { cost: Infinity, box: text };
  let before = 0;
  for (const [i, length] of lengths.entries()) {
    const [from, to] = [line[i], line[i + 1]];
    const axis = from[1] === to[1] ? 0 : 1;
    const reach = inflate(runs[i], Math.max(...size) + GAP);
    const ownRuns = own.filter((_, k) => k !== i).map(({ box }) => ({ box, weight: OWN_WEIGHT }));
    const near = [...obstacles.filter((other) => meet(other.box, reach) && !own.includes(other)), ...ownRuns];
    const steps = 2 * Math.min(MOST_STEPS / 2, Math.ceil(length / STEP / 2) || 1);
    for (let step = 0; step <= steps; step++) {
      const along = (length * step) / steps;
      const overhang = Math.max(0, size[axis] / 2 + STEP - Math.min(along, length - along)) / STEP;
      for (const side of [0, -1, 1]) {
        const corner = from.map((start, k) => start + ((to[k] - start) * step) / steps - size[k] / 2);
        corner[1 - axis] += side * (size[1 - axis] / 2 + GAP);
        const box = boxAt(corner[0], corner[1], size[0], size[1]);
        let cost = OFF_MIDDLE * Math.abs((before + along) / total - 0.5) + (side ? BESIDE : 0) + OVERHANG * overhang;
        for (const obstacle of near) if (cost < best.cost && meet(box, obstacle.box)) cost += obstacle.weight;
        if (cost < best.cost) best = { cost, box };
      }
    }
    before += length;
  }
  const [dx, dy] = [0, 1].map((axis) => middleOf(best.box, axis) - middleOf(text, axis));
  edge._ldraw_ = moved(edge._ldraw_, ([x, y]) => [x + dx, y + dy]);
  obstacles.push({ box: best.box, weight: LABEL_WEIGHT });
}
