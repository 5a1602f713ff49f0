import { packPremultiplied } from '../../../base/color.js';
import type { Box } from '../../../geometry/2d/box.js';
import type { Framebuffer } from '../../framebuffer.js';
import type { SeedFill } from '../display-list.js';
import { type FillRegion, smithFill } from './span-fill.js';

function isNear(a: number, b: number, tolerance: number): boolean {
  for (let shift = 0; shift < 32; shift += 8) {
    if (Math.abs(((a >>> shift) & 255) - ((b >>> shift) & 255)) > tolerance) return false;
  }
  return true;
}

/** Emits the spans of a flood or boundary fill, and tells whether there were any. */
export function seedFillSpans(
  item: SeedFill,
  buffer: Framebuffer,
  { left, top, right, bottom }: Box,
  emit: FillRegion['fill'],
): boolean {
  const pixels = buffer.words();
  const { width } = buffer;
  const origin = -buffer.box.top * width - buffer.box.left;
  // Filled pixels are marked apart from their colour, so that a fill ends whatever its paint.
  const filled = new Uint8Array(pixels.length);
  const reference = item.boundary ? packPremultiplied(item.boundary) : pixels[origin + item.y * width + item.x];
  const spreadsOverReference = !item.boundary;
  const { tolerance } = item;
  const region: FillRegion = {
    isOpen(x, y) {
      const at = origin + y * width + x;
      if (x < left || x >= right || y < top || y >= bottom || filled[at]) return false;
      return (
        (pixels[at] === reference || (tolerance > 0 && isNear(pixels[at], reference, tolerance))) ===
        spreadsOverReference
      );
    },
    fill(y, firstX, lastX) {
      filled.fill(1, origin + y * width + firstX, origin + y * width + lastX + 1);
      emit(y, firstX, lastX);
    },
  };
  if (!region.isOpen(item.x, item.y)) return false;
  smithFill(region, item.x, item.y, item.connectivity);
  return true;
}
