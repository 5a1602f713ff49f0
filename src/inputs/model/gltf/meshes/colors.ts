import type { Budget } from '../../../../base/limits.js';
import { srgbByte, unit } from '../../common/srgb-bytes.js';
import { allocate } from '../data/allocate.js';

/** glTF's linear colours, of three or four components, as a mesh holds them. */
export function vertexColors(linear: Float32Array, width: number, budget: Budget): Uint8Array {
  const colors = allocate(budget, Uint8Array, (linear.length / width) * 4);
  for (let from = 0, to = 0; from < linear.length; from += width, to += 4) {
    for (let k = 0; k < 3; k++) colors[to + k] = srgbByte(linear[from + k]);
    colors[to + 3] = width === 4 ? unit(linear[from + 3]) * 255 + 0.5 : 255;
  }
  return colors;
}
