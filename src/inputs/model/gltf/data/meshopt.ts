import { causeOf } from '../../../../base/errors.js';
import type { Budget } from '../../../../base/limits.js';
import type { Entry } from '../file/entry.js';
import { allocate } from './allocate.js';

/** Unpacks the bytes of one buffer view, as its meshopt extension describes them. */
export type MeshoptDecode = (packed: Uint8Array, compression: Entry, budget: Budget) => Uint8Array;

// At its densest the codec spends one byte on four channels of 256 vertices. This leaves a factor of two.
const GREATEST_RATIO = 2048;

export function meshoptCompression(view: Entry): Entry | undefined {
  return view.extension('KHR_meshopt_compression') ?? view.extension('EXT_meshopt_compression');
}

export async function loadMeshopt(): Promise<MeshoptDecode> {
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  return (packed, compression, budget) => {
    const count = compression.count('count') ?? compression.missing('count');
    const stride = compression.count('byteStride') ?? compression.missing('byteStride');
    const mode = compression.text('mode') ?? compression.missing('mode');
    const filter = compression.text('filter') ?? 'NONE';
    if (!isAllowedLayout(mode, filter, stride, count)) {
      throw compression.damaged('has a mode, filter, stride and count that do not go together');
    }
    if (count * stride > packed.length * GREATEST_RATIO) {
      throw compression.damaged(`is more than ${packed.length} packed bytes can hold`, 'count');
    }
    const unpacked = allocate(budget, Uint8Array, count * stride);
    try {
      MeshoptDecoder.decodeGltfBuffer(unpacked, count, stride, packed, mode, filter);
    } catch (error) {
      throw compression.damaged(`holds meshopt data that cannot be decoded (${causeOf(error)})`);
    }
    return unpacked;
  };
}

/** The decoder trusts these rules of the specification, and would write outside its buffers if they were broken. */
function isAllowedLayout(mode: string, filter: string, stride: number, count: number): boolean {
  if (mode === 'INDICES' || (mode === 'TRIANGLES' && count % 3 === 0)) {
    return filter === 'NONE' && (stride === 2 || stride === 4);
  }
  if (mode !== 'ATTRIBUTES' || stride === 0 || stride > 256 || stride % 4 !== 0) return false;
  if (filter === 'OCTAHEDRAL' || filter === 'COLOR') return stride <= 8;
  if (filter === 'QUATERNION') return stride === 8;
  return filter === 'NONE' || filter === 'EXPONENTIAL';
}
