import type { Budget } from '../../../../base/limits.js';
import { IDENTITY, type Mat4, multiply, scaling, translation } from '../../../../geometry/3d/mat4.js';
import { type Mesh, vertexCount } from '../../../../geometry/3d/mesh.js';
import { times, type Vec3 } from '../../../../geometry/3d/vec3.js';
import { LinearBlend } from '../../common/skinning.js';
import type { Accessors } from '../data/accessors.js';
import { allocate } from '../data/allocate.js';
import type { Entry } from '../file/entry.js';
import type { Hierarchy } from '../scene/hierarchy.js';
import { affine, elementOf } from '../scene/transforms.js';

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

/** A vertex with no weight, or only on joints that the skin lacks, follows the first joint. */
export function applySkin(mesh: Mesh, influences: Influences[], { posedFromMesh }: Skeleton, budget: Budget): Mesh {
  const sameSize = (values: Float32Array): Float32Array => allocate(budget, Float32Array, values.length);
  const positions = sameSize(mesh.positions);
  const normals = mesh.normals && sameSize(mesh.normals);
  const tangents = mesh.tangents && sameSize(mesh.tangents);
  const blend = new LinearBlend(1);
  for (let vertex = 0, count = vertexCount(mesh); vertex < count; vertex++) {
    blend.clear();
    for (const { joints, weights } of influences) {
      for (let at = vertex * 4; at < vertex * 4 + 4; at++) blend.add(0, posedFromMesh[joints[at]], weights[at]);
    }
    blend.select(0, posedFromMesh[0] ?? IDENTITY);
    blend.movePoint(mesh.positions, positions, vertex * 3);
    if (!normals || !mesh.normals) continue;
    const handedness = blend.turnNormal(mesh.normals, vertex * 3, normals, vertex * 3);
    if (!tangents || !mesh.tangents) continue;
    blend.turnTangent(mesh.tangents, tangents, vertex * 4);
    tangents[vertex * 4 + 3] = mesh.tangents[vertex * 4 + 3] * handedness;
  }
  return { ...mesh, positions, normals, tangents };
}
