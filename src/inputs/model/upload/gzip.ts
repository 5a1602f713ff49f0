import { gunzipSync } from 'node:zlib';
import { asBuffer } from '../../../base/encoding.js';
import { causeOf, damagedModel } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';

const SHORTEST = 18;

export const isGzip = (bytes: Uint8Array): boolean =>
  bytes.length >= SHORTEST && bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8;

/** Unpacks a file within an upload. The size at its end is charged first, and unpacking stops at that size. */
export function gunzip(bytes: Uint8Array, subject: string, budget: Budget): Uint8Array {
  const size = asBuffer(bytes).readUInt32LE(bytes.length - 4);
  budget.spend('unpackedBytes', size);
  try {
    return gunzipSync(bytes, { maxOutputLength: size + 1, chunkSize: size + 64 });
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is larger than it says' : causeOf(error);
    throw damagedModel(`${subject} is not valid gzip: ${cause}.`);
  }
}
