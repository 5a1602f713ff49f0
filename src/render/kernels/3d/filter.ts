// From samples to pixels in several passes, or through a filter that reaches the neighbouring pixels.
import { saturate } from '../lanes';
import type { Surface } from '../surface';
import { queuePixel } from './pixel';
import { headOf, pixelAt, tile } from './samples';
import { finishPixels, setFilter } from './shading-queue';
import { writePixel } from './write';

/** Adds the tile's samples to `sums`, a vector for each pixel of the tile and of a border of one around it. */
export function accumulateTile(sums: usize, weights: usize): void {
  const stride = (tile.width + 2) << 4;
  setFilter(weights, stride);
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) {
      const pixel = pixelAt(x, y);
      if (v128.any_true(v128.load(pixel, 16)) || headOf(pixel)) queuePixel(pixel, x, y, sums + y * stride + (x << 4));
    }
  }
  finishPixels();
  setFilter(0, 0);
}

/** Writes the sums out, but for `apron` pixels around the tile that were drawn only for the filter's sake. */
export function writeSums(sums: usize, surface: usize, left: i32, top: i32, apron: i32): void {
  for (let y = apron; y < tile.height - apron; y++) {
    for (let x = apron; x < tile.width - apron; x++) {
      writePixel(
        changetype<Surface>(surface).at(left + x, top + y),
        saturate(v128.load(sums + (((y + 1) * (tile.width + 2) + x + 1) << 4))),
      );
    }
  }
}
