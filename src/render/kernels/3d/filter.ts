// From samples to pixels in several passes, or through a filter that reaches the neighbouring pixels.
import { add, saturate, scale } from '../lanes';
import type { Surface } from '../surface';
import { colors, shadeSamples } from './pixel';
import { headOf, pixelAt, tileHeight, tileWidth } from './samples';
import { writePixel } from './write';

/**
 * Adds the tile's samples to `sums`, a vector for each pixel of the tile and of a border of one around it.
 * `weights` holds, for each of the nine pixels around a sample's own, a float for each of the four samples.
 */
export function accumulateTile(sums: usize, weights: usize): void {
  for (let y = 0; y < tileHeight; y++) {
    for (let x = 0; x < tileWidth; x++) {
      const pixel = pixelAt(x, y);
      if (!v128.any_true(v128.load(pixel, 16)) && !headOf(pixel)) continue;
      shadeSamples(pixel, x, y);
      for (let neighbour = 0; neighbour < 9; neighbour++) {
        const shares = weights + (neighbour << 4);
        if (!v128.any_true(v128.load(shares))) continue;
        const at = sums + (((y + neighbour / 3) * (tileWidth + 2) + x + (neighbour % 3)) << 4);
        let sum = v128.load(at);
        for (let lane = 0; lane < 4; lane++)
          sum = add(sum, scale(v128.load(colors + (lane << 4)), load<f32>(shares + (lane << 2))));
        v128.store(at, sum);
      }
    }
  }
}

/** Writes the sums out, but for `apron` pixels around the tile that were drawn only for the filter's sake. */
export function writeSums(sums: usize, surface: usize, left: i32, top: i32, apron: i32): void {
  for (let y = apron; y < tileHeight - apron; y++) {
    for (let x = apron; x < tileWidth - apron; x++) {
      writePixel(
        changetype<Surface>(surface).at(left + x, top + y),
        saturate(v128.load(sums + (((y + 1) * (tileWidth + 2) + x + 1) << 4))),
      );
    }
  }
}
