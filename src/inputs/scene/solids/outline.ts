import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Path, VALUES_OF, Verb } from '../../../geometry/2d/path.js';
import { parsePath } from '../../../geometry/2d/path-syntax.js';
import { contoursOf } from '../../../geometry/2d/polygons.js';
import { gridFor, type Region, regionOf, withManifold } from '../../../geometry/manifold.js';

/** Curves stray by this share of the outline's size. */
const TOLERANCE = 2e-4;
/** In radians. It keeps small holes round. */
const WIDEST_STEP = 0.3;

/** The vertices of an arc are put exactly on it, so that a drawing of the solid gives the radius that was asked for. */
function withChords({ verbs, values }: Path, tolerance: number): Path {
  const path = new Path();
  let at = 0;
  for (const verb of verbs) {
    const own = values.slice(at, at + VALUES_OF[verb]);
    at += own.length;
    if (verb !== Verb.Arc) {
      path.verbs.push(verb);
      path.values.push(...own);
      continue;
    }
    const [cx, cy, ux, uy, vx, vy, start, sweep, x, y] = own;
    const radius = Math.max(Math.hypot(ux, uy), Math.hypot(vx, vy));
    const step = Math.min(WIDEST_STEP, Math.sqrt((8 * tolerance) / radius));
    // A whole number to each quarter turn puts vertices at the extremes of a round end.
    const count = Math.ceil(Math.abs(sweep) / (Math.PI / 2 / Math.ceil(Math.PI / 2 / step)) - 1e-6);
    for (let i = 1; i < count; i++) {
      const [cos, sin] = [Math.cos(start + (sweep * i) / count), Math.sin(start + (sweep * i) / count)];
      path.lineTo(cx + ux * cos + vx * sin, cy + uy * cos + vy * sin);
    }
    path.lineTo(x, y);
  }
  return path;
}

function contoursOfPath(path: Path): Point[][] {
  const { left, top, right, bottom } = path.hull();
  const tolerance = Math.max(right - left, bottom - top) * TOLERANCE || 1;
  return contoursOf(withChords(path, tolerance), tolerance);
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
