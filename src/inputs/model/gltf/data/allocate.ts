import type { Budget } from '../../../../base/limits.js';

/** A zeroed typed array, charged to the request first: a few bytes of JSON can ask for any length, many times over. */
export function allocate<T>(
  budget: Budget,
  ArrayType: { new (length: number): T; BYTES_PER_ELEMENT: number },
  length: number,
): T {
  budget.spend('unpackedBytes', length * ArrayType.BYTES_PER_ELEMENT);
  return new ArrayType(length);
}
