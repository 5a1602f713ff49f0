import type { Warnings } from '../../base/warnings.js';

export const warnOfFixedClock = (warnings: Warnings): void =>
  warnings.add(
    'fixed_clock',
    'The diagram depends on the date of today, which is taken to be 2000-01-01. now sets it.',
  );
