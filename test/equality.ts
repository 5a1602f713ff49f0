// Vitest compares typed arrays one element at a time, and then again by their keys.
import { expect } from 'vitest';

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

/** Undefined leaves the verdict, and the account of a difference, to Vitest. */
function haveSameBytes(a: unknown, b: unknown): true | undefined {
  const areAlike = ArrayBuffer.isView(a) && ArrayBuffer.isView(b) && a.constructor === b.constructor;
  return areAlike && bytesOf(a).equals(bytesOf(b)) ? true : undefined;
}

expect.addEqualityTesters([haveSameBytes]);
