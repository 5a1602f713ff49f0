import type { Affine } from '../../geometry/2d/affine.js';

const LARGEST_TILE = 4096;

/** The pixels across and down a tile, so that it is drawn at the size at which it will be seen. */
export function tileSize(width: number, height: number, [a, b, c, d]: Affine): [number, number] {
  const pixels = (length: number): number => Math.min(LARGEST_TILE, Math.max(1, Math.ceil(length - 1e-6)));
  return [pixels(width * Math.hypot(a, b)), pixels(height * Math.hypot(c, d))];
}
