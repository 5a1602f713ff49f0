import { IDENTITY, invert, type Mat4, multiply, scaling, translation } from '../../../geometry/3d/mat4.js';
import { rotationOf } from '../../../geometry/3d/quaternion.js';
import { vec3At } from '../../../geometry/3d/vec3.js';
import { eulerRotation } from '../scene-graph/transforms.js';
import type { Prim } from './prim.js';

const [INVERT, RESET] = ['!invert!', '!resetXformStack!'];
/** Prims of these types have no transform, whatever they say. */
const UNPLACED = ['', 'Scope', 'Material', 'NodeGraph', 'Shader', 'GeomSubset'];

/** USD writes rows that act on row vectors, which is the same list of numbers as columns that act on column vectors. */
export function matrixAt(values: Float64Array | undefined, index = 0): Mat4 {
  return values && values.length >= index * 16 + 16 ? [...values.subarray(index * 16, index * 16 + 16)] : IDENTITY;
}

function orientationAt(values: Float64Array, index = 0): Mat4 {
  const [w, x, y, z] = values.subarray(index * 4, index * 4 + 4);
  return w || x || y || z ? rotationOf([x, y, z, w]) : IDENTITY;
}

function operation(kind: string, values: Float64Array): Mat4 {
  const [, verb, axes] = /^([a-z]*)([XYZ]*)/.exec(kind) ?? [];
  const along = (rest: number): number[] => [...'XYZ'].map((axis) => (axis === axes ? values[0] : rest));
  const vector = axes.length === 1 ? along(verb === 'scale' ? 1 : 0) : values;
  if (verb === 'translate') return translation(vec3At(vector, 0));
  if (verb === 'scale') return scaling(vec3At(vector, 0));
  if (verb === 'rotate') return eulerRotation(vector, axes);
  return verb === 'orient' ? orientationAt(values) : matrixAt(values);
}

export function placed(prim: Prim, parent: Mat4): Mat4 {
  if (UNPLACED.includes(prim.type)) return parent;
  let world = parent;
  for (const step of prim.value('xformOpOrder').texts ?? []) {
    if (step === RESET) world = IDENTITY;
    const name = step.replace(INVERT, '');
    const values = prim.numbers(name);
    if (!values) continue;
    const matrix = operation(name.split(':')[1] ?? '', values);
    world = multiply(world, name === step ? matrix : (invert(matrix) ?? IDENTITY));
  }
  return world;
}

export const worldOf = (prim: Prim | undefined): Mat4 => (prim ? placed(prim, worldOf(prim.parent)) : IDENTITY);

/** For each instance of a point instancer, its prototype's number and where it stands. */
export function* pointInstances(prim: Prim): Iterable<[prototype: number, matrix: Mat4]> {
  const [positions, scales, ids] = ['positions', 'scales', 'ids'].map((name) => prim.numbers(name));
  const orientations = prim.numbers('orientationsf') ?? prim.numbers('orientations');
  const hidden = new Set([...(prim.numbers('invisibleIds') ?? []), ...prim.listed('inactiveIds').map(Number)]);
  for (const [i, prototype] of prim.numbers('protoIndices')?.entries() ?? []) {
    if (hidden.has(ids?.[i] ?? i)) continue;
    const move = positions ? translation(vec3At(positions, i)) : IDENTITY;
    const turn = orientations ? orientationAt(orientations, i) : IDENTITY;
    yield [prototype, multiply(move, turn, scales ? scaling(vec3At(scales, i)) : IDENTITY)];
  }
}
