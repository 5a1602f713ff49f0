// Lines that lie along one another are drawn once, or their dashes would fill each other's gaps.
import { cached } from '../../../base/cached.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, clipRange, inflate } from '../../../geometry/2d/box.js';
import type { Piece } from './chains.js';

export type Range = [number, number];

/** Bounds the work where very many lines crowd into a few pixels. */
const MOST_IN_A_CELL = 48;
/** The sine of the angle within which two lines may be one. */
const PARALLEL = 0.1;

/** In order and apart. Gaps up to `gap` are closed. */
export function unionOf(ranges: Range[], gap: number): Range[] {
  const joined: Range[] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1] + gap) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/** What is left of a range beside others, which are in order and apart. Scraps up to `scrap` are dropped. */
export function without([start, end]: Range, taken: Range[], scrap: number): Range[] {
  const left: Range[] = [];
  let reached = start;
  for (const [from, to] of taken) {
    if (to <= start || from >= end) continue;
    if (from - reached > scrap) left.push([reached, from]);
    reached = to;
  }
  return reached === start || end - reached > scrap ? [...left, [reached, end]] : left;
}

const lengthOf = ({ from, to }: Piece): number => Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2);

/** The straight lines that have been drawn, in a grid. */
export class DrawnLines {
  private readonly cells = new Map<number, Piece[]>();
  private readonly side: number;
  private readonly box: Box;

  constructor(box: Box, count: number) {
    this.box = inflate(box, 1);
    this.side = Math.max(2, Math.max(box.right - box.left, box.bottom - box.top) / Math.min(256, Math.sqrt(count + 1)));
  }

  add(line: Piece): void {
    this.forCells(line, 0, (key) => {
      const cell = cached(this.cells, key, () => []);
      if (cell.length < MOST_IN_A_CELL) cell.push(line);
    });
  }

  /** Draws, and returns, the parts of these lines that are not within `tolerance` of one that is drawn. */
  addNew(lines: Piece[], tolerance: number): Piece[] {
    return lines
      .toSorted((a, b) => lengthOf(b) - lengthOf(a))
      .flatMap((line) => {
        const parts = this.newPartsOf(line, tolerance);
        for (const part of parts) this.add(part);
        return parts;
      });
  }

  private newPartsOf(line: Piece, tolerance: number): Piece[] {
    const [{ from, to }, length] = [line, lengthOf(line)];
    const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    const taken: Range[] = [];
    this.forCells(line, tolerance, (key) => {
      for (const { from: a, to: b } of this.cells.get(key) ?? []) {
        const start = (a[0] - from[0]) * dx + (a[1] - from[1]) * dy;
        const run = (b[0] - a[0]) * dx + (b[1] - a[1]) * dy;
        const low = Math.max(0, Math.min(start, start + run));
        const high = Math.min(length, Math.max(start, start + run));
        if (!(high - low > Math.min(tolerance, length / 2, Math.abs(run) / 2))) continue;
        const offset = (a[1] - from[1]) * dx - (a[0] - from[0]) * dy;
        const slope = ((b[1] - a[1]) * dx - (b[0] - a[0]) * dy) / run;
        const stray = Math.max(Math.abs(offset + (low - start) * slope), Math.abs(offset + (high - start) * slope));
        if (Math.abs(slope) < PARALLEL && stray <= tolerance) taken.push([low, high]);
      }
    });
    if (!taken.length) return [line];
    const at = (along: number): Point => [from[0] + dx * along, from[1] + dy * along];
    return without([0, length], unionOf(taken, tolerance), tolerance).map(([a, b]) => ({ from: at(a), to: at(b) }));
  }

  private forCells({ from, to }: Piece, margin: number, visit: (key: number) => void): void {
    const [dx, dy, side] = [to[0] - from[0], to[1] - from[1], this.side];
    const range = clipRange(this.box, from[0], from[1], dx, dy);
    if (!range) return;
    const [top, bottom] = range.map((t) => from[1] + dy * t).sort((a, b) => a - b);
    for (let row = Math.floor((top - margin) / side); row * side <= bottom + margin; row++) {
      const xAt = (y: number, flat: number): number =>
        from[0] + dx * (dy ? Math.max(range[0], Math.min(range[1], (y - from[1]) / dy)) : flat);
      const [a, b] = [xAt(row * side - margin, range[0]), xAt((row + 1) * side + margin, range[1])];
      for (
        let column = Math.floor((Math.min(a, b) - margin) / side);
        column * side <= Math.max(a, b) + margin;
        column++
      )
        visit(row * 4096 + column);
    }
  }
}
