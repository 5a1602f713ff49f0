import type { LengthUnit } from '../picture.js';

export const MILLIMETRES: Record<LengthUnit, number> = {
  micron: 1e-3,
  millimeter: 1,
  centimeter: 10,
  meter: 1000,
  inch: 25.4,
  foot: 304.8,
};

/** Writes a length that is given in millimetres. */
export type Figure = (millimetres: number) => string;

/** To a hundredth of a millimetre or a thousandth of an inch, and finer for a part that is `size` across if it is tiny. */
export function figuresIn(unit: 'millimeter' | 'inch', size: number): Figure {
  const places = Math.min(12, Math.max(unit === 'inch' ? 3 : 2, Math.ceil(-Math.log10(size / MILLIMETRES[unit])) + 3));
  return (millimetres) => {
    // Rounding first takes off the noise of single precision, so that like lengths round the same way at a half.
    const exact = Number((Math.abs(millimetres) / MILLIMETRES[unit]).toFixed(places + 1)) + 10 ** -(places + 3);
    const text = exact.toFixed(places);
    return `${millimetres < 0 && Number(text) ? '-' : ''}${unit === 'inch' ? text : text.replace(/\.?0+$/, '')}`;
  };
}

export const timesText = (count: number): string => (count > 1 ? `${count}× ` : '');

export const degreesText = (degrees: number): string => `${Number(degrees.toFixed(1))}°`;

/** The scales of ISO 5455, from the largest that is no more than `most`. */
export function* standardScales(most: number): Generator<number> {
  for (let power = Math.floor(Math.log10(most)); ; power--) {
    for (const digit of [5, 2, 1]) if (digit * 10 ** power <= most) yield Number(`${digit}e${power}`);
  }
}

export function scaleText(scale: number): string {
  const rounded = (value: number): number => Number(value.toPrecision(6));
  return scale >= 1 ? `${rounded(scale)}:1` : `1:${rounded(1 / scale)}`;
}
