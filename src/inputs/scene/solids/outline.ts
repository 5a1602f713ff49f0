import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Path } from '../../../geometry/2d/path.js';
import { parsePath } from '../../../geometry/2d/path-syntax.js';
import { contoursOf } from '../../../geometry/2d/polygons.js';
import { gridFor, type Region, regionOf, withManifold } from '../../../geometry/manifold.js';

/** Curves stray by this share of the outline's size. */
const TOLERANCE = 2e-4;

function contoursOfPath(path: Path): Point[][] {
  const { left, top, right, bottom } = path.hull();
  return contoursOf(path, Math.max(right - left, bottom - top) * TOLERANCE || 1);
}

export const contoursOfData = (d: string, pointer: string): Point[][] => contoursOfPath(parsePath(d, pointer));

function withoutHoles(contours: Point[][], holes: Point[][]): Promise<Point[][]> {
  return withManifold(({ CrossSection }, keep) => {
    const grid = gridFor([...contours, ...holes]);
    const areas = [contours, ...holes.map((hole) => [hole])].map((area) =>
      keep(new CrossSection(grid.toGrid(area), 'NonZero')),
    );
    return grid.fromGrid(keep(CrossSection.difference(areas)));
  });
}

/** The area of an object's `points` or `d`, less its `holes`. `other` is the outline that its own kind of field gives. */
export async function outlineOf(
  fields: { points?: Point[]; holes?: Point[][]; d?: string },
  pointer: string,
  otherName: string,
  other: Point[][] | undefined,
): Promise<Region> {
  const { points, d, holes = [] } = fields;
  if ([points, d, other].filter((source) => source !== undefined).length !== 1)
    throw invalid(pointer, `Needs exactly one of points, d and ${otherName}.`);
  // Glyphs may overlap each other, and are united before anything is cut from them.
  const contours = other
    ? (await regionOf(other, 'NonZero')).contours
    : points
      ? [points]
      : contoursOfData(d ?? '', `${pointer}/d`);
  const whole = await regionOf(contours, 'EvenOdd');
  if (!whole.triangles.length)
    throw invalid(`${pointer}/${other ? otherName : points ? 'points' : 'd'}`, 'Encloses no area.');
  if (!holes.length) return whole;
  const region = await regionOf(await withoutHoles(whole.contours, holes), 'EvenOdd');
  if (!region.triangles.length) throw invalid(`${pointer}/holes`, 'Leave nothing of the outline.');
  return region;
}
