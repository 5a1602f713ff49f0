// What shading can take.

/** Far past white, and far short of what would overflow single precision. */
export const STRONGEST = 1e6;

/** Thicknesses and distances may be in any unit, but must stay within single precision. */
export const [SHORTEST, LONGEST] = [1e-20, 1e20];

/** `least` for NaN. */
export const clamp = (value: number, least: number, most: number): number =>
  value > least ? Math.min(value, most) : least;
