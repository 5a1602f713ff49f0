export const inner = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, k) => sum + value * b[k], 0);
export const minus = (a: readonly number[], b: readonly number[], factor = 1): number[] =>
  a.map((value, k) => value - b[k] * factor);

/** The x that brings `rows` times x closest to `values`, by modified Gram-Schmidt; undefined if the rows do not fix it. */
export function leastSquares(rows: number[][], values: number[]): number[] | undefined {
  const columns = [...rows[0].map((_, k) => rows.map((equation) => equation[k])), values];
  const count = rows[0].length;
  const sizes = columns.map((column) => Math.sqrt(inner(column, column)));
  const upper: number[][] = [];
  for (let k = 0; k < count; k++) {
    const square = inner(columns[k], columns[k]);
    if (!(Math.sqrt(square) > sizes[k] * 1e-10)) return undefined;
    upper.push(columns.map((column) => inner(columns[k], column) / square));
    for (let j = k + 1; j <= count; j++) columns[j] = minus(columns[j], columns[k], upper[k][j]);
  }
  const solution = Array<number>(count).fill(0);
  for (let k = count - 1; k >= 0; k--) solution[k] = upper[k][count] - inner(solution, upper[k]);
  return solution;
}
