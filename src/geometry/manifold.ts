// Booleans of solids and of outlines, which Manifold and the Clipper2 inside it do robustly. It is loaded at first use.
import type { CrossSection, ManifoldToplevel } from 'manifold-3d';
import type { Point } from './2d/affine.js';
import { boxAround } from './2d/box.js';

/** Marks an object of the library's to be freed when the work ends. */
export type Keep = <T extends { delete(): void }>(object: T) => T;

/** Its memory grows by tens of kilobytes with each use, though all that we hold is freed. A new one takes about 15 ms. */
const USES_OF_AN_INSTANCE = 50;

let loaded: Promise<ManifoldToplevel> | undefined;
let uses = 0;

export async function withManifold<T>(work: (library: ManifoldToplevel, keep: Keep) => T): Promise<T> {
  if (uses++ % USES_OF_AN_INSTANCE === 0) loaded = undefined;
  loaded ??= import('manifold-3d').then(async ({ default: load }) => {
    const library = await load();
    library.setup();
    return library;
  });
  const library = await loaded;
  const kept: { delete(): void }[] = [];
  try {
    return work(library, (object) => {
      kept.push(object);
      return object;
    });
  } catch (error) {
    // An instance that has trapped cannot be trusted with the next request.
    if (error instanceof WebAssembly.RuntimeError) [loaded, kept.length] = [undefined, 0];
    throw error;
  } finally {
    for (const object of kept) object.delete();
  }
}

/** Clipper2 works on a grid, so outlines are brought to a size that suits it, by a power of two that changes no digits. */
export function gridFor(contours: readonly (readonly Point[])[]): {
  toGrid(contours: readonly (readonly Point[])[]): [number, number][][];
  fromGrid(section: CrossSection): Point[][];
} {
  const { left, top, right, bottom } = boxAround(contours.flat());
  const size = Math.max(right - left, bottom - top);
  const scale = size > 0 ? 2 ** Math.min(900, Math.ceil(Math.log2(2 ** 16 / size))) : 1;
  return {
    toGrid: (list) => list.map((contour) => contour.map(([x, y]) => [(x - left) * scale, (y - top) * scale])),
    fromGrid: (section) =>
      section.toPolygons().map((contour) => contour.map(([x, y]): Point => [x / scale + left, y / scale + top])),
  };
}

/** An area of the plane. With y up, outlines run counter-clockwise and holes clockwise. */
export interface Region {
  contours: Point[][];
  /** Three indices into the contours' points, taken in order, for each triangle. */
  triangles: number[];
}

/** What the contours enclose, however they wind, nest or cross. */
export function regionOf(outlines: Point[][], rule: 'EvenOdd' | 'NonZero'): Promise<Region> {
  const usable = outlines.filter((contour) => contour.length > 2);
  return withManifold(({ CrossSection, triangulate }, keep) => {
    if (!usable.length) return { contours: [], triangles: [] };
    const grid = gridFor(usable);
    const section = keep(new CrossSection(grid.toGrid(usable), rule));
    return {
      contours: grid.fromGrid(section),
      triangles: section.isEmpty() ? [] : triangulate(section.toPolygons()).flat(),
    };
  });
}
