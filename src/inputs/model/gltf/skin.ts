import type { Budget } from '../../../base/limits.js';
import { IDENTITY, type Mat4, multiply, scaling, translation } from '../../../geometry/3d/mat4.js';
import { type Mesh, vertexCount } from '../../../geometry/3d/mesh.js';
import { times, type Vec3 } from '../../../geometry/3d/vec3.js';
import type { Accessors } from './accessors.js';
import { allocate } from './allocate.js';
import type { Entry } from './entry.js';
import type { Hierarchy } from './hierarchy.js';
import { affine, elementOf } from './transforms.js';

/** A skin at its default pose. Posed vertices are measured from the first joint, to keep their precision. */
export interface Skeleton {
  /** Equal for equal skeletons. */
  key: string;
  worldFromPosed: Mat4;
  /** One for each joint. */
  posedFromMesh: Mat4[];
}

/** Four joints a vertex, and their weights. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

/** The skinned node's own transform does not move the mesh, but if it mirrors, it still decides the front faces. */
export function readSkeleton(
  skin: Entry,
  isMirrored: boolean,
  hierarchy: Hierarchy,
  accessors: Accessors,
  budget: Budget,
): Skeleton {
  const joints = skin.links('joints', 'nodes');
  budget.spend('elements', joints.length);
  const worldFromJoints = joints.map((joint) => hierarchy.worldFromNode(joint));
  const jointsFromMesh = accessors.linked(skin, 'inverseBindMatrices', 16);
  if (jointsFromMesh && jointsFromMesh.count < worldFromJoints.length) {
    throw skin.damaged('has fewer matrices than the skin has joints', 'inverseBindMatrices');
  }
  const first = worldFromJoints[0] ?? IDENTITY;
  const origin: Vec3 = [first[12], first[13], first[14]];
  const mirror = scaling([isMirrored ? -1 : 1, 1, 1]);
  const posedFromWorld = multiply(mirror, translation(times(origin, -1)));
  return {
    key: `${skin.pointer} ${isMirrored}`,
    worldFromPosed: multiply(translation(origin), mirror),
    posedFromMesh: worldFromJoints.map((worldFromJoint, i) =>
      multiply(posedFromWorld, worldFromJoint, affine(elementOf(jointsFromMesh, i) ?? IDENTITY)),
    ),
  };
}

/** Linear blend skinning. */
export function applySkin(mesh: Mesh, influences: Influences[], skeleton: Skeleton, budget: Budget): Mesh {
  const sameSize = (values: Float32Array): Float32Array => allocate(budget, Float32Array, values.length);
  const positions = sameSize(mesh.positions);
  const normals = mesh.normals && sameSize(mesh.normals);
  const tangents = mesh.tangents && sameSize(mesh.tangents);
  const m = new Float64Array(16);
  const cofactors = new Float64Array(16);
  for (let vertex = 0, count = vertexCount(mesh); vertex < count; vertex++) {
    blend(m, vertex, influences, skeleton.posedFromMesh);
    const at = vertex * 3;
    const [x, y, z] = [mesh.positions[at], mesh.positions[at + 1], mesh.positions[at + 2]];
    for (let k = 0; k < 3; k++) positions[at + k] = m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k];
    if (!normals || !mesh.normals) continue;
    const handedness = cofactorsOf(m, cofactors);
    turn(cofactors, handedness, mesh.normals, normals, at);
    if (!tangents || !mesh.tangents) continue;
    turn(m, 1, mesh.tangents, tangents, vertex * 4);
    tangents[vertex * 4 + 3] = mesh.tangents[vertex * 4 + 3] * handedness;
  }
  return { ...mesh, positions, normals, tangents };
}

/** Weights need not add up to 1. A vertex with none, or only of joints that the skin lacks, follows the first joint. */
function blend(blended: Float64Array, vertex: number, influences: Influences[], matrices: Mat4[]): void {
  blended.fill(0);
  let total = 0;
  for (const { joints, weights } of influences) {
    for (let at = vertex * 4; at < vertex * 4 + 4; at++) {
      const weight = weights[at];
      const matrix = weight > 0 ? matrices[joints[at]] : undefined;
      if (!matrix) continue;
      total += weight;
      for (let k = 0; k < 15; k++) blended[k] += weight * matrix[k];
    }
  }
  if (total === 0) blended.set(matrices[0] ?? IDENTITY);
  else for (let k = 0; k < 15; k++) blended[k] /= total;
}

/** Writes the matrix that carries normals, up to length and sign, and returns that sign: -1 for a mirror. */
function cofactorsOf(m: Float64Array, cofactors: Float64Array): number {
  for (let column = 0; column < 3; column++) {
    const [a, b] = [((column + 1) % 3) * 4, ((column + 2) % 3) * 4];
    cofactors[column * 4] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
    cofactors[column * 4 + 1] = m[a + 2] * m[b] - m[a] * m[b + 2];
    cofactors[column * 4 + 2] = m[a] * m[b + 1] - m[a + 1] * m[b];
  }
  return m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2] < 0 ? -1 : 1;
}

/** Carries the direction at `at` through `m`, and gives it unit length. */
function turn(m: Float64Array, sign: number, from: Float32Array, to: Float32Array, at: number): void {
  const x = m[0] * from[at] + m[4] * from[at + 1] + m[8] * from[at + 2];
  const y = m[1] * from[at] + m[5] * from[at + 1] + m[9] * from[at + 2];
  const z = m[2] * from[at] + m[6] * from[at + 1] + m[10] * from[at + 2];
  const scale = sign / (Math.sqrt(x * x + y * y + z * z) || 1);
  to[at] = x * scale;
  to[at + 1] = y * scale;
  to[at + 2] = z * scale;
}
