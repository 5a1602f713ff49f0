// The inputs that several methods share, with the checks that a schema cannot express.
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { between, listOf, oneOf, optional, record, required, whole } from '../../../schemas/fields.js';
import { invalid } from '../../base/errors.js';
import type { Point } from '../../geometry/2d/affine.js';
import type { Cell } from './grid.js';
import { edgesOf, isConvex, signedArea, withoutRepeats } from './plane.js';

/** Products of two such numbers are exact where the numbers are whole. */
export const Coordinate = between(-1e7, 1e7);
export const PointField = listOf<[number, number], typeof Coordinate>(Coordinate, 2);
export const SpaceField = listOf<[number, number, number], typeof Coordinate>(Coordinate, 3);
export const EitherField = listOf<number[], typeof Coordinate>(Coordinate, 2, 3);
export const PixelField = listOf<Cell, TSchema>(whole(-10_000, 10_000), 2);
export const RadiusField = whole(0, 5000);
export const polygonOf = (most: number) => Type.Array(PointField, { minItems: 3, maxItems: most });

export const lineEnds = { from: required(PixelField, 'The first pixel.'), to: required(PixelField, 'The last pixel.') };
export const CircleInput = record({
  center: optional(PixelField, 'Default the origin.'),
  radius: required(RadiusField, 'In whole pixels.'),
});
export const segmentField = required(
  listOf<[Static<typeof PointField>, Static<typeof PointField>], typeof PointField>(PointField, 2),
  'Its two ends.',
);
export const polygonField = required(polygonOf(1000), 'Its vertices, wound either way.');
export const connectivityField = optional(oneOf(4, 8), 'Whether diagonal neighbours connect. Default 4.');
export const seedField = optional(whole(0, 2 ** 32 - 1), 'The same seed gives the same answer. Default 1.');

export const WindowField = record({
  xMin: required(Coordinate, 'The least x.'),
  yMin: required(Coordinate, 'The least y.'),
  xMax: required(Coordinate, 'The greatest x.'),
  yMax: required(Coordinate, 'The greatest y.'),
});
export type Window = Static<typeof WindowField>;
export const anyWindow = required(
  Type.Union([WindowField, polygonOf(100)]),
  'An upright rectangle, or a polygon where the method allows one.',
);

export function checkedWindow(window: Window): Window {
  if (window.xMax < window.xMin) throw invalid('/window/xMax', 'Must not be less than xMin.');
  if (window.yMax < window.yMin) throw invalid('/window/yMax', 'Must not be less than yMin.');
  return window;
}

export function cornersOfWindow(window: Window | Point[]): Point[] {
  if (Array.isArray(window)) return window;
  const { xMin, yMin, xMax, yMax } = checkedWindow(window);
  return [
    [xMin, yMin],
    [xMax, yMin],
    [xMax, yMax],
    [xMin, yMax],
  ];
}

/** `instead` names a method that takes a polygon. */
export function rectangularWindow(window: Window | Point[], instead: string): Window {
  if (Array.isArray(window))
    throw invalid('/window', `This method takes only {xMin, yMin, xMax, yMax}. For a polygon, use ${instead}.`);
  return checkedWindow(window);
}

/** Counter-clockwise, whichever way it was given. */
function convexWindow(window: Window | Point[]): Point[] {
  const corners = withoutRepeats(cornersOfWindow(window));
  if (!Array.isArray(window)) return cornersOfWindow(window);
  if (!isConvex(corners))
    throw invalid(
      '/window',
      'Is not convex, which this method needs. clip-weiler-atherton and clip-greiner-hormann take a concave window.',
    );
  return signedArea(corners) < 0 ? corners.toReversed() : corners;
}

/** For each side of a convex window, a point on it and its inward normal. */
export function halfPlanesOf(window: Window | Point[]): { point: Point; normal: Point }[] {
  const sides = edgesOf(convexWindow(window));
  // A rectangle may be flat, and its sides still face the four ways.
  const normals: Point[] = Array.isArray(window)
    ? sides.map(([a, b]) => [a[1] - b[1], b[0] - a[0]])
    : [
        [0, 1],
        [-1, 0],
        [0, -1],
        [1, 0],
      ];
  return sides.map(([point], i) => ({ point, normal: normals[i] }));
}

export const gridOf = (side: number) =>
  Type.Array(Type.String({ minLength: 1, maxLength: side }), { minItems: 1, maxItems: side });
export const gridField = required(gridOf(256), 'Rows of equal length, row 0 first, in which # is set.');
export const SeedInput = record({
  grid: gridField,
  seed: required(PixelField, 'The column and row to start from.'),
  connectivity: connectivityField,
});

export const numbersOf = (side: number, value: TSchema = Coordinate) =>
  listOf<number[][], TSchema>(listOf(value, 1, side), 1, side);

export const facesField = required(
  Type.Array(Type.Array(whole(0, 999), { minItems: 3, maxItems: 100 }), { minItems: 1, maxItems: 1000 }),
  'The vertices of each face, counter-clockwise from outside.',
);
export const SolidField = record({
  vertices: required(Type.Array(SpaceField, { minItems: 3, maxItems: 1000 }), 'Its corners.'),
  faces: facesField,
});

/** For examples: `0 0, 4 0` is two points. */
export const listed = <T extends number[] = [number, number]>(text: string): T[] =>
  text.split(',').map((item) => item.trim().split(' ').map(Number) as T);
