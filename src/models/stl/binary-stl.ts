import type { Context } from '../../base/context.js';
import { damagedModel } from '../../base/errors.js';

export const HEADER_BYTES = 84;
export const FACET_BYTES = 50;

const FACETS_SAMPLED = 32;
/** No text has a count this low in its bytes 80 to 83: the last of them would be a control character. */
const MOST_FACETS = 0x09000000;

export interface BinaryFacets {
  positions: Float32Array;
  allFinite: boolean;
  /** Whether any facet's two spare bytes, where colours are kept, are other than zero. */
  hasAttributes: boolean;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The format has no signature: either the count explains the size, or the first facets hold believable numbers. */
export function looksLikeBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  const view = viewOf(bytes);
  const declared = view.getUint32(80, true);
  const room = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  if (declared === room) return true;
  const isCountBelievable = declared > 0 && declared < MOST_FACETS;
  if (isCountBelievable) return holdsCoordinates(view, 0, Math.min(declared, room));
  return (declared === 0 || declared >= 0x7fffffff) && Number.isInteger(room) && holdsCoordinates(view, 0, room);
}

function holdsCoordinates(view: DataView, firstFacet: number, facets: number): boolean {
  const total = Math.min(Math.floor(facets), FACETS_SAMPLED) * 9;
  let zero = 0;
  let ordinary = 0;
  for (let i = 0; i < total; i++) {
    const facet = firstFacet + Math.floor(i / 9);
    const size = Math.abs(view.getFloat32(HEADER_BYTES + facet * FACET_BYTES + 12 + (i % 9) * 4, true));
    if (size === 0) zero++;
    else if (size > 1e-20 && size < 1e12) ordinary++;
  }
  return ordinary > total * 0.15 && zero + ordinary >= total * 0.92;
}

function countFacets(view: DataView, { warnings }: Context): number {
  if (view.byteLength < HEADER_BYTES) {
    throw damagedModel(`The binary STL file is truncated: it ends after ${view.byteLength} bytes, inside its header.`);
  }
  const declared = view.getUint32(80, true);
  const room = (view.byteLength - HEADER_BYTES) / FACET_BYTES;
  if (declared > room) {
    const held = Math.floor(room);
    throw damagedModel(`The binary STL file is truncated: it declares ${declared} triangles, but holds ${held}.`);
  }
  // Programs that write to a pipe cannot go back to fill the count in.
  if (!Number.isInteger(room) || !holdsCoordinates(view, declared, room - declared)) return declared;
  if (declared === 0) return room;
  const message = `The binary STL file declares ${declared} triangles; what looks like ${room - declared} more is left out.`;
  warnings.add('trailing_data', message);
  return declared;
}

export function readBinaryFacets(bytes: Uint8Array, context: Context): BinaryFacets {
  const view = viewOf(bytes);
  const count = countFacets(view, context);
  context.budget.spend('triangles', count);
  const positions = new Float32Array(count * 9);
  let sum = 0;
  let attributes = 0;
  for (let to = 0, from = HEADER_BYTES + 12; to < positions.length; from += 14) {
    for (const end = to + 9; to < end; to += 3, from += 12) {
      const x = view.getFloat32(from, true);
      const y = view.getFloat32(from + 4, true);
      const z = view.getFloat32(from + 8, true);
      positions[to] = x;
      positions[to + 1] = y;
      positions[to + 2] = z;
      sum += x + y + z;
    }
    attributes |= view.getUint16(from, true);
  }
  return { positions, allFinite: Number.isFinite(sum), hasAttributes: attributes !== 0 };
}
