import type { Warnings } from '../../../base/warnings.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { CORNERS } from '../../../geometry/3d/mesh.js';

const NOUNS = { triangles: 'triangle', lines: 'line segment', points: 'point' } as const;

export function allFinite(values: Float32Array): boolean {
  // Two at a time, which halves the additions that must wait for each other.
  let sum = values.length % 2 ? values[0] : 0;
  for (let i = values.length % 2; i < values.length; i += 2) sum += values[i] + values[i + 1];
  return Number.isFinite(sum);
}

/** The primitives whose vertices are all finite. A warning tells of the rest. */
export function finitePrimitives({ kind, positions, indices }: Mesh, warnings: Warnings): Uint32Array {
  const size = CORNERS[kind];
  const total = (indices ? indices.length : positions.length / 3) / size;
  const kept = new Uint32Array(total);
  let count = 0;
  let firstDropped = 0;
  for (let primitive = 0; primitive < total; primitive++) {
    let sum = 0;
    for (let corner = primitive * size; corner < (primitive + 1) * size; corner++) {
      const at = (indices ? indices[corner] : corner) * 3;
      sum += positions[at] + positions[at + 1] + positions[at + 2];
    }
    if (Number.isFinite(sum)) kept[count++] = primitive;
    else firstDropped ||= primitive + 1;
  }
  if (count < total) {
    const dropped = total - count === 1 ? `1 ${NOUNS[kind]} is` : `${total - count} ${NOUNS[kind]}s are`;
    const cause = 'for a non-finite vertex (NaN or infinite)';
    warnings.add('non_finite_vertex', `${dropped} left out ${cause}, starting with number ${firstDropped}.`);
  }
  return kept.subarray(0, count);
}
