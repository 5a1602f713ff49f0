// The older formats describe a surface by Blinn and Phong's model.
import { linearFromSrgb, type Rgb } from '../../../base/color.js';
import { unit } from '../common/srgb-bytes.js';

const MATTE = 0.8;

/** Blender writes its linear colours as they are, and other programs write what the screen shows. */
export function linearColor([red, green, blue]: Iterable<number>, program = ''): Rgb {
  const linear = /blender/i.test(program) ? unit : (value: number): number => linearFromSrgb(unit(value));
  return [linear(red), linear(green), linear(blue)];
}

/** Matches the width of a Blinn-Phong highlight. With no exponent there is no highlight. */
export const roughnessOfPhong = (exponent: number | undefined): number =>
  exponent === undefined ? MATTE : (2 / (Math.max(0, exponent) + 2)) ** 0.25;
