import type { CornerNormals } from '../../../geometry/3d/corner-normals.js';
import { cross, dot, length, normalize, subtract, vec3At } from '../../../geometry/3d/vec3.js';
import { smoothNormals } from './smooth-normals.js';

const FACES_SAMPLED = 1000;
/** Just admits the corner normals of a cube, which lean 55 degrees from its faces. */
const LEAST_COSINE = 0.5;
const MOST_WRONG_SHARE = 0.25;

/** Scales to unit length, in place. What has no direction becomes zero; returns how many do. */
export function normalizeAll(normals: Float32Array): number {
  let zeros = 0;
  for (let i = 0; i < normals.length; i += 3) {
    const size = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2);
    const hasDirection = size > 0 && size < Number.POSITIVE_INFINITY;
    for (let k = i; k < i + 3; k++) normals[k] = hasDirection ? normals[k] / size : 0;
    if (!hasDirection) zeros++;
  }
  return zeros;
}

export const isZeroAt = (normals: Float32Array, entry: number): boolean =>
  normals[entry * 3] === 0 && normals[entry * 3 + 1] === 0 && normals[entry * 3 + 2] === 0;

/** The file's normals, of unit length or zero, where they can be believed, and computed ones elsewhere. */
export function shadingNormals(
  positions: Float32Array,
  vertices: Uint32Array,
  given?: CornerNormals,
  groups?: Uint32Array,
): CornerNormals {
  if (!given || !areBelievable(positions, vertices, given)) {
    return smoothNormals(positions, vertices, groups);
  }
  let corner = 0;
  while (corner < vertices.length && !isZeroAt(given.normals, given.indices[corner])) corner++;
  if (corner === vertices.length) return given;
  const computed = smoothNormals(positions, vertices, groups);
  const normals = new Float32Array(computed.normals.length + given.normals.length);
  normals.set(computed.normals);
  normals.set(given.normals, computed.normals.length);
  const indices = computed.indices.slice();
  // A face takes all three from one source, since the two may lie on opposite sides of it.
  for (let face = 0; face < vertices.length; face += 3) {
    let isComplete = true;
    for (let k = face; k < face + 3; k++) isComplete &&= !isZeroAt(given.normals, given.indices[k]);
    if (isComplete) for (let k = face; k < face + 3; k++) indices[k] = computed.normals.length / 3 + given.indices[k];
  }
  return { normals, indices };
}

/** Normals may point to either side of a face, but not to both, nor along it. */
function areBelievable(positions: Float32Array, vertices: Uint32Array, given: CornerNormals): boolean {
  const faces = vertices.length / 3;
  const samples = Math.min(faces, FACES_SAMPLED);
  let judged = 0;
  let wrong = 0;
  for (let sample = 0; sample < samples; sample++) {
    const first = Math.floor((sample * faces) / samples) * 3;
    const corners = [first, first + 1, first + 2];
    const [a, b, c] = corners.map((corner) => vec3At(positions, vertices[corner]));
    const faceNormal = normalize(cross(subtract(b, a), subtract(c, a)));
    if (length(faceNormal) === 0 || corners.some((corner) => isZeroAt(given.normals, given.indices[corner]))) continue;
    const cosines = corners.map((corner) => dot(faceNormal, vec3At(given.normals, given.indices[corner])));
    judged++;
    const straddles = Math.min(...cosines) < 0 && Math.max(...cosines) > 0;
    if (straddles || Math.abs(cosines[0] + cosines[1] + cosines[2]) < 3 * LEAST_COSINE) wrong++;
  }
  return wrong <= judged * MOST_WRONG_SHARE;
}
