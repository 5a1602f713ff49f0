import type { Context } from '../../../base/context.js';
import { damagedModel } from '../../../base/errors.js';
import { FacetFinding } from '../../../render/kernels/constants.js';
import { Workspace } from '../../../render/kernels/host/workspace.js';
import { fewestAccepted, warnOfShortfall } from '../common/shortfall.js';
import type { ReadContext } from '../model.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

const FACETS_SAMPLED = 32;
/** Few enough to stay in the cache on their way through the kernel. */
const FACETS_A_RUN = 512;
/** No text has a count this low in its bytes 80 to 83: the last of them would be a control character. */
const MOST_FACETS = 0x09000000;

export interface BinaryFacets {
  positions: Float32Array;
  allFinite: boolean;
  /** Each facet's two spare bytes, where colours are kept; or just one entry, if all are alike. */
  attributes: Uint16Array;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Whether its count of facets explains its size, which no text's could. */
export const isWholeBinaryStl = (bytes: Uint8Array): boolean =>
  bytes.length > HEADER_BYTES && viewOf(bytes).getUint32(80, true) === (bytes.length - HEADER_BYTES) / FACET_BYTES;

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
  if (declared > room && Number.isInteger(room) && room >= fewestAccepted(declared)) {
    warnOfShortfall('The binary STL file', room, declared, 'triangles', warnings);
    return room;
  }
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

/** Room for the corners. They take 36 of a facet's 50 bytes, so packing them in place never overtakes the reading. */
function roomFor(count: number, bytes: Uint8Array, mayOverwrite: boolean): Float32Array {
  if (!mayOverwrite || count === 0) return new Float32Array(count * 9);
  return new Float32Array(bytes.buffer, Math.ceil((bytes.byteOffset + HEADER_BYTES) / 4) * 4, count * 9);
}

const attributeAt = (view: DataView, facet: number): number =>
  view.getUint16(HEADER_BYTES + facet * FACET_BYTES + 48, true);

/** It holds one run of facets, and nothing from one file to the next. */
let packer: { workspace: Workspace; run: number } | undefined;

function newPacker(): NonNullable<typeof packer> {
  const workspace = new Workspace();
  return { workspace, run: workspace.kernels.allocate(FACETS_A_RUN * FACET_BYTES) };
}

/** Leaves the header as it is, even where it may overwrite the rest. */
export function readBinaryFacets(bytes: Uint8Array, context: ReadContext): BinaryFacets {
  const view = viewOf(bytes);
  const count = countFacets(view, context);
  context.budget.spend('triangles', count);
  if (!context.mayOverwrite) context.budget.reserve(count * 36, 'meshes');
  const positions = roomFor(count, bytes, context.mayOverwrite ?? false);
  packer ??= newPacker();
  const { workspace, run } = packer;
  let attributes = Uint16Array.of(count > 0 ? attributeAt(view, 0) : 0);
  let findings = 0;
  for (let first = 0; first < count; first += FACETS_A_RUN) {
    const facets = Math.min(count - first, FACETS_A_RUN);
    const start = HEADER_BYTES + first * FACET_BYTES;
    workspace.u8.set(bytes.subarray(start, start + facets * FACET_BYTES), run);
    findings |= workspace.kernels.packFacets(run, facets, attributes[0]);
    if (findings & FacetFinding.OtherSpares) {
      if (attributes.length < count) {
        context.budget.reserve(count * 14, 'the colours of facets');
        attributes = new Uint16Array(count).fill(attributes[0], 0, first);
      }
      for (let facet = first; facet < first + facets; facet++) attributes[facet] = attributeAt(view, facet);
    }
    positions.set(workspace.f32.subarray(run / 4, run / 4 + facets * 9), first * 9);
  }
  return { positions, allFinite: !(findings & FacetFinding.NonFinite), attributes };
}
