// Units and transforms. Every length that leaves here is in millimetres.
import { IDENTITY, invert, type Mat4, multiply } from '../../../../geometry/3d/mat4.js';
import { cross, length, normalize, perpendicular, times, type Vec3 } from '../../../../geometry/3d/vec3.js';
import { type Entity, entitiesIn, numbersOf } from './entities.js';

const PREFIXES: Record<string, number> = {
  '.NANO.': 1e-6,
  '.MICRO.': 1e-3,
  '.MILLI.': 1,
  '.CENTI.': 10,
  '.DECI.': 100,
  '.KILO.': 1e6,
};
const LONGEST_CONVERSION = 8;

function millimetersOfUnit(unit: Entity | undefined, steps = 0): number {
  const [measure] = entitiesIn(unit?.valuesOf('CONVERSION_BASED_UNIT')?.at(-1));
  if (measure && steps < LONGEST_CONVERSION)
    return (measure.number(0) ?? 1) * millimetersOfUnit(measure.link(1), steps + 1);
  const si = unit?.valuesOf('SI_UNIT');
  return si ? (PREFIXES[`${si.at(-2)}`] ?? 1000) : 1;
}

/** The length unit of a representation's context. */
export function millimetersIn(context: Entity | undefined): number {
  const units = entitiesIn(context?.valuesOf('GLOBAL_UNIT_ASSIGNED_CONTEXT')?.at(-1));
  const size = millimetersOfUnit(units.find((unit) => unit.is(/^LENGTH_UNIT$/)));
  return size > 0 && Number.isFinite(size) ? size : 1;
}

export const contextOf = (representation: Entity | undefined): Entity | undefined => representation?.link(2);

/** Of a point or a direction. */
export function coordinatesOf(entity: Entity | undefined): Vec3 {
  const [x = 0, y = 0, z = 0] = numbersOf(entity?.values[1]);
  return [x, y, z];
}

/** An `axis2_placement_3d` or a `cartesian_transformation_operator_3d`, in the units of a representation. */
function frameOf(item: Entity | undefined, representation: Entity | undefined): Mat4 {
  if (!item) return IDENTITY;
  const isOperator = item.is(/^CARTESIAN_TRANSFORMATION_OPERATOR/);
  const [origin, axis, reference] = (isOperator ? [-3, -1, -5] : [1, 2, 3]).map((at) => coordinatesOf(item.link(at)));
  const z: Vec3 = length(axis) > 0 ? normalize(axis) : [0, 0, 1];
  const across = cross(z, length(reference) > 0 ? normalize(reference) : Math.abs(z[0]) < 1 ? [1, 0, 0] : [0, 1, 0]);
  const y = length(across) > 1e-9 ? normalize(across) : normalize(perpendicular(z));
  const scale = (isOperator && item.number(-2)) || 1;
  const givenY = coordinatesOf(isOperator ? item.link(-4) : undefined);
  const handedness = givenY[0] * y[0] + givenY[1] * y[1] + givenY[2] * y[2] < 0 ? -1 : 1;
  const columns = [times(cross(y, z), scale), times(y, scale * handedness), times(z, scale)];
  return [
    ...columns.flatMap((column) => [...column, 0]),
    ...times(origin, millimetersIn(contextOf(representation))),
    1,
  ];
}

const inverseOf = (matrix: Mat4): Mat4 => invert(matrix) ?? IDENTITY;

/** Carries the first representation of a relationship into the second, or back. */
export function transformOf(relationship: Entity, isBackwards: boolean): Mat4 {
  const [first, second] = [relationship.link(2), relationship.link(3)];
  const transformation = relationship.link(4);
  let matrix = IDENTITY;
  if (transformation?.is(/^ITEM_DEFINED_TRANSFORMATION$/)) {
    const [one, other] = [transformation.link(2), transformation.link(3)];
    const holds = (representation: Entity | undefined, item: Entity | undefined): boolean =>
      Array.isArray(representation?.values[1]) && representation.values[1].includes(item);
    // Some exporters list the two frames the other way round.
    const isSwapped = !holds(first, one) && holds(first, other) && holds(second, one);
    const [from, to] = isSwapped ? [other, one] : [one, other];
    matrix = multiply(frameOf(to, second), inverseOf(frameOf(from, first)));
  } else if (transformation) matrix = frameOf(transformation, second);
  return isBackwards ? inverseOf(matrix) : matrix;
}

/** Carries what a `mapped_item` shows into the representation that holds it. */
export function mappingOf(item: Entity, holder: Entity): Mat4 {
  const map = item.link(1);
  return multiply(frameOf(item.link(2), holder), inverseOf(frameOf(map?.link(0), map?.link(1))));
}
