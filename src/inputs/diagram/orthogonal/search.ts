// A* over the grid. A state is a point and the heading in which it was reached: 4 * point + heading.
import { type Box, inflate } from '../../../geometry/2d/box.js';
import type { Grid, Range } from './grid.js';
import { Heap } from './heap.js';
import { middleOf, spanOf } from './outline.js';

/** Headings are right, down, left and up, so the lowest bit is the axis. */
export const signOf = (heading: number): number => (heading < 2 ? 1 : -1);

export interface Terminal {
  box: Box;
  /** How far from the box the line must run straight, to carry its arrowhead. */
  straight: number;
  /** The cost of passing its side in this heading, so far from the middle of that side. */
  portCost(heading: number, offset: number): number;
}

/** A terminal's points reach this far beyond its box. */
export const SKIN = 3;
const BEND = 30;
const BEND_UNDER_ARROWHEAD = 1500;
const START = 4;
/** Weights on the distance left. The greater, the quicker the search and the worse its way. */
const GREEDS = [1.05, 2, 8, 64, 1e4];

const holds = (range: Range, column: number, row: number): boolean =>
  column >= range[0][0] && column <= range[0][1] && row >= range[1][0] && row <= range[1][1];

const isIn = (box: Box, x: number, y: number): boolean =>
  x > box.left && x < box.right && y > box.top && y < box.bottom;

export class Search {
  private readonly costs: Float64Array;
  /** The attempt in which each state was reached, negated once it is expanded. */
  private readonly marks: Int32Array;
  private readonly earlierHeadings: Uint8Array;
  private attempt = 0;
  private level = 0;

  constructor(private readonly grid: Grid) {
    const states = 2 * grid.tolls.length;
    this.costs = new Float64Array(states);
    this.marks = new Int32Array(states);
    this.earlierHeadings = new Uint8Array(states);
  }

  /** The states from just inside the tail to just inside the head. Past `effort` states, a worse way will do. */
  route(tail: Terminal, head: Terminal, effort: number): number[] {
    const [across, down] = this.grid.lines.map(({ length }) => length);
    // Where the last edge needed much greed, so will this one, most likely.
    for (this.level = Math.max(0, this.level - 1); ; this.level++) {
      const most = this.level < GREEDS.length - 1 ? effort + 2 * (across + down) : Infinity;
      const states = this.search(tail, head, GREEDS[this.level], most);
      if (states || most === Infinity) return states ?? [];
    }
  }

  /** Costs count from the middle of a node, so that no side is favoured for being nearer. */
  private portCost({ box, portCost }: Terminal, heading: number, across: number): number {
    const axis = heading & 1;
    const offset = across - middleOf(box, 1 - axis);
    return spanOf(box, axis)[1] - middleOf(box, axis) + Math.abs(offset) + portCost(heading, offset);
  }

  private search(tail: Terminal, head: Terminal, greed: number, most: number): number[] | undefined {
    const { grid, costs, marks, earlierHeadings } = this;
    const { columns, tolls, lines } = grid;
    const [xs, ys] = lines;
    const attempt = ++this.attempt;
    const [from, to] = [tail, head].map(({ box }) => grid.rangeOf(inflate(box, SKIN)));
    const [nearTail, nearHead] = [tail, head].map(({ box, straight }) => inflate(box, straight));
    const [goalX, goalY] = [middleOf(head.box, 0), middleOf(head.box, 1)];
    const open = new Heap();
    const reach = (column: number, row: number, heading: number, earlier: number, cost: number): void => {
      const state = 4 * (row * columns + column) + heading;
      if (marks[state] === -attempt || (marks[state] === attempt && costs[state] <= cost)) return;
      marks[state] = attempt;
      costs[state] = cost;
      earlierHeadings[state] = earlier;
      const left = holds(to, column, row) ? 0 : Math.abs(xs[column] - goalX) + Math.abs(ys[row] - goalY);
      open.push(state, cost + greed * left);
    };
    for (let heading = 0; heading < 4; heading++) {
      const axis = heading & 1;
      const side = from[axis][heading < 2 ? 1 : 0];
      for (let i = from[1 - axis][0]; i <= from[1 - axis][1]; i++)
        reach(axis ? i : side, axis ? side : i, heading, START, this.portCost(tail, heading, lines[1 - axis][i]));
    }
    for (let state = open.pop(), spent = 0; state !== undefined && spent < most; state = open.pop()) {
      if (marks[state] !== attempt) continue;
      marks[state] = -attempt;
      spent++;
      const heading = state & 3;
      const column = (state >> 2) % columns;
      const row = ((state >> 2) - column) / columns;
      const isStart = earlierHeadings[state] === START;
      if (!isStart && holds(to, column, row)) return this.statesTo(state);
      const x = xs[column];
      const y = ys[row];
      const bend = isIn(nearTail, x, y) || isIn(nearHead, x, y) ? BEND_UNDER_ARROWHEAD : BEND;
      for (let next = 0; next < 4; next++) {
        if (next === (heading ^ 2) || (isStart && next !== heading)) continue;
        const axis = next & 1;
        const c = axis ? column : column + signOf(next);
        const r = axis ? row + signOf(next) : row;
        if (c < 0 || r < 0 || c >= columns || r >= ys.length) continue;
        const toll = holds(to, c, r) ? this.portCost(head, next, axis ? x : y) : tolls[2 * (r * columns + c) + axis];
        const step = Math.abs(xs[c] - x) + Math.abs(ys[r] - y) + toll + (next === heading ? 0 : bend);
        reach(c, r, next, heading, costs[state] + step);
      }
    }
    return undefined;
  }

  private statesTo(last: number): number[] {
    const states = [last];
    for (let state = last; this.earlierHeadings[state] !== START; states.push(state)) {
      const step = signOf(state & 3) * (state & 1 ? this.grid.columns : 1);
      state = 4 * ((state >> 2) - step) + this.earlierHeadings[state];
    }
    return states.reverse();
  }
}
