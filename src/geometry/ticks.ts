/** A step of 1, 2 or 5 times a power of ten that divides a range into no more than about `most` parts. */
export function roundStep(range: number, most: number): number {
  const least = range / most || 1;
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** The multiples of `step` from `low` to `high`. */
export function ticksIn(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(1000, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)) + 0);
}
