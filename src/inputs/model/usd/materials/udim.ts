// A UDIM texture is an image for each unit square of the coordinates, numbered from 1001 in rows of ten.
import { cached } from '../../../../base/cached.js';
import type { Affine } from '../../../../geometry/2d/affine.js';
import type { Surface } from '../../scene-graph/surface.js';

export const UDIM = /<UDIM>/i;
export const FIRST_TILE = 1001;
const [COLUMNS, ROWS] = [10, 10];

/** From the coordinates of the mesh to those of one tile's image. */
export function tileShift(tile: number): Affine {
  const index = tile - FIRST_TILE;
  return [1, 0, 0, 1, -(index % COLUMNS), -Math.floor(index / COLUMNS)];
}

const cell = (coordinate: number, count: number): number =>
  coordinate > 0 ? Math.min(count - 1, Math.floor(coordinate)) : 0;

/**
 * Splits each material that has a transform by the tile in which the middle of a face lies, so that only the tiles in
 * use are read, each at its own size. `parts` has the old material and the tile of each new one.
 */
export function splitByTile(
  { faceSizes, faceMaterials, uvs }: Surface,
  transforms: (Affine | undefined)[],
): { faceMaterials: Uint32Array; parts: [material: number, tile: number][] } {
  const parts: [number, number][] = [];
  const places = new Map<number, number>();
  const split = new Uint32Array(faceSizes.length);
  for (let face = 0, corner = 0; face < faceSizes.length; face++) {
    const material = faceMaterials?.[face] ?? 0;
    const transform = transforms[material];
    let [u, v] = [0, 0];
    for (const end = corner + faceSizes[face]; uvs && corner < Math.min(end, uvs.indices.length); corner++) {
      u += uvs.values[uvs.indices[corner] * uvs.size] / faceSizes[face];
      v += uvs.values[uvs.indices[corner] * uvs.size + 1] / faceSizes[face];
    }
    const [a, b, c, d, e, f] = transform ?? [0, 0, 0, 0, 0, 0];
    const index = cell(a * u + c * v + e, COLUMNS) + cell(b * u + d * v + f, ROWS) * COLUMNS;
    split[face] = cached(
      places,
      material * COLUMNS * ROWS + index,
      () => parts.push([material, FIRST_TILE + index]) - 1,
    );
  }
  return { faceMaterials: split, parts };
}
