// Most of a large mesh is smooth. Where all the faces at a place lie within half the crease angle of their average, no
// edge there is a crease, and the average is the answer. Only the other places need their faces sorted into fans.

import { smoothCorners } from '../../../geometry/3d/corner-normals.js';
import { gather } from '../../../geometry/3d/corners.js';
import { FLAT_GROUP } from '../../../geometry/3d/fans.js';
import { weldPositions } from '../../../geometry/3d/weld.js';
import { radians } from '../../../geometry/angle.js';
import { allFinite } from '../common/non-finite.js';
import { averageNormals } from './average-normals.js';

/** A twelve-sided prism is round, and an icosahedron keeps its faces. */
const CREASE_DEGREES = 40;
const LEAST_COSINE = Math.cos(radians(CREASE_DEGREES / 2));
/** Below this, the short cut saves nothing that matters. */
const FEWEST_CORNERS = 3000;

type SmoothCorners = ReturnType<typeof smoothCorners>;

/** As `smoothCorners` gives them, but for their order. `indices` may be `vertices` itself. `groups` holds a smoothing group a triangle. */
export function smoothNormals(positions: Float32Array, vertices: Uint32Array, groups?: Uint32Array): SmoothCorners {
  const inFans = (corners: Uint32Array, ofFaces?: Uint32Array): SmoothCorners =>
    smoothCorners(positions, corners, CREASE_DEGREES, ofFaces);
  if (vertices.length < FEWEST_CORNERS || groups?.[0] === FLAT_GROUP) return inFans(vertices, groups);
  const { ids, count } = weldPositions(positions);
  const places = count === ids.length ? vertices : gather(ids, 1, vertices);
  const { normals, isCreased } = averageNormals(positions, vertices, places, count, LEAST_COSINE);
  if (groups) markGroupBorders(places, groups, isCreased);

  // A place that no face uses has no normal, and must not become a vertex.
  if (!isCreased.includes(1) && allFinite(normals)) {
    if (count === ids.length) return { normals, sources: ids, indices: places };
    const sources = new Uint32Array(count);
    for (let vertex = 0; vertex < ids.length; vertex++) sources[ids[vertex]] = vertex;
    return { normals, sources, indices: places };
  }
  const creasedFaces = facesAt(places, isCreased);
  const fans = inFans(gather(vertices, 3, creasedFaces), groups && gather(groups, 1, creasedFaces));
  const keys = places === vertices ? places.slice() : places;
  for (let corner = 0; corner < fans.indices.length; corner++) {
    const at = creasedFaces[(corner / 3) | 0] * 3 + (corner % 3);
    if (isCreased[keys[at]]) keys[at] = count + fans.indices[corner];
  }
  const all = new Float32Array(normals.length + fans.normals.length);
  all.set(normals);
  all.set(fans.normals, normals.length);
  return compacted(all, keys, vertices);
}

/** Keeps the normals that are used. `indices` is renumbered in place. */
function compacted(normals: Float32Array, indices: Uint32Array, vertices: Uint32Array): SmoothCorners {
  const renumbered = new Int32Array(normals.length / 3).fill(-1);
  const [used, sources] = [new Uint32Array(renumbered.length), new Uint32Array(renumbered.length)];
  let count = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const entry = indices[corner];
    if (renumbered[entry] < 0) {
      used[count] = entry;
      sources[count] = vertices[corner];
      renumbered[entry] = count++;
    }
    indices[corner] = renumbered[entry];
  }
  return { normals: gather(normals, 3, used.subarray(0, count)), sources: sources.subarray(0, count), indices };
}

function markGroupBorders(places: Uint32Array, groups: Uint32Array, isCreased: Uint8Array): void {
  const groupAt = new Uint32Array(isCreased.length);
  for (let corner = 0; corner < places.length; corner++) groupAt[places[corner]] = groups[(corner / 3) | 0];
  for (let corner = 0; corner < places.length; corner++) {
    const group = groups[(corner / 3) | 0];
    if (group === FLAT_GROUP || group !== groupAt[places[corner]]) isCreased[places[corner]] = 1;
  }
}

function facesAt(places: Uint32Array, isMarked: Uint8Array): Uint32Array {
  const faces = new Uint32Array(places.length / 3);
  let count = 0;
  for (let face = 0; face < faces.length; face++) {
    if (isMarked[places[face * 3]] | isMarked[places[face * 3 + 1]] | isMarked[places[face * 3 + 2]])
      faces[count++] = face;
  }
  return faces.subarray(0, count);
}
