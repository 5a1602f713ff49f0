// Scan-line visibility: all the polygons a row at a time, with an active edge table and no depth buffer.
import { type Facet, isNearerAt } from './facet.js';
import type { SampleGrid } from './sample-grid.js';

interface Edge {
  facet: Facet;
  lastRow: number;
  x: number;
  slope: number;
}

/** The edges that start on each row. */
function edgeTable(facets: Facet[], rows: number, offset: number): Edge[][] {
  const table: Edge[][] = Array.from({ length: rows }, () => []);
  for (const facet of facets) {
    const { points } = facet;
    for (let i = 0, from = points.length - 2; i < points.length; from = i, i += 2) {
      const [upper, lower] = points[i + 1] < points[from + 1] ? [i, from] : [from, i];
      const firstRow = Math.max(0, Math.ceil(points[upper + 1] - offset));
      const lastRow = Math.min(rows, Math.ceil(points[lower + 1] - offset)) - 1;
      const slope = (points[lower] - points[upper]) / (points[lower + 1] - points[upper + 1]);
      if (firstRow <= lastRow)
        table[firstRow].push({
          facet,
          lastRow,
          slope,
          x: points[upper] + (firstRow + offset - points[upper + 1]) * slope,
        });
    }
  }
  return table;
}

function nearestAt(inside: Facet[], x: number, y: number): Facet {
  let nearest = inside[0];
  for (let i = 1; i < inside.length; i++) if (isNearerAt(inside[i], nearest, x, y)) nearest = inside[i];
  return nearest;
}

export function drawByScanline(facets: Facet[], grid: SampleGrid): void {
  const { right: width, bottom: height } = grid.box;
  for (const [lane, [dx, dy]] of grid.offsets.entries()) {
    // A facet that is nearest at both ends of a span is nearest all along it. Otherwise two cross there, and it is halved.
    const fillSpan = (inside: Facet[], y: number, first: number, last: number): void => {
      const nearest = nearestAt(inside, first + dx, y + dy);
      if (first === last || nearest === nearestAt(inside, last + dx, y + dy))
        grid.fillRun(nearest, lane, y, first, last);
      else
        for (const [from, to] of [
          [first, (first + last) >> 1],
          [((first + last) >> 1) + 1, last],
        ])
          fillSpan(inside, y, from, to);
    };
    let active: Edge[] = [];
    for (const [y, starting] of edgeTable(facets, height, dy).entries()) {
      active = active
        .filter((edge) => edge.lastRow >= y)
        .concat(starting)
        .sort((a, b) => a.x - b.x);
      const inside: Facet[] = [];
      let start = 0;
      for (const edge of active) {
        const end = Math.min(width, Math.max(0, Math.ceil(edge.x - dx)));
        if (inside.length && end > start) fillSpan(inside, y, start, end - 1);
        start = end;
        const place = inside.indexOf(edge.facet);
        if (place < 0) inside.push(edge.facet);
        else inside.splice(place, 1);
        edge.x += edge.slope;
      }
    }
  }
}
