// Cubic Bézier blends, in two parameters and in three.
import { add, times, type Vec3 } from './vec3.js';

export const bernstein = (t: number): number[] => [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];

/** The first parameter runs fastest through the control points. */
export const blend = (controls: readonly Vec3[], across: number[], down: number[], deep = [1]): Vec3 =>
  controls.reduce(
    (sum: Vec3, point, i) => add(sum, times(point, across[i & 3] * down[(i >> 2) & 3] * deep[i >> 4])),
    [0, 0, 0],
  );

/** The sixteen control points of each of a solid's six sides, which face outwards if its parameters are right-handed. */
export function sidesOfTricubic(controls: readonly Vec3[]): Vec3[][] {
  return [0, 1, 2].flatMap((axis) =>
    [0, 3].map((level) => {
      const [across, down] = (level ? [1, 2] : [2, 1]).map((step) => 4 ** ((axis + step) % 3));
      return Array.from({ length: 16 }, (_, i) => controls[level * 4 ** axis + (i & 3) * across + (i >> 2) * down]);
    }),
  );
}
