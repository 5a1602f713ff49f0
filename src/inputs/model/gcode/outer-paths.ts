// Most of a large print is infill, sealed inside its walls. The print is laid in a grid of cells, the air around it is
// flooded, and only the lines near that air are kept. This needs no comments from the slicer, and spares open infill.
import type { Budget } from '../../../base/limits.js';
import { type Bounds, sizeOf } from '../../../geometry/3d/bounds.js';
import type { Toolpath, Toolpaths } from './toolpaths.js';

const [EMPTY, PLASTIC, AIR, NEAR_AIR] = [0, 1, 2, 3];
const MOST_CELLS = 6e6;
const MOST_CELLS_A_SIDE = 1024;
/** Empty cells around the print, so that the air is all one. */
const MARGIN = 2;

class Grid {
  readonly cells: Uint8Array;
  /** From a cell to the next along x, y and z. */
  readonly strides: number[];

  constructor(
    private readonly points: Float32Array,
    private readonly bounds: Bounds,
    private readonly side: number,
    budget: Budget,
  ) {
    const [x, y, z] = sizeOf(bounds).map((size) => Math.floor(size / side) + 1 + 2 * MARGIN);
    budget.reserve(x * y * z * 5, 'finding the outside of a print');
    this.cells = new Uint8Array(x * y * z);
    this.strides = [1, x, x * y];
  }

  /** Visits the cells along the segment that ends at `point`, until `visit` returns true. */
  some(point: number, visit: (cell: number) => boolean): boolean {
    const { points, side, strides } = this;
    const { min } = this.bounds;
    const at = point * 3;
    const x = (points[at] - min[0]) / side + MARGIN;
    const y = (points[at + 1] - min[1]) / side + MARGIN;
    const z = (points[at + 2] - min[2]) / side + MARGIN;
    const dx = (points[at - 3] - points[at]) / side;
    const dy = (points[at - 2] - points[at + 1]) / side;
    const dz = (points[at - 1] - points[at + 2]) / side;
    const steps = Math.floor(Math.max(Math.abs(dx), Math.abs(dy), Math.abs(dz))) + 1;
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      if (visit(((x + dx * t) | 0) + ((y + dy * t) | 0) * strides[1] + ((z + dz * t) | 0) * strides[2])) return true;
    }
    return false;
  }

  /** Fills the outside with air, and marks the plastic that it touches. Rows wrap round only from margin to margin. */
  flood(): void {
    const { cells } = this;
    const steps = Int32Array.from(this.strides.flatMap((stride) => [stride, -stride]));
    const queue = new Int32Array(cells.length);
    cells[0] = AIR;
    for (let head = 0, tail = 1; head < tail; head++) {
      for (let k = 0; k < 6; k++) {
        const next = queue[head] + steps[k];
        if (next < 0 || next >= cells.length) continue;
        if (cells[next] === PLASTIC) cells[next] = NEAR_AIR;
        else if (cells[next] === EMPTY) {
          cells[next] = AIR;
          queue[tail++] = next;
        }
      }
    }
  }

  /** A wall may only graze the cell that the air touches, so the cells beside that one count too. */
  isExposed(cell: number): boolean {
    const { cells, strides } = this;
    if (cells[cell] === NEAR_AIR) return true;
    for (let k = 0; k < 3; k++) {
      if (cells[cell + strides[k]] === NEAR_AIR || cells[cell - strides[k]] === NEAR_AIR) return true;
    }
    return false;
  }
}

/** The stretches of the paths that can be seen from outside. */
export function outerPaths({ points, paths }: Toolpaths, bounds: Bounds, budget: Budget): Toolpath[] {
  const [x, y, z] = sizeOf(bounds);
  // Cells wider than the lines leave no gaps between them for the air.
  const usualWidth = paths.reduce((sum, { width }) => sum + width, 0) / paths.length;
  const side = Math.max(usualWidth * 1.2, Math.cbrt((x * y * z) / MOST_CELLS), Math.max(x, y, z) / MOST_CELLS_A_SIDE);
  const grid = new Grid(points, bounds, side, budget);
  const fill = (cell: number): boolean => {
    grid.cells[cell] = PLASTIC;
    return false;
  };
  for (const { start, end } of paths) for (let point = start + 1; point < end; point++) grid.some(point, fill);
  grid.flood();

  const isExposed = (cell: number): boolean => grid.isExposed(cell);
  const outer: Toolpath[] = [];
  for (const path of paths) {
    let stretch: Toolpath | undefined;
    for (let point = path.start + 1; point < path.end; point++) {
      if (!grid.some(point, isExposed)) stretch = undefined;
      else if (stretch) stretch.end = point + 1;
      else {
        stretch = { ...path, start: point - 1, end: point + 1 };
        outer.push(stretch);
      }
    }
  }
  return outer;
}
