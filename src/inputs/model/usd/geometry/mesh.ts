import type { Budget } from '../../../../base/limits.js';
import { sequence } from '../../../../geometry/3d/corners.js';
import { IDENTITY, invert, type Mat4, multiply } from '../../../../geometry/3d/mat4.js';
import { Skin } from '../../scene-graph/skin.js';
import { cornerFaces, type Layer, lookUp, type Surface } from '../../scene-graph/surface.js';
import type { Prim } from '../prim.js';
import { matrixAt, worldOf } from '../transforms.js';
import { HOLE } from './holes.js';

/** The names of those that hold a mesh's texture coordinates and its colours. */
export interface Primvars {
  uvSet?: string;
  colorSet?: string;
}

const USUAL_UV_SETS = ['st', 'st0', 'st_0', 'UVMap', 'uv', 'map1'];

export const isConstant = (prim: Prim, name: string): boolean =>
  (prim.text(name, 'interpolation') ?? 'constant') === 'constant';

function layerOf(prim: Prim, name: string, size: number, surface: Surface): Layer | undefined {
  const values = prim.numbers(name);
  if (!values) return undefined;
  const { corners } = surface;
  const indices = prim.numbers(`${name}:indices`);
  const isPerCorner =
    (indices?.length ?? values.length / size) === corners.length && corners.length !== surface.positions.length / 3;
  const interpolation =
    prim.text(name, 'interpolation') ?? (values.length === size ? 'constant' : isPerCorner ? 'faceVarying' : 'vertex');
  let places = corners;
  if (interpolation === 'faceVarying') places = sequence(corners.length);
  else if (interpolation === 'uniform') places = cornerFaces(surface);
  else if (interpolation === 'constant') places = new Uint32Array(corners.length);
  return { values, size, indices: lookUp(indices, places) };
}

/** Of a mesh or a set of points. The faces of each subset take the material after the last one's, and the rest the first. */
export function surfaceOf(prim: Prim, subsets: Prim[], { uvSet, colorSet }: Primvars): Surface {
  const positions = prim.numbers('points') ?? new Float64Array(0);
  const isCloud = prim.type === 'Points';
  const corners = isCloud ? sequence(Math.floor(positions.length / 3)) : (prim.numbers('faceVertexIndices') ?? []);
  const faceSizes = isCloud ? new Uint8Array(corners.length).fill(1) : (prim.numbers('faceVertexCounts') ?? []);
  const faceMaterials = new Int32Array(faceSizes.length);
  for (const [i, subset] of subsets.entries())
    for (const face of subset.numbers('indices') ?? []) faceMaterials[face] = i + 1;
  for (const face of prim.numbers('holeIndices') ?? []) faceMaterials[face] = HOLE;
  const surface = { positions, corners, faceSizes, faceMaterials };
  const uvName = [uvSet, ...USUAL_UV_SETS].find((name) => prim.has(`primvars:${name}`));
  const colors = colorSet ? layerOf(prim, `primvars:${colorSet}`, 3, surface) : undefined;
  return {
    ...surface,
    normals: layerOf(prim, 'primvars:normals', 3, surface) ?? layerOf(prim, 'normals', 3, surface),
    uvs: layerOf(prim, `primvars:${uvName}`, 2, surface),
    colors: colors && { ...colors, areLinear: true },
  };
}

/** From the pose in which a mesh was bound to the skeleton at rest, in world space, by the joints' paths. */
function jointMatrices(skeleton: Prim): Map<string, Mat4> {
  const [rest, bind] = [skeleton.numbers('restTransforms'), skeleton.numbers('bindTransforms')];
  const [worlds, matrices] = [new Map<string, Mat4>(), new Map<string, Mat4>()];
  const base = worldOf(skeleton);
  for (const [i, joint] of (skeleton.value('joints').texts ?? []).entries()) {
    let parent = joint;
    while (parent && !worlds.has(parent)) parent = parent.slice(0, Math.max(0, parent.lastIndexOf('/')));
    const world = rest ? multiply(worlds.get(parent) ?? base, matrixAt(rest, i)) : multiply(base, matrixAt(bind, i));
    worlds.set(joint, world);
    matrices.set(joint, multiply(world, invert(matrixAt(bind, i)) ?? IDENTITY));
  }
  return matrices;
}

const skeletons = new WeakMap<Prim, Map<string, Mat4>>();

/** The surface in world space, as the skeleton holds it at rest. */
export function skinned(surface: Surface, prim: Prim, skeleton: Prim, budget: Budget): Surface {
  const joints = skeletons.get(skeleton) ?? jointMatrices(skeleton);
  skeletons.set(skeleton, joints);
  const geometry = matrixAt(prim.numbers('primvars:skel:geomBindTransform'));
  const order = prim.holderOf('skel:joints')?.value('skel:joints').texts ?? [...joints.keys()];
  const matrices = order.map((joint) => multiply(joints.get(joint) ?? IDENTITY, geometry));
  const [indices, weights] = ['Indices', 'Weights'].map((name) => prim.numbers(`primvars:skel:joint${name}`) ?? []);
  const size = Math.min(indices.length, prim.value('primvars:skel:jointIndices', ['elementSize']).numbers?.[0] ?? 1);
  const stride = isConstant(prim, 'primvars:skel:jointIndices') ? 0 : size;
  const skin = new Skin(surface, budget);
  for (let vertex = 0; vertex < surface.positions.length / 3; vertex++) {
    for (let at = vertex * stride; at < Math.min(indices.length, vertex * stride + size); at++)
      skin.bind(vertex, matrices[indices[at]], weights[at]);
  }
  return skin.posed(worldOf(prim));
}
