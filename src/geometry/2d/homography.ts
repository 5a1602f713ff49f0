import type { Affine, Point } from './affine.js';

/** A projective map of the plane: nine numbers, row by row, acting on (x, y, 1). */
export type Homography = readonly number[];

export function fromAffine([a, b, c, d, e, f]: Affine): Homography {
  return [a, c, e, b, d, f, 0, 0, 1];
}

/** `second` after `first`. */
export function compose(second: Homography, first: Homography): Homography {
  return second.map((_, i) => {
    const [row, column] = [i - (i % 3), i % 3];
    return second[row] * first[column] + second[row + 1] * first[column + 3] + second[row + 2] * first[column + 6];
  });
}

/** The inverse, up to a factor, which a projective map ignores. */
export function adjugate([a, b, c, d, e, f, g, h, i]: Homography): Homography {
  return [
    e * i - f * h,
    c * h - b * i,
    b * f - c * e,
    f * g - d * i,
    a * i - c * g,
    c * d - a * f,
    d * h - e * g,
    b * g - a * h,
    a * e - b * d,
  ];
}

/** Takes (0,0), (1,0), (1,1) and (0,1) to the corners; undefined unless they make a convex quadrilateral. */
export function quadFromUnitSquare([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: readonly Point[]): Homography | undefined {
  const [sumX, sumY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const det = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = (sumX * (y3 - y2) - (x3 - x2) * sumY) / det;
  const h = ((x1 - x2) * sumY - sumX * (y1 - y2)) / det;
  // The map's w must stay positive over the square, or the image would pass through infinity.
  if (!(Number.isFinite(g + h) && g > -1 && h > -1 && g + h > -1)) return undefined;
  return [x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1];
}
