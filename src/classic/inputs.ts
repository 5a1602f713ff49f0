// The inputs that several methods share, with the checks that a schema cannot express.
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { between, listOf, oneOf, optional, record, required, whole } from '../../schemas/fields.js';
import { invalid } from '../base/errors.js';
import type { Point } from '../geometry/affine.js';
import { isConvex, signedArea, withoutRepeats } from './plane.js';

export type Cell = [number, number];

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
export const segmentField = required(listOf<[Cell, Cell], typeof PointField>(PointField, 2), 'Its two ends.');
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

export function cornersOfWindow(window: Window | Point[]): Point[] {
  if (Array.isArray(window)) return window;
  const { xMin, yMin, xMax, yMax } = window;
  if (xMax < xMin) throw invalid('/window/xMax', 'Must not be less than xMin.');
  if (yMax < yMin) throw invalid('/window/yMax', 'Must not be less than yMin.');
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
  cornersOfWindow(window);
  return window;
}

/** Counter-clockwise, whichever way it was given. */
export function convexWindow(window: Window | Point[]): Point[] {
  const corners = withoutRepeats(cornersOfWindow(window));
  if (!Array.isArray(window)) return cornersOfWindow(window);
  if (!isConvex(corners))
    throw invalid(
      '/window',
      'Is not convex, which this method needs. clip-weiler-atherton and clip-greiner-hormann take a concave window.',
    );
  return signedArea(corners) < 0 ? corners.toReversed() : corners;
}

export const gridOf = (side: number) =>
  Type.Array(Type.String({ minLength: 1, maxLength: side }), { minItems: 1, maxItems: side });
export const gridField = required(gridOf(256), 'Rows of equal length, row 0 first, in which # is set.');
export const SeedInput = record({
  grid: gridField,
  seed: required(PixelField, 'The column and row to start from.'),
  connectivity: connectivityField,
});

export class Grid {
  readonly width: number;
  readonly height: number;

  constructor(
    readonly rows: string[],
    pointer = '/grid',
  ) {
    [this.width, this.height] = [rows[0].length, rows.length];
    const ragged = rows.findIndex((row) => row.length !== this.width);
    if (ragged >= 0) throw invalid(`${pointer}/${ragged}`, `Must have ${this.width} characters, as the first row has.`);
  }

  holds(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  isSet(x: number, y: number): boolean {
    return this.rows[y]?.[x] === '#';
  }

  /** Row by row. */
  cells(): Cell[] {
    return Array.from({ length: this.width * this.height }, (_, i) => [i % this.width, Math.floor(i / this.width)]);
  }

  checked(cell: Cell, pointer: string): Cell {
    if (!this.holds(...cell))
      throw invalid(pointer, `Lies outside the grid, which is ${this.width} by ${this.height}.`);
    return cell;
  }
}

/** Clockwise on the page, from the one above. */
export const AROUND: Cell[] = [
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];
export const neighbours = (connectivity: number): Cell[] => AROUND.filter((_, i) => connectivity === 8 || i % 2 === 0);

/** Mulberry32: numbers from 0 to 1. */
export function seededRandom(seed = 1): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    const first = Math.imul(state ^ (state >>> 15), state | 1);
    const second = first ^ (first + Math.imul(first ^ (first >>> 7), first | 61));
    return ((second ^ (second >>> 14)) >>> 0) / 2 ** 32;
  };
}
