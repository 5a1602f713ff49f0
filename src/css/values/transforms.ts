// Transforms, in the syntax of CSS's property or of SVG's attribute.
import {
  type Affine,
  IDENTITY,
  multiply,
  type Point,
  rotation,
  scaling,
  translation,
} from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { cosSin, radians } from '../../geometry/angle.js';
import { isWhole } from './grammar.js';
import { angle, fraction, type Length, length, pixels } from './lengths.js';
import { type Position, pointIn } from './positions.js';
import type { Parse, Read, Scope } from './scope.js';
import { isDelim, onlyWordOf, splitAt, type Value, type Values } from './tokens.js';

/** A translation may be a share of the box, so it stays apart. */
export type TransformStep = Affine | { by: Position };

const about = ([x, y]: Point, m: Affine): Affine => multiply(translation(x, y), m, translation(-x, -y));

const slope = (turn: number): number => Math.tan(radians(turn));

/** With no perspective, a turn about any axis is seen as the upper left of its matrix. */
export function turnAbout([ax, ay, az]: readonly number[], turn: number): Affine {
  const norm = Math.hypot(ax, ay, az);
  const [x, y, z, [cos, sin]] = [ax / norm, ay / norm, az / norm, cosSin(turn)];
  const t = 1 - cos;
  return norm ? [cos + x * x * t, x * y * t + z * sin, x * y * t - z * sin, cos + y * y * t, 0, 0] : IDENTITY;
}

type Maker = [reads: Read<Length>[], counts: number[], make: (args: number[]) => TransformStep | undefined];

const times = (count: number): Read<number>[] => Array(count).fill(fraction);
const MAKERS = new Map<string, Maker>(
  Object.entries({
    matrix: [times(6), [6], ([a, b, c, d, e, f]) => [a, b, c, d, e, f]],
    matrix3d: [
      times(16),
      [16],
      (m) => (m[3] || m[7] || m[15] !== 1 ? undefined : [m[0], m[1], m[4], m[5], m[12], m[13]]),
    ],
    translate: [[length, length], [1, 2], ([x, y = 0]) => ({ by: [x, y] })],
    translate3d: [[length, length, pixels], [3], ([x, y]) => ({ by: [x, y] })],
    translatex: [[length], [1], ([x]) => ({ by: [x, 0] })],
    translatey: [[length], [1], ([y]) => ({ by: [0, y] })],
    translatez: [[pixels], [1], () => IDENTITY],
    scale: [times(2), [1, 2], ([x, y = x]) => scaling(x, y)],
    scale3d: [times(3), [3], ([x, y]) => scaling(x, y)],
    scalex: [times(1), [1], ([x]) => scaling(x, 1)],
    scaley: [times(1), [1], ([y]) => scaling(1, y)],
    scalez: [times(1), [1], () => IDENTITY],
    rotate: [
      [angle, pixels, pixels],
      [1, 3],
      ([turn, x = 0, y = 0]) => (x || y ? about([x, y], rotation(turn)) : rotation(turn)),
    ],
    rotatex: [[angle], [1], ([turn]) => turnAbout([1, 0, 0], turn)],
    rotatey: [[angle], [1], ([turn]) => turnAbout([0, 1, 0], turn)],
    rotatez: [[angle], [1], ([turn]) => rotation(turn)],
    rotate3d: [[...times(3), angle], [4], (args) => turnAbout(args, args[3])],
    skew: [[angle, angle], [1, 2], ([x, y = 0]) => [1, slope(y), slope(x), 1, 0, 0]],
    skewx: [[angle], [1], ([x]) => [1, 0, slope(x), 1, 0, 0]],
    skewy: [[angle], [1], ([y]) => [1, slope(y), 0, 1, 0, 0]],
  } satisfies Record<string, Maker>),
);

function stepOf(name: string, given: Values, scope: Scope): TransformStep | undefined {
  const [reads, counts, make] = MAKERS.get(name) ?? [];
  const parts = scope.takesBareNumbers
    ? given.filter(({ type }) => type !== 'delim').map((value) => [value])
    : splitAt(given, ',');
  if (!counts?.includes(parts.length) || (name === 'rotate' && parts.length > 1 && !scope.takesBareNumbers))
    return undefined;
  const args = parts.map(([value, extra], i) => (extra ? undefined : reads?.[i](value, scope)));
  // Only translations are given lengths, and they pass them on as they are.
  return isWhole(args) ? make?.(args as number[]) : undefined;
}

export const transformList: Parse<TransformStep[]> = (values, scope) => {
  if (onlyWordOf(values) === 'none') return [];
  // SVG allows commas between functions, and space before a bracket.
  const calls = values.filter((value) => !scope.takesBareNumbers || (!isDelim(value, ',') && value.type !== 'block'));
  const argsOf = (call: Value): Values =>
    call.type === 'function' ? call.args : (values[values.indexOf(call) + 1]?.args ?? []);
  const steps = calls.map((call) => stepOf(call.name, argsOf(call), scope));
  return steps.length && isWhole(steps) ? steps : undefined;
};

/** Percentages are of the box. */
export function matrixOf(steps: readonly TransformStep[], origin: Position, box: Box): Affine {
  const size = { left: 0, top: 0, right: box.right - box.left, bottom: box.bottom - box.top };
  let product = IDENTITY;
  for (const step of steps) {
    const own = 'by' in step ? translation(...pointIn(step.by, size)) : step;
    product = product === IDENTITY ? own : multiply(product, own);
  }
  const point = pointIn(origin, box);
  return point[0] || point[1] ? about(point, product) : product;
}
