// Tells a shallow edge between two large flat faces, such as the foot of a ramp, from one between the facets of a curve.
import type { EdgeTable } from './edge-table.js';
import { groupsOf } from './groups.js';

const COPLANAR = Math.cos(0.002);
const LEAST_BEND = Math.cos(0.02);
/** Of the whole surface. */
const LARGE = 0.004;
/** A neighbour that has this share of a face's area could be the next facet. */
const ALIKE = 1 / 3;

export interface Bends {
  /** Between the normals of two triangles. */
  cosineOf(f: number, g: number): number;
  /** Whether the edge that starts at a corner is convex, given the triangle across it. */
  isConvex(corner: number, g: number): boolean;
  areas: Float32Array;
  /** A smaller cosine is a crease in any case. */
  sharp: number;
}

/** Gives a test of the edge between two triangles. */
export function flatFaceEdges(
  table: EdgeTable,
  { cosineOf, isConvex, areas, sharp }: Bends,
): (f: number, g: number) => boolean {
  const flats = groupsOf(table, areas.length, (f, g) => cosineOf(f, g) > COPLANAR);
  const sizes = new Float64Array(areas.length);
  for (let face = 0; face < areas.length; face++) sizes[flats[face]] += areas[face] || 0;
  const large = sizes.reduce((sum, size) => sum + size, 0) * LARGE;
  // A facet of a curve bends the same way into two neighbours that are not much smaller.
  const [bentInto, facets] = [new Map<number, number>(), new Set<number>()];
  const note = (flat: number, other: number, isOutward: boolean): void => {
    if (sizes[flat] < large || sizes[other] < sizes[flat] * ALIKE) return;
    const key = flat * 2 + Number(isOutward);
    if ((bentInto.get(key) ?? other) !== other) facets.add(flat);
    bentInto.set(key, other);
  };
  const { corners } = table;
  for (let at = 0; at < corners.length; at += 2) {
    const [f, g] = [Math.floor(corners[at] / 3), Math.floor(corners[at + 1] / 3)];
    if (
      g < 0 ||
      flats[f] === flats[g] ||
      Math.max(sizes[flats[f]], sizes[flats[g]]) < large ||
      !(cosineOf(f, g) >= sharp)
    )
      continue;
    note(flats[f], flats[g], isConvex(corners[at], g));
    note(flats[g], flats[f], isConvex(corners[at], g));
  }
  const isFlatFace = (face: number): boolean => sizes[flats[face]] >= large && !facets.has(flats[face]);
  return (f, g) => isFlatFace(f) && isFlatFace(g) && cosineOf(f, g) < LEAST_BEND;
}
