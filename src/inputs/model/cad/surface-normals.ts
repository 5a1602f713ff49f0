// The normals that OpenCascade hands over are averaged within each face, and so lean at its rim and show every seam.
import { groupByKey } from '../../../geometry/3d/corners.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';

/** Normals that differ by less than this many radians are alike on any surface. */
const ALIKE = 0.01;
/** Allows for facets of uneven size. */
const SLACK = 2;
/** No facets at a tangent edge differ by more than this, in radians. */
const MOST_LEAN = 0.4;
const FLAT = 1 - 1e-6;
/** More faces than this meet only at a point such as a cone's tip. */
const MOST_MEETING = 8;

/** Smooth within each face and across tangent edges. `places` gives the first vertex at the place of each. */
export function surfaceNormals(
  positions: Float32Array,
  indices: Uint32Array,
  faceIds: Uint32Array,
  places: Uint32Array,
): Float32Array {
  const own = angleWeightedNormals(positions, indices);
  const isFlat = onPlanes(own, indices, faceIds);
  const corners = groupByKey(indices, places.length);

  /** How far the normals of its own face turn in this direction, in the last step to the vertex. */
  function turnAt(vertex: number, direction: Vec3): number {
    let most = 0;
    for (const corner of corners.order.subarray(corners.starts[vertex], corners.starts[vertex + 1])) {
      for (const neighbour of indices.subarray(corner - (corner % 3), corner - (corner % 3) + 3)) {
        most = Math.max(most, dot(subtract(vec3At(own, vertex), vec3At(own, neighbour)), direction));
      }
    }
    return most;
  }

  /** The loose faces of an IGES file may point either way. */
  const sideOf = (other: number, vertex: number): number => Math.sign(dot(vec3At(own, vertex), vec3At(own, other)));
  const aligned = (other: number, vertex: number): Vec3 => times(vec3At(own, other), sideOf(other, vertex));

  /** Two faces are tangent if the way that they curve towards their edge accounts for the step in their normals. */
  function areTangent(vertex: number, other: number): boolean {
    const step = subtract(aligned(other, vertex), vec3At(own, vertex));
    if (length(step) > MOST_LEAN) return false;
    const direction = normalize(step);
    const turn = turnAt(vertex, direction) + turnAt(other, times(direction, -sideOf(other, vertex)));
    return length(step) <= turn * SLACK + ALIKE;
  }

  const normals = own.slice();
  const { starts, order } = groupByKey(places, places.length);
  for (let place = 0; place < places.length; place++) {
    const count = starts[place + 1] - starts[place];
    if (count < 2 || count > MOST_MEETING) continue;
    const meeting = [...order.subarray(starts[place], starts[place + 1])];
    for (const vertex of meeting.filter((each) => !isFlat[each])) {
      const tangent = meeting.filter((other) => areTangent(vertex, other));
      // A plane's normal is exact.
      const planes = tangent.filter((other) => isFlat[other]);
      const sum = (planes.length > 0 ? planes : tangent).map((other) => aligned(other, vertex)).reduce(add, [0, 0, 0]);
      normals.set(normalize(sum), vertex * 3);
    }
  }
  return normals;
}

function angleWeightedNormals(positions: Float32Array, indices: Uint32Array): Float32Array {
  const normals = new Float32Array(positions.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const first = corner - (corner % 3);
    const here = vec3At(positions, indices[corner]);
    const next = subtract(vec3At(positions, indices[first + ((corner + 1) % 3)]), here);
    const previous = subtract(vec3At(positions, indices[first + ((corner + 2) % 3)]), here);
    const normal = cross(next, previous);
    const weight = Math.atan2(length(normal), dot(next, previous)) / length(normal);
    if (Number.isFinite(weight)) for (let k = 0; k < 3; k++) normals[indices[corner] * 3 + k] += normal[k] * weight;
  }
  for (let vertex = 0; vertex < normals.length / 3; vertex++)
    normals.set(normalize(vec3At(normals, vertex)), vertex * 3);
  return normals;
}

/** 1 for the vertices of flat faces. The triangles of a face come together. */
function onPlanes(normals: Float32Array, indices: Uint32Array, faceIds: Uint32Array): Uint8Array {
  const isFlat = new Uint8Array(normals.length / 3);
  for (let start = 0, end = 0; start < faceIds.length; start = end) {
    while (faceIds[end] === faceIds[start]) end++;
    const vertices = indices.subarray(start * 3, end * 3);
    const normal = vec3At(normals, vertices[0]);
    const agrees = (vertex: number): boolean => dot(normal, vec3At(normals, vertex)) > FLAT * dot(normal, normal);
    if (vertices.every(agrees)) for (const vertex of vertices) isFlat[vertex] = 1;
  }
  return isFlat;
}
