// The inputs and examples that the clippers share.
import { type Static, Type } from '@sinclair/typebox';
import { oneOf, optional, record, required } from '../../../../schemas/fields.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import {
  anyWindow,
  cornersOfWindow,
  polygonField,
  polygonOf,
  segmentField,
  type Window,
  WindowField,
} from '../inputs.js';

export const SegmentInput = record({ segment: segmentField, window: anyWindow });
export const SEGMENT_EXAMPLE: Static<typeof SegmentInput> = {
  segment: [
    [-3, 1],
    [11, 8],
  ],
  window: { xMin: 0, yMin: 0, xMax: 8, yMax: 6 },
};
export const PolygonInput = record({ polygon: polygonField, window: anyWindow });
export const POLYGON_EXAMPLE: Static<typeof PolygonInput> = {
  polygon: [
    [-2, 2],
    [3, -2],
    [11, 1],
    [6, 3],
    [10, 8],
    [-1, 8],
  ],
  window: SEGMENT_EXAMPLE.window,
};

/** One edge passes through a corner region, and two end in one. */
export const TURNING_EXAMPLE: Static<typeof PolygonInput> = {
  polygon: [
    [2, 2],
    [6, -4],
    [14, 2],
    [4, 3],
    [13, 8],
    [-3, 9],
  ],
  window: SEGMENT_EXAMPLE.window,
};

const RINGS = [polygonOf(100), Type.Array(polygonOf(100), { minItems: 1, maxItems: 20 })] as const;

export const BooleanInput = record({
  polygon: required(
    Type.Union([...RINGS]),
    'The subject, wound either way: one ring, or several, of which those inside others are holes.',
  ),
  window: required(Type.Union([WindowField, ...RINGS]), 'An upright rectangle, or rings as for the subject.'),
  operation: optional(
    oneOf('intersection', 'union', 'difference', 'xor'),
    'Default intersection. A difference takes the window from the subject.',
  ),
});

export const BOOLEAN_EXAMPLE: Static<typeof BooleanInput> = {
  polygon: [
    [0, 0],
    [10, 0],
    [10, 7],
    [7, 7],
    [7, 2],
    [3, 2],
    [3, 7],
    [0, 7],
  ],
  window: [
    [-2, 4],
    [5, 3],
    [12, 4],
    [10, 10],
    [5, 5.5],
    [0, 10],
  ],
};

const MOST_VERTICES = 200;

export function ringsOf(shape: Window | Point[] | Point[][]): Point[][] {
  const rings =
    Array.isArray(shape) && Array.isArray(shape[0][0])
      ? (shape as Point[][])
      : [cornersOfWindow(shape as Window | Point[])];
  const { length } = rings.flat();
  if (length > MOST_VERTICES && rings.length > 1)
    throw overFixedLimit('vertices in the rings of a polygon', length, MOST_VERTICES);
  return rings;
}

export type Operation = NonNullable<Static<typeof BooleanInput>['operation']>;

export const OPERATIONS: Record<Operation, (a: boolean, b: boolean) => boolean> = {
  intersection: (a, b) => a && b,
  union: (a, b) => a || b,
  difference: (a, b) => a && !b,
  xor: (a, b) => a !== b,
};
