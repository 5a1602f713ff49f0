// Lengths, numbers and angles.
import { type Dimension, quantityOf } from './calc.js';
import type { Read } from './scope.js';

/** Partly a share of something that is known only where it is used. A `calc()` and its kin have `at`. */
export interface Percentage {
  units: number;
  share: number;
  at?(whole: number): number;
}

/** A number is pixels. */
export type Length = number | Percentage;

const LARGEST = 1e15;

export const clamp = (value: number, low = 0, high = 1): number => Math.min(high, Math.max(low, value));
const finite = (value: number, least = -LARGEST): number => clamp(value || 0, least, LARGEST);

export const share = (part: number): Percentage => ({ units: 0, share: part });

export const resolved = (length: Length, whole: number): number =>
  typeof length === 'number' ? length : length.at ? length.at(whole) : length.units + length.share * whole;

/** What is left of the whole. */
export const complement = (length: Length): Length => ({
  units: -resolved(length, 0),
  share: 1 - resolved(length, 1) + resolved(length, 0),
  at: (whole) => whole - resolved(length, whole),
});

/** A literal below `least` is invalid, and the result of a function is raised to it. */
function lengths(least: number, takesPercentages: boolean): Read<Length> {
  return (value, scope) => {
    if (value?.type === 'number') {
      const [{ name }, number] = [value, finite(value.number)];
      if (number < least) return undefined;
      if (name === 'px' || (!name && (scope.takesBareNumbers || !number))) return number;
      if (name === '%') return takesPercentages ? share(number / 100) : undefined;
    }
    const quantity = quantityOf(value, scope, takesPercentages ? { percentage: 'length' } : {});
    if (!quantity || (quantity.dimension !== 'length' && !(quantity.dimension === 'number' && scope.takesBareNumbers)))
      return undefined;
    const at = (whole: number): number => finite(quantity.at(whole), least);
    return quantity.hasPercentage ? { units: at(0), share: at(1) - at(0), at } : at(0);
  };
}

export const length = lengths(-LARGEST, true);
/** It is not negative. */
export const extent = lengths(0, true);
export const pixels = lengths(-LARGEST, false) as Read<number>;
export const pixelExtent = lengths(0, false) as Read<number>;

function amounts(dimension: Dimension, least: number, whole?: number): Read<number> {
  return (value, scope) => {
    const quantity = quantityOf(value, scope, whole ? { percentage: dimension } : {});
    const isBare =
      dimension === 'angle' && value?.type === 'number' && !value.name && (scope.takesBareNumbers || !value.number);
    if (!quantity || (quantity.dimension !== dimension && !isBare)) return undefined;
    const amount = quantity.at(whole ?? 0);
    return value?.type === 'number' && amount < least ? undefined : finite(amount, least);
  };
}

export const numberFrom = (least: number): Read<number> => amounts('number', least);
export const number = numberFrom(-LARGEST);
/** A number, or a percentage of 1. */
export const fraction = amounts('number', -LARGEST, 1);
export const angle = amounts('angle', -LARGEST);
/** An angle, or a percentage of a turn. */
export const arc = amounts('angle', -LARGEST, 360);
export const time = amounts('time', -LARGEST);

export function integerFrom(least = -(2 ** 31)): Read<number> {
  const read = numberFrom(Math.max(least, -LARGEST));
  return (value, scope) => {
    const amount = value?.type === 'number' && /[.e]/i.test(value.text) ? undefined : read(value, scope);
    return amount === undefined ? undefined : clamp(Math.round(amount), -(2 ** 31), 2 ** 31 - 1);
  };
}

export const integer = integerFrom(-LARGEST);

export const opacity: Read<number> = (value, scope) => {
  const amount = fraction(value, scope);
  return amount === undefined ? undefined : clamp(amount);
};
