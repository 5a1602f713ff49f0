import { srgbFromLinear } from '../../base/color.js';
import type { Budget } from '../../base/limits.js';
import { allocate } from './allocate.js';

// Near black, where the curve is steepest, one step of the table is a fifth of an sRGB byte.
const STEPS = 16383;
let srgbBytes: Uint8Array | undefined;

/** Clamped to the range from 0 to 1, and 0 for NaN. */
export const unit = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

export function srgbByte(linear: number): number {
  srgbBytes ??= new Uint8Array(STEPS + 1).map((_, step) => Math.round(srgbFromLinear(step / STEPS) * 255));
  return srgbBytes[(unit(linear) * STEPS + 0.5) | 0];
}

/** glTF's linear colours, of three or four components, as a mesh holds them. */
export function vertexColors(linear: Float32Array, width: number, budget: Budget): Uint8Array {
  const colors = allocate(budget, Uint8Array, (linear.length / width) * 4);
  for (let from = 0, to = 0; from < linear.length; from += width, to += 4) {
    for (let k = 0; k < 3; k++) colors[to + k] = srgbByte(linear[from + k]);
    colors[to + 3] = width === 4 ? unit(linear[from + 3]) * 255 + 0.5 : 255;
  }
  return colors;
}
