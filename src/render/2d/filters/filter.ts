// A filter as plain data: a graph of the primitives of W3C Filter Effects.
import type { Rgba } from '../../../base/color.js';
import type { Affine } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import type { Blend } from '../../kernels/constants.js';

export type Point3 = readonly [number, number, number];

export type Transfer =
  | { kind: 'table' | 'discrete'; values: readonly number[] }
  /** A linear one has an exponent of 1. */
  | { kind: 'gamma'; amplitude: number; exponent: number; offset: number };

export type Light =
  | { kind: 'distant'; direction: Point3 }
  | { kind: 'point'; position: Point3 }
  /** `cone` is the cosine of the angle from its axis to its edge. */
  | { kind: 'spot'; position: Point3; target: Point3; exponent: number; cone: number };

export type Operator = 'over' | 'in' | 'out' | 'atop' | 'xor' | 'lighter';

/** `Content` is what an image primitive draws, in device space. Of two inputs, the first is the upper. */
export type Effect<Content = never> =
  | { kind: 'flood'; color: Rgba }
  | { kind: 'image'; items: Content }
  | {
      kind: 'turbulence';
      frequency: [number, number];
      octaves: number;
      seed: number;
      isFractal: boolean;
      stitches: boolean;
    }
  /** Four rows of five. */
  | { kind: 'colorMatrix'; values: readonly number[] }
  /** For red, green, blue and alpha. */
  | { kind: 'transfer'; functions: readonly (Transfer | undefined)[] }
  | { kind: 'composite'; operator: Operator | readonly [number, number, number, number] }
  | { kind: 'blend'; mode: Blend }
  | { kind: 'offset'; dx: number; dy: number }
  | { kind: 'blur'; x: number; y: number }
  | { kind: 'morphology'; x: number; y: number; isDilating: boolean }
  | { kind: 'tile' }
  /** How far the second input moves the first, and by which of its channels. */
  | { kind: 'displacement'; x: number; y: number; channels: [number, number] }
  /** Each tap is how many pixels across and down it looks, and its weight. */
  | { kind: 'convolve'; taps: Point3[]; bias: number; edge: 'duplicate' | 'wrap' | 'none'; keepsAlpha: boolean }
  /** A `shininess` of 0 is diffuse light. */
  | { kind: 'lighting'; light: Light; color: Rgba; relief: number; strength: number; shininess: number };

/** The input that is the group's own items. */
export const SOURCE = -1;

export type Primitive<Content = never> = Effect<Content> & {
  /** Each is SOURCE, or the index of an earlier primitive. */
  inputs: number[];
  /** Whether it works in linear light, and not in sRGB. Colours are given in sRGB either way. */
  isLinear: boolean;
  subregion?: Box;
};

/** Its lengths and boxes are in user space. The last primitive is its result. */
export interface FilterOf<Content> {
  primitives: Primitive<Content>[];
  /** Without one it reaches as far as it spreads its source, so no primitive may fill what is empty. */
  region?: Box;
  deviceFromUser: Affine;
}

/** What a drop shadow is made of, to be added at `index` in a list of primitives. */
export function dropShadow(
  input: number,
  index: number,
  shadow: { dx: number; dy: number; x: number; y: number; color: Rgba },
  isLinear: boolean,
): Primitive[] {
  const { dx, dy, x, y, color } = shadow;
  const values = [0, 0, 0, 0, color[0], 0, 0, 0, 0, color[1], 0, 0, 0, 0, color[2], 0, 0, 0, color[3], 0];
  return [
    { kind: 'blur', x, y, inputs: [input], isLinear: false },
    { kind: 'colorMatrix', values, inputs: [index], isLinear: false },
    { kind: 'offset', dx, dy, inputs: [index + 1], isLinear: false },
    { kind: 'composite', operator: 'over', inputs: [input, index + 2], isLinear },
  ];
}
