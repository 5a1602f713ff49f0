import { sourceOver } from '../2d/blend';
import { all, allW, div, first, mul, pack, unpack, withW } from '../lanes';
import { encode } from './srgb';

/** Lays a linear, premultiplied colour over a pixel in sRGB, just as a page would lay a transparent picture over it. */
// @inline
export function writePixel(at: usize, color: v128): void {
  const alpha = first(allW(color));
  if (alpha > 0.999) store<u32>(at, encode(color) | 0xff000000);
  else if (alpha > 0.001) {
    const source = pack(mul(withW(unpack(encode(div(color, allW(color)))), all(255)), allW(color)));
    store<u32>(at, i32x4.extract_lane(sourceOver(i32x4.splat(source), v128.load32_splat(at)), 0));
  }
}
