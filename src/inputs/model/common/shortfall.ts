// Some programs count records that they then leave out. A file that was cut short seldom ends on a whole record.
import type { Warnings } from '../../../base/warnings.js';

/** The fewest records that are taken for a miscount, and not for a truncated file. */
export const fewestAccepted = (declared: number): number => Math.ceil(declared * 0.99);

export function warnOfShortfall(
  subject: string,
  held: number,
  declared: number,
  noun: string,
  warnings: Warnings,
): void {
  warnings.add('missing_data', `${subject} ends after ${held} of the ${declared} ${noun} that it declares.`);
}
