// Warnock's area subdivision: an area is divided in four until what shows in it is simple, or it is one pixel.
import type { Box } from '../../../geometry/2d/box.js';
import { depthOver, type Facet, isNearerAt, type Linear, rangeOf, SAME_DEPTH, sidesOf, valueAt } from './facet.js';
import type { SampleGrid } from './sample-grid.js';

interface Polygon {
  facet: Facet;
  sides: Linear[];
}

/** Sees each area, with what may show in it and the nearest polygon that surrounds it. */
type OnArea = (area: Box, facets: Facet[], cover: Facet | undefined) => void;

function relation({ facet, sides }: Polygon, area: Box, corners: number[]): 'disjoint' | 'surrounds' | 'meets' {
  if (facet.right <= area.left || facet.left >= area.right || facet.bottom <= area.top || facet.top >= area.bottom)
    return 'disjoint';
  let surrounds = true;
  for (const side of sides) {
    const [least, most] = rangeOf(side, corners);
    if (most <= 0) return 'disjoint';
    surrounds &&= least >= 0;
  }
  return surrounds ? 'surrounds' : 'meets';
}

function decidePixel(polygons: Polygon[], x: number, y: number, grid: SampleGrid): void {
  for (const [lane, [dx, dy]] of grid.offsets.entries()) {
    let nearest: Facet | undefined;
    for (const { facet, sides } of polygons) {
      const isNearer = !nearest || isNearerAt(facet, nearest, x + dx, y + dy);
      if (isNearer && sides.every((side) => valueAt(side, x + dx, y + dy) >= 0)) nearest = facet;
    }
    if (nearest) grid.fillRun(nearest, lane, y, x, x);
  }
}

function subdivide(candidates: Polygon[], area: Box, grid: SampleGrid, onArea?: OnArea): void {
  const { left, top, right, bottom } = area;
  if (left === right || top === bottom) return;
  const corners = [left, top, right, top, right, bottom, left, bottom];
  let cover: Facet | undefined;
  const meeting = candidates.filter((polygon) => {
    const found = relation(polygon, area, corners);
    if (found === 'surrounds' && (!cover || isNearerAt(polygon.facet, cover, left, top))) cover = polygon.facet;
    return found !== 'disjoint';
  });
  // Whatever lies behind a surrounding polygon at all four corners cannot show.
  const polygons = meeting.filter(
    ({ facet }) =>
      !cover ||
      facet === cover ||
      rangeOf(depthOver(facet, cover), corners)[1] > (facet.id < cover.id ? -SAME_DEPTH : SAME_DEPTH),
  );
  onArea?.(
    area,
    polygons.map(({ facet }) => facet),
    cover,
  );
  if (polygons.length === 1) grid.paint(polygons[0].facet, area);
  else if (polygons.length > 1 && right - left === 1 && bottom - top === 1) decidePixel(polygons, left, top, grid);
  else if (polygons.length > 1) {
    const [x, y] = [(left + right) >> 1, (top + bottom) >> 1];
    subdivide(polygons, { left, top, right: x, bottom: y }, grid, onArea);
    subdivide(polygons, { left: x, top, right, bottom: y }, grid, onArea);
    subdivide(polygons, { left, top: y, right: x, bottom }, grid, onArea);
    subdivide(polygons, { left: x, top: y, right, bottom }, grid, onArea);
  }
}

export function drawByWarnock(facets: Facet[], grid: SampleGrid, onArea?: OnArea): void {
  subdivide(
    facets.map((facet) => ({ facet, sides: sidesOf(facet) })),
    grid.box,
    grid,
    onArea,
  );
}
