import { gunzipSync } from 'node:zlib';
import { causeOf, malformed } from '../../base/errors.js';
import { type Budget, overLimit } from '../../base/limits.js';
import { Sample } from '../sample.js';

const PROLOGUE = /^(?:\s+|<\?.*?\?>|<!--.*?-->)*/s;

export const startsAsSvg = ({ head }: Sample): boolean =>
  /^<(!DOCTYPE\s+)?([\w.-]+:)?svg[\s/>[]/i.test(head.replace(PROLOGUE, ''));

function unpacked(bytes: Uint8Array, budget: Budget): Uint8Array {
  const most = budget.limits.bodyBytes;
  // Deflate packs at most about a thousand to one.
  budget.reserve(Math.min(most, bytes.length * 1032), 'an embedded SVGZ file');
  try {
    return gunzipSync(bytes, { maxOutputLength: most });
  } catch (error) {
    if (error instanceof RangeError) throw overLimit(budget.limits, 'bodyBytes', most + 1);
    throw malformed(`It is not valid gzip: ${causeOf(error)}.`);
  }
}

/** The text of an embedded file, if it is SVG or SVGZ. */
export function svgBytesOf(bytes: Uint8Array, budget: Budget): Uint8Array | undefined {
  const plain = bytes[0] === 0x1f && bytes[1] === 0x8b ? unpacked(bytes, budget) : bytes;
  if (plain !== bytes) budget.spend('unpackedBytes', plain.length);
  return startsAsSvg(new Sample(plain)) ? plain : undefined;
}
