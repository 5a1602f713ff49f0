// The colour matrices that Filter Effects defines.
import { cosSin } from '../../../geometry/angle.js';

const LUMINANCE = [0.213, 0.715, 0.072];
const GREY = [...LUMINANCE, ...LUMINANCE, ...LUMINANCE];
const SAME = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const SEPIA = [0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131];
const QUARTER_TURN = [-0.213, -0.715, 0.928, 0.143, 0.14, -0.283, -0.787, 0.715, 0.072];

/** From three rows of three, what is added to each colour, and what multiplies alpha. */
function widened(entry: (i: number) => number, offset = 0, alpha = 1): number[] {
  return [...[0, 3, 6].flatMap((i) => [entry(i), entry(i + 1), entry(i + 2), 0, offset]), 0, 0, 0, alpha, 0];
}

export const linearMatrix = (slope: number, offset: number, alpha = 1): number[] =>
  widened((i) => SAME[i] * slope, offset, alpha);

export const saturation = (amount: number): number[] => widened((i) => GREY[i] + (SAME[i] - GREY[i]) * amount);

export const sepia = (amount: number): number[] => widened((i) => SAME[i] + (SEPIA[i] - SAME[i]) * amount);

export function hueRotation(degrees: number): number[] {
  const [cos, sin] = cosSin(degrees);
  return widened((i) => GREY[i] + (SAME[i] - GREY[i]) * cos + QUARTER_TURN[i] * sin);
}

export const LUMINANCE_TO_ALPHA = [...Array(15).fill(0), 0.2125, 0.7154, 0.0721, 0, 0];
