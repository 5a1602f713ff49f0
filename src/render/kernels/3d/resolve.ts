// From samples to pixels in the usual case: one pass and a box filter. Each pixel takes the quickest way that suits it.
import { scale } from '../lanes';
import type { Surface } from '../surface';
import { colorOfWords, facetColors, facetWords, VARIES } from './facets';
import { middleX, middleY, queuePixel } from './pixel';
import { instanceAt, stage } from './records';
import { resolveGround, resolveRun, runAt } from './runs';
import { headOf, pixelAt, rowEnd, rowStart, tile } from './samples';
import { isPlain } from './shading/surface';
import { finishPixels } from './shading-queue';
import { encodeSums, FULL_WORD } from './srgb';
import { writePixel } from './write';

/** In so narrow a strip, the texels and vertices of one row are still in the cache for the next. */
const STRIP_WIDTH = 32;

/** Resolves pixels for as long as they see only facets of one colour, and gives the one at which it stopped. */
function resolveFacets(start: usize, stop: usize, firstTarget: usize): usize {
  let pixel = start;
  for (let target = firstTarget; pixel < stop && !headOf(pixel); pixel += 32, target += 4) {
    if (!v128.any_true(v128.load(pixel, 16))) continue;
    const a = facetWords(load<i32>(pixel, 16));
    const b = facetWords(load<i32>(pixel, 20));
    const c = facetWords(load<i32>(pixel, 24));
    const d = facetWords(load<i32>(pixel, 28));
    const sums = a + b + c + d;
    if (u32(sums >>> 48) === FULL_WORD * 4) store<u32>(target, encodeSums(sums));
    else if (a === VARIES || b === VARIES || c === VARIES || d === VARIES) break;
    else writePixel(target, scale(colorOfWords(sums), 0.25));
  }
  return pixel;
}

function resolveStrip(surface: usize, left: i32, top: i32, from: i32, to: i32): void {
  for (let y = 0; y < tile.height; y++) {
    const targetRow = changetype<Surface>(surface).at(left, top + y);
    const row = pixelAt(0, y);
    for (
      let pixel = max(rowStart(y), pixelAt(from, y)), stop = min(rowEnd(y), pixelAt(to, y));
      pixel < stop;
      pixel += 32
    ) {
      if (facetColors.hasEvenFacets) pixel = resolveFacets(pixel, stop, targetRow + ((pixel - row) >> 3));
      if (pixel === stop) break;
      const x = i32(pixel - row) >> 5;
      const target = targetRow + (x << 2);
      const run = !facetColors.hasEvenFacets ? 0 : runAt(pixel, stop);
      if (run) {
        resolveRun(load<i32>(pixel, 16), middleX(x, 15), middleY(y, 15), run, target);
        pixel += (run - 1) << 5;
        continue;
      }
      const ground = headOf(pixel) ? resolveGround(pixel, stop, middleX(x, 15), middleY(y, 15), target) : 0;
      if (ground) pixel += (ground - 1) << 5;
      else if (headOf(pixel) || v128.any_true(v128.load(pixel, 16))) queuePixel(pixel, x, y, target);
    }
  }
}

/** Writes straight into the surface, with the tile's corner at (left, top). */
export function resolveTile(surface: usize, left: i32, top: i32): void {
  let width = tile.width;
  for (let index = 0; index < stage.instanceCount; index++)
    if (!isPlain(instanceAt(index)) && !instanceAt(index).isHelper) width = STRIP_WIDTH;
  for (let x = 0; x < tile.width; x += width) resolveStrip(surface, left, top, x, x + width);
  finishPixels();
}
