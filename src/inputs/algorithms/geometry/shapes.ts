// Points, lines, planes and circles, all held in space: what lies in the plane has z = 0.
import { type Static, Type } from '@sinclair/typebox';
import { between, record, required, tag } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import {
  add,
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  subtract,
  times,
  type Vec3,
} from '../../../geometry/3d/vec3.js';
import { outlineAround } from '../ellipses/ellipse.js';
import { onPage, spaceFigure } from '../figures/families.js';
import type { Figure } from '../figures/figure.js';
import { INK, named } from '../figures/style.js';
import { EitherField, PointField, SpaceField } from '../inputs.js';
import { distinct } from '../plane.js';

const through = <T extends string>(type: T, from: string, to: string) =>
  record({ type: tag(type), from: required(EitherField, from), to: required(EitherField, to) });

const ShapeField = Type.Union([
  record({ type: tag('point'), at: required(EitherField, 'Where it is.') }),
  through('segment', 'One end.', 'The other end.'),
  through('ray', 'Its start.', 'A point that it passes through.'),
  through('line', 'A point on it.', 'Another point on it.'),
  record({
    type: tag('plane'),
    point: required(SpaceField, 'A point on it.'),
    normal: required(SpaceField, 'At right angles to it.'),
  }),
  record({
    type: tag('circle'),
    center: required(PointField, 'In the xy plane.'),
    radius: required(between(0, 1e7), 'The circle is the curve, not the disc.'),
  }),
]);
export type ShapeField = Static<typeof ShapeField>;
export const shapesOf = (most: number) =>
  record({
    shapes: required(
      Type.Array(ShapeField, { minItems: 2, maxItems: most }),
      most > 2 ? 'Two shapes, or three planes.' : 'Two shapes.',
    ),
  });

/** The points `origin + t direction`, for t from `low` to `high`. A point is one with no direction. */
export interface Straight {
  kind: 'straight';
  origin: Vec3;
  direction: Vec3;
  low: number;
  high: number;
}
export type Flat = { kind: 'plane'; origin: Vec3; normal: Vec3 };
export type Round = { kind: 'circle'; origin: Vec3; radius: number };
export type Shape = Straight | Flat | Round;

const inSpace = ([x, y, z = 0]: number[]): Vec3 => [x, y, z];
const pointsIn = (field: ShapeField): number[][] =>
  Object.values(field).filter(
    (value): value is number[] => Array.isArray(value) && value !== (field as { normal?: number[] }).normal,
  );
export const straight = (origin: Vec3, direction: Vec3, low = -Infinity, high = Infinity): Straight => ({
  kind: 'straight',
  origin,
  direction,
  low,
  high,
});
export const pointAt = ({ origin, direction }: Straight, t: number): Vec3 => add(origin, times(direction, t));

function shapeOf(field: ShapeField, pointer: string, isSpace: boolean): Shape {
  if (field.type === 'point') return straight(inSpace(field.at), [0, 0, 0], 0, 0);
  if (field.type === 'circle') {
    if (isSpace) throw invalid(pointer, 'A circle goes only with shapes in the plane.');
    return { kind: 'circle', origin: inSpace(field.center), radius: field.radius };
  }
  if (field.type === 'plane') {
    if (!length(field.normal)) throw invalid(`${pointer}/normal`, 'Must not be zero.');
    return { kind: 'plane', origin: field.point, normal: normalize(field.normal) };
  }
  const direction = subtract(inSpace(field.to), inSpace(field.from));
  if (!length(direction) && field.type !== 'segment')
    throw invalid(`${pointer}/to`, `Must differ from from, or the ${field.type} has no direction.`);
  return straight(
    inSpace(field.from),
    direction,
    field.type === 'line' ? -Infinity : 0,
    field.type === 'segment' ? 1 : Infinity,
  );
}

/** `shown` gives a point with as many coordinates as the input had. Lengths under `tolerance` are rounding. */
export function readShapes(fields: ShapeField[]): { shapes: Shape[]; tolerance: number; shown(point: Vec3): number[] } {
  const points = fields.flatMap(pointsIn);
  const isSpace = points.some((point) => point.length === 3);
  const size = Math.max(
    ...points.flat().map(Math.abs),
    ...fields.map((field) => (field.type === 'circle' ? field.radius : 0)),
  );
  return {
    shapes: fields.map((field, i) => shapeOf(field, `/shapes/${i}`, isSpace)),
    tolerance: size * 1e-12,
    shown: (point) => point.slice(0, isSpace ? 3 : 2),
  };
}

export const parameterOf = (line: Straight, point: Vec3): number =>
  dot(subtract(point, line.origin), line.direction) / (dot(line.direction, line.direction) || 1);

export function nearestOn(shape: Shape, point: Vec3): Vec3 {
  const offset = subtract(point, shape.origin);
  if (shape.kind === 'plane') return subtract(point, times(shape.normal, dot(offset, shape.normal)));
  if (shape.kind === 'circle')
    return add(shape.origin, times(length(offset) ? normalize(offset) : [1, 0, 0], shape.radius));
  return pointAt(shape, Math.min(shape.high, Math.max(shape.low, parameterOf(shape, point))));
}

/** The t on `a` at which it comes closest to the whole line of `b`; undefined if they are parallel. */
export function approachOf(a: Straight, b: Straight): number | undefined {
  const normal = cross(a.direction, b.direction);
  if (length(normal) <= 1e-14 * length(a.direction) * length(b.direction)) return undefined;
  return dot(cross(subtract(b.origin, a.origin), b.direction), normal) / dot(normal, normal);
}

export function shapesFigure(caption: string, fields: ShapeField[], found: number[][]): Figure {
  const { shapes, shown } = readShapes(fields);
  const all = [...fields.flatMap(pointsIn), ...found].map((point) => shown(inSpace(point)));
  const figure = spaceFigure(caption, all);
  const reach = Math.max(...all.map((point) => length(subtract(inSpace(point), inSpace(all[0]))))) * 0.6 || 1;
  const page = (point: Vec3): Point => onPage(shown(point));
  for (const [i, shape] of shapes.entries()) {
    const [color, name] = [[INK.result, INK.window, '#16a34a'][i], `${fields[i].type} ${i + 1}`];
    if (shape.kind === 'circle') figure.lines([outlineAround(shape.origin, shape.radius)], color, name);
    else if (shape.kind === 'plane') {
      const [middle, u] = [nearestOn(shape, inSpace(found[0] ?? all[0])), times(perpendicular(shape.normal), reach)];
      figure.areas(
        [
          [u, cross(shape.normal, u), times(u, -1), cross(u, shape.normal)].map((corner) =>
            page(add(middle, times(corner, 1.4))),
          ),
        ],
        color,
        name,
      );
    } else {
      const along = all.map((point) => parameterOf(shape, inSpace(point)));
      const ends = [Math.max(shape.low, Math.min(...along) - 0.2), Math.min(shape.high, Math.max(...along) + 0.2)].map(
        (t) => page(pointAt(shape, t)),
      );
      figure.lines([ends], color, name).dots(
        pointsIn(fields[i]).map((point) => page(inSpace(point))),
        color,
        undefined,
        7,
      );
    }
  }
  for (const point of distinct(found))
    figure.dots([onPage(point)], INK.ideal, 'result', 11).label(onPage(point), named(point));
  return figure;
}
