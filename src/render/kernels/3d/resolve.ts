// From samples to pixels in the usual case: one pass and a box filter. Each pixel takes the quickest way that suits it.
import { add, first, scale } from '../lanes';
import type { Surface } from '../surface';
import { rememberRow, slotColor, slotMismatch } from './facets';
import { middleX, middleY, queuePixel, tracedSamples } from './pixel';
import { resolveRun, runAt } from './runs';
import { fragmentHeads, headOf, pixelAt, tileHeight, tileWidth } from './samples';
import { finishPixels } from './shading-queue';
import { writePixel } from './write';

// @inline
function meanOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return scale(add(add(a, b), add(c, d)), 0.25);
}

/** Resolves pixels for as long as they see only remembered facets, and gives the one at which it stopped. */
function resolveFacets(start: usize, stop: usize, row: usize, targetRow: usize): usize {
  let pixel = start;
  for (; pixel < stop; pixel += 32) {
    const a = load<i32>(pixel, 16);
    const b = load<i32>(pixel, 20);
    const c = load<i32>(pixel, 24);
    const d = load<i32>(pixel, 28);
    if (headOf(pixel)) break;
    if (!(a | b | c | d)) continue;
    const color = meanOf(slotColor(a), slotColor(b), slotColor(c), slotColor(d));
    if (slotMismatch(a) | slotMismatch(b) | slotMismatch(c) | slotMismatch(d) | i32(first(color) < 0)) break;
    writePixel(targetRow + ((pixel - row) >> 3), color);
  }
  return pixel;
}

// @inline
function areFourEmpty(pixel: usize): bool {
  return !v128.any_true(
    v128.or(v128.or(v128.load(pixel, 16), v128.load(pixel, 48)), v128.or(v128.load(pixel, 80), v128.load(pixel, 112))),
  );
}

/** Writes straight into the surface, with the tile's corner at (left, top). */
export function resolveTile(surface: usize, left: i32, top: i32): void {
  for (let y = 0; y < tileHeight; y++) {
    const targetRow = changetype<Surface>(surface).at(left, top + y);
    const row = pixelAt(0, y);
    let start = row;
    let stop = pixelAt(tileWidth, y);
    while (!fragmentHeads && start + 128 <= stop && areFourEmpty(start)) start += 128;
    while (!fragmentHeads && start + 128 <= stop && areFourEmpty(stop - 128)) stop -= 128;
    if (!tracedSamples) rememberRow(start, stop);
    for (let pixel = start; pixel < stop; pixel += 32) {
      if (!tracedSamples) pixel = resolveFacets(pixel, stop, row, targetRow);
      if (pixel === stop) break;
      const x = i32(pixel - row) >> 5;
      const target = targetRow + (x << 2);
      const run = tracedSamples ? 0 : runAt(pixel, stop);
      if (run) {
        resolveRun(load<i32>(pixel, 16), middleX(x, 15), middleY(y, 15), run, target);
        pixel += (run - 1) << 5;
      } else if (headOf(pixel) || v128.any_true(v128.load(pixel, 16))) queuePixel(pixel, x, y, target);
    }
  }
  finishPixels();
}
