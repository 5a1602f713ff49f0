import type { Static } from '@sinclair/typebox';
import type { Point } from '../../../geometry/2d/affine.js';
import type { FillRegion } from '../../../render/2d/exact/span-fill.js';
import { Grid } from '../grid.js';
import type { SeedInput } from '../inputs.js';

export const MAZE = [
  '############',
  '#....#.....#',
  '#.##.#.###.#',
  '#.#..#...#.#',
  '#.#.####.#.#',
  '#........#.#',
  '############',
];

/** The cells that a fill may spread over, and those that it has filled, in order. */
export class GridRegion implements FillRegion {
  readonly pixels: Point[] = [];
  reads = 0;
  private readonly grid: Grid;
  private readonly filled = new Set<number>();
  private readonly seedValue: string;

  /** It spreads over the cells that are like the seed's, or with a boundary over all that are not set. */
  constructor(
    { grid, seed }: Static<typeof SeedInput>,
    private readonly hasBoundary = false,
  ) {
    this.grid = new Grid(grid);
    const [x, y] = this.grid.checked(seed, '/seed');
    this.seedValue = grid[y][x];
  }

  isOpen(x: number, y: number): boolean {
    if (!this.grid.holds(x, y)) return false;
    this.reads++;
    return (
      !this.filled.has(y * this.grid.width + x) &&
      (this.hasBoundary ? !this.grid.isSet(x, y) : this.grid.rows[y][x] === this.seedValue)
    );
  }

  fill(y: number, firstX: number, lastX: number): void {
    for (let x = firstX; x <= lastX; x++) {
      this.filled.add(y * this.grid.width + x);
      this.pixels.push([x, y]);
    }
  }
}

/** The top of a stack is enough to follow, and all of it would make the table grow as a square. */
export const topOf = <T>(stack: readonly T[]): { depth: number; stack: T[] } => ({
  depth: stack.length,
  stack: stack.slice(-16),
});
