import type { Affine } from '../../../geometry/2d/affine.js';
import { IDENTITY, type Mat4, multiply, rotation } from '../../../geometry/3d/mat4.js';
import { cosSin } from '../../../geometry/angle.js';

/** Turns about each axis in `order`, such as `XYZ`, by its angle in degrees. The angles are always listed x, y, z. */
export function eulerRotation(degrees: ArrayLike<number>, order = 'XYZ'): Mat4 {
  return [...order].reduce((turned, letter) => {
    const axis = 'XYZ'.indexOf(letter);
    return degrees[axis]
      ? multiply(rotation([+(axis === 0), +(axis === 1), +(axis === 2)], degrees[axis]), turned)
      : turned;
  }, IDENTITY);
}

/** Scales texture coordinates, then turns them, and then moves them. */
export function uvTransform(scale: ArrayLike<number>, degrees: number, offset: ArrayLike<number>): Affine {
  const [cos, sin] = cosSin(degrees);
  return [cos * scale[0], sin * scale[0], -sin * scale[1], cos * scale[1], offset[0], offset[1]];
}
