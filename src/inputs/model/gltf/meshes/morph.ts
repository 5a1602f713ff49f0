import type { Budget } from '../../../../base/limits.js';
import type { Accessors } from '../data/accessors.js';
import { allocate } from '../data/allocate.js';
import type { Entry } from '../file/entry.js';
import type { Vertices } from './vertices.js';

/** The values of the attribute `name`, with its morph targets added by weight. */
export type Morph = (base: Float32Array, name: string, width: number) => Float32Array;

/** A target of no weight is not even read. */
export function createMorph(
  targets: Entry[],
  weights: number[],
  vertices: Vertices,
  accessors: Accessors,
  budget: Budget,
): Morph {
  const active = targets.flatMap((target, i) => (weights[i] ? { target, weight: weights[i] } : []));
  return (base, name, width) => {
    // A tangent's handedness does not morph.
    const offsetWidth = name === 'TANGENT' ? 3 : width;
    let sum: Float32Array | undefined;
    for (const { target, weight } of active) {
      const accessor = target.link(name, 'accessors');
      const offsets = vertices.take(accessor && accessors.attribute(accessor), offsetWidth, target, name);
      if (!offsets) continue;
      if (sum) {
        // Any number of targets can name one accessor, so each pass over it is charged as if it were a copy.
        budget.spend('unpackedBytes', offsets.byteLength);
      } else {
        sum = allocate(budget, Float32Array, base.length);
        sum.set(base);
      }
      for (let vertex = 0; vertex < vertices.count; vertex++) {
        for (let k = 0; k < offsetWidth; k++) sum[vertex * width + k] += weight * offsets[vertex * offsetWidth + k];
      }
    }
    return sum ?? base;
  };
}
