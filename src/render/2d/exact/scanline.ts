import type { Box } from '../../../geometry/2d/box.js';
import type { Polygons } from '../../../geometry/2d/polygons.js';

export interface ScanEdge {
  /** Its place in the polygon, from 0: edge i leaves point i. */
  index: number;
  xLow: number;
  yLow: number;
  xHigh: number;
  yHigh: number;
  winding: number;
  /** Where it crosses the current row. */
  x: number;
}

export interface ScanOptions {
  isEvenOdd: boolean;
  /** Where a pixel's sample lies: 0.5 for its centre, 0 for the lattice point of the textbooks. */
  sampleOffset: number;
  box: Box;
  onRow?: (y: number, active: readonly ScanEdge[]) => void;
}

/** The edges that are not horizontal, by their lower y. */
function edgeTable({ points, ends }: Polygons, offset: number): ScanEdge[] {
  const edges: ScanEdge[] = [];
  let start = 0;
  for (const end of ends) {
    for (let index = start; index < end; index++) {
      const next = index + 1 < end ? index + 1 : start;
      const winding = Math.sign(points[next * 2 + 1] - points[index * 2 + 1]);
      const [low, high] = winding > 0 ? [index * 2, next * 2] : [next * 2, index * 2];
      const [yLow, yHigh] = [points[low + 1] - offset, points[high + 1] - offset];
      if (Math.ceil(yLow) < yHigh) {
        edges.push({ index, xLow: points[low] - offset, yLow, xHigh: points[high] - offset, yHigh, winding, x: 0 });
      }
    }
    start = end;
  }
  return edges.sort((a, b) => a.yLow - b.yLow);
}

/**
 * Scan-line fill with an active edge list. An edge is active for yLow <= y < yHigh, and a span runs from ceil(xLeft)
 * to ceil(xRight) - 1: the top-left rule, by which neighbours share no pixel and leave no gap.
 */
export function scanPolygons(
  polygons: Polygons,
  options: ScanOptions,
  emit: (y: number, firstX: number, lastX: number) => void,
): void {
  const { isEvenOdd, box, onRow } = options;
  const waiting = edgeTable(polygons, options.sampleOffset);
  let active: ScanEdge[] = [];
  let next = 0;
  for (let y = box.top; next < waiting.length || active.length; y++) {
    if (!active.length) y = Math.max(y, Math.ceil(waiting[next].yLow)) + 0;
    if (y >= box.bottom) return;
    while (next < waiting.length && waiting[next].yLow <= y) active.push(waiting[next++]);
    active = active.filter((edge) => y < edge.yHigh);
    // Evaluated afresh, not stepped: a running sum drifts, and would put a crossing on the wrong side of a sample.
    for (const edge of active)
      edge.x = edge.xLow + ((y - edge.yLow) * (edge.xHigh - edge.xLow)) / (edge.yHigh - edge.yLow);
    active.sort((a, b) => a.x - b.x);
    onRow?.(y, active);
    let winding = 0;
    let left = 0;
    for (const edge of active) {
      if (winding === 0) left = edge.x;
      winding = isEvenOdd ? winding ^ 1 : winding + edge.winding;
      const firstX = Math.max(Math.ceil(left), box.left) + 0;
      const lastX = Math.min(Math.ceil(edge.x), box.right) - 1;
      if (winding === 0 && firstX <= lastX) emit(y, firstX, lastX);
    }
  }
}
