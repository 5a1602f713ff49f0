import { cached } from '../../../base/cached.js';
import {
  fromRows,
  IDENTITY,
  type Mat4,
  multiply,
  scaling,
  transformPoint,
  translation,
  type Vec4,
} from '../../../geometry/3d/mat4.js';
import { add, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { eulerRotation } from '../scene-graph/transforms.js';
import { checkNesting } from '../scene-graph/tree-limits.js';
import type { FbxObject } from './objects.js';

const ZERO: Vec3 = [0, 0, 0];
const ONE: Vec3 = [1, 1, 1];
const ORDERS = ['XYZ', 'XZY', 'YZX', 'YXZ', 'ZXY', 'ZYX'];
/** A parent's scale acts along its child's own axes, along the parent's as a matrix would, or not at all. */
const [SCALED_IN_PLACE, SCALED_BY_MATRIX] = [0, 1];

interface Placement {
  world: Mat4;
  /** The same, less `scale`. */
  unscaled: Mat4;
  scale: Vec3;
  /** The part of `scale` that came from above. */
  inherited: Vec3;
  isHidden: boolean;
}

const ROOT: Placement = { world: IDENTITY, unscaled: IDENTITY, scale: ONE, inherited: ONE, isHidden: false };

const product = (a: Vec3, b: Vec3): Vec3 => [a[0] * b[0], a[1] * b[1], a[2] * b[2]];

/** Folds the pivots and their offsets into the translation. */
function localTransform(model: FbxObject): { offset: Vec3; turn: Mat4; scale: Vec3 } {
  const vector = (name: string): Vec3 => model.vector(name) ?? ZERO;
  const scale = model.vector('Lcl Scaling') ?? ONE;
  const turn =
    model.number('RotationActive') === 0
      ? eulerRotation(vector('Lcl Rotation'))
      : multiply(
          eulerRotation(vector('PreRotation')),
          eulerRotation(vector('Lcl Rotation'), ORDERS[model.number('RotationOrder') ?? 0]),
          eulerRotation(times(vector('PostRotation'), -1), 'ZYX'),
        );
  const [turnPivot, scalePivot] = [vector('RotationPivot'), vector('ScalingPivot')];
  const scaled = [times(turnPivot, -1), vector('ScalingOffset'), scalePivot, times(product(scale, scalePivot), -1)];
  const moves = [
    vector('Lcl Translation'),
    vector('RotationOffset'),
    turnPivot,
    transformPoint(turn, scaled.reduce(add)),
  ];
  return { offset: moves.reduce(add), turn, scale };
}

/** Where each model stands in the file's default pose. */
export class Placements {
  private readonly known = new Map<FbxObject, Placement>();

  of(model: FbxObject, depth = 0): Placement {
    checkNesting(depth);
    return cached(this.known, model, () => {
      const parent = model.parent ? this.of(model.parent, depth + 1) : ROOT;
      const { offset, turn, scale: own } = localTransform(model);
      const mode = model.number('InheritType') ?? SCALED_BY_MATRIX;
      const inherited = mode === SCALED_BY_MATRIX ? ONE : mode === SCALED_IN_PLACE ? parent.scale : parent.inherited;
      const unscaled =
        mode === SCALED_BY_MATRIX
          ? multiply(parent.world, translation(offset), turn)
          : multiply(parent.unscaled, translation(product(offset, parent.scale)), turn);
      const scale = product(own, inherited);
      const inheritsHiding = parent.isHidden && model.number('Visibility Inheritance') !== 0;
      const isHidden = inheritsHiding || model.number('Visibility') === 0 || isLesserDetail(model);
      return { world: multiply(unscaled, scaling(scale)), unscaled, scale, inherited, isHidden };
    });
  }
}

function isLesserDetail(model: FbxObject): boolean {
  const { parent } = model;
  return (
    parent?.subtype === 'LodGroup' && parent.sources.find(({ object }) => object.type === 'Model')?.object !== model
  );
}

/** Moves a model's mesh, and not its children. */
export function modelFromGeometry(model: FbxObject): Mat4 {
  return multiply(
    translation(model.vector('GeometricTranslation') ?? ZERO),
    eulerRotation(model.vector('GeometricRotation') ?? ZERO),
    scaling(model.vector('GeometricScaling') ?? ONE),
  );
}

/** Undefined unless the settings name three different axes. */
export function uprightOf(settings: FbxObject): Mat4 | undefined {
  const names = ['CoordAxis', 'UpAxis', 'FrontAxis'];
  if (
    names
      .map((name) => settings.number(name))
      .sort()
      .join() !== '0,1,2'
  )
    return undefined;
  const [right, up, front] = names.map((name): Vec4 => {
    const sign = settings.number(`${name}Sign`) === -1 ? -1 : 1;
    const along = (axis: number): number => (settings.number(name) === axis ? sign : 0);
    return [along(0), along(1), along(2), 0];
  });
  return fromRows(right, up, front, [0, 0, 0, 1]);
}
