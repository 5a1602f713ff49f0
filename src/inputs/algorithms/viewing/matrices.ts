import type { Point } from '../../../geometry/2d/affine.js';
import { type Mat4, row } from '../../../geometry/3d/mat4.js';
import { onPage } from '../figures/families.js';
import type { Figure } from '../figures/figure.js';
import { inner, leastSquares } from '../geometry/least-squares.js';

/** Matrices in answers are lists of rows, and act on column vectors. */
export const rowsOf = (m: Mat4, size = 4): number[][] =>
  Array.from({ length: size }, (_, i) => row(m, i).slice(0, size));

/** The point that a camera matrix takes to zero; undefined for a parallel camera. */
export const eyeOfMatrix = (matrix: number[][]): number[] | undefined =>
  leastSquares(
    matrix.map((values) => values.slice(0, 3)),
    matrix.map((values) => -values[3]),
  );

export function imageOf(matrix: number[][], point: number[]): Point {
  const [u, v, w] = matrix.map((values) => inner([...point, 1], values));
  return [u / w, v / w];
}

/** Draws the three axes of a frame, in red, green and blue. */
export function drawFrame(figure: Figure, rows: number[][], size: number, style = {}): Figure {
  const origin = rows.slice(0, 3).map((values) => values[3] ?? 0);
  for (const [k, color] of ['#dc2626', '#16a34a', '#2563eb'].entries()) {
    figure.lines(
      [[onPage(origin), onPage(origin.map((value, i) => value + rows[i][k] * size))]],
      color,
      `${'xyz'[k]} axis`,
      { markerEnd: 'arrow', ...style },
    );
  }
  return figure;
}
