// The inputs and examples that the clippers share.
import type { Static } from '@sinclair/typebox';
import { oneOf, optional, record, required } from '../../../../schemas/fields.js';
import { anyWindow, polygonField, polygonOf, segmentField } from '../inputs.js';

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

export const BooleanInput = record({
  polygon: required(polygonOf(100), 'The subject, wound either way.'),
  window: anyWindow,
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
    [-1, 4],
    [5, 3],
    [11, 4],
    [9, 9],
    [5, 5.5],
    [1, 9],
  ],
};
