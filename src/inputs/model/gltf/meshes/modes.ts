import type { Budget } from '../../../../base/limits.js';
import type { Mesh } from '../../../../geometry/3d/mesh.js';
import { CORNERS } from '../../../../geometry/3d/mesh.js';
import type { IndexList } from '../data/accessors.js';
import { allocate } from '../data/allocate.js';
import type { Entry } from '../file/entry.js';

export interface Mode {
  kind: Mesh['kind'];
  /** For strips, loops and fans: how many segments or triangles a run of vertices makes, and from which of them. */
  run?: {
    pieces(length: number): number;
    vertex(piece: number, corner: number, length: number): number;
  };
}

export const TRIANGLES: Mode = { kind: 'triangles' };

/** In the order of glTF's numbers for them. */
const MODES: Mode[] = [
  { kind: 'points' },
  { kind: 'lines' },
  { kind: 'lines', run: { pieces: (n) => (n > 1 ? n : 0), vertex: (piece, corner, n) => (piece + corner) % n } },
  { kind: 'lines', run: { pieces: (n) => n - 1, vertex: (piece, corner) => piece + corner } },
  TRIANGLES,
  {
    kind: 'triangles',
    // Every other triangle of a strip swaps two corners, to face the same way.
    run: { pieces: (n) => n - 2, vertex: (piece, corner) => piece + (piece % 2 ? (3 - corner) % 3 : corner) },
  },
  {
    kind: 'triangles',
    run: { pieces: (n) => n - 2, vertex: (piece, corner) => (corner < 2 ? piece + corner + 1 : 0) },
  },
];

export function modeOf(primitive: Entry): Mode {
  const mode = MODES[primitive.count('mode') ?? 4];
  if (!mode) throw primitive.damaged('must be from 0 to 6', 'mode');
  return mode;
}

/** The indices of separate points, segments or triangles. Undefined if those are simply all vertices in order. */
export function listIndices(
  { kind, run }: Mode,
  source: IndexList | undefined,
  vertexCount: number,
  budget: Budget,
): Uint32Array | undefined {
  const corners = CORNERS[kind];
  const length = source?.values.length ?? vertexCount;
  if (!run) {
    const whole = length - (length % corners);
    if (source) return source.values.subarray(0, whole);
    return whole === length ? undefined : allocate(budget, Uint32Array, whole).map((_, i) => i);
  }

  const indices = allocate(budget, Uint32Array, length * corners);
  // An index with all bits set is a plain one in the files that have so many vertices, against the specification.
  const restart = source && source.restart >= vertexCount ? source.restart : undefined;
  let written = 0;
  for (let start = 0, end = 0; start < length; start = end + 1) {
    end = start;
    while (end < length && (restart === undefined || source?.values[end] !== restart)) end++;
    for (let piece = 0, pieces = run.pieces(end - start); piece < pieces; piece++) {
      for (let corner = 0; corner < corners; corner++) {
        const at = start + run.vertex(piece, corner, end - start);
        indices[written++] = source ? source.values[at] : at;
      }
    }
  }
  return indices.subarray(0, written);
}

export function checkIndices(indices: Uint32Array, vertexCount: number, primitive: Entry): void {
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= vertexCount) throw primitive.damaged(`names vertex ${indices[i]} and has only ${vertexCount}`);
  }
}
