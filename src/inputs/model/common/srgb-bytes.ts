// sRGB bytes to linear light and back, by table, for loops over texels and vertices.
import { linearFromSrgb, srgbFromLinear } from '../../../base/color.js';

export const LINEAR_OF_BYTE = Float64Array.from({ length: 256 }, (_, byte) => linearFromSrgb(byte / 255));

// Near black, where the curve is steepest, one step of the table is a fifth of an sRGB byte.
const STEPS = 16383;
let srgbBytes: Uint8Array | undefined;

/** Clamped to the range from 0 to 1, and 0 for NaN. */
export const unit = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

export function srgbByte(linear: number): number {
  srgbBytes ??= new Uint8Array(STEPS + 1).map((_, step) => Math.round(srgbFromLinear(step / STEPS) * 255));
  return srgbBytes[(unit(linear) * STEPS + 0.5) | 0];
}
