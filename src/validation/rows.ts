import { invalid } from '../base/errors.js';

/** The length that all the rows of a grid must share. `noun` names what a row holds. */
export function commonLength(rows: readonly ArrayLike<unknown>[], pointer: string, noun: string): number {
  const { length } = rows[0];
  const ragged = rows.findIndex((row) => row.length !== length);
  if (ragged >= 0) throw invalid(`${pointer}/${ragged}`, `Must have ${length} ${noun}, as the first row has.`);
  return length;
}
