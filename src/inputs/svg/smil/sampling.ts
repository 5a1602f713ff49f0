// The value that one animation gives where it comes to rest.
import type { Element } from '../../../css/element.js';
import type { Rest } from './intervals.js';
import { distanceBetween, type Value, weightedSum, zeroLike } from './values.js';

type Attributes = Element['attributes'];

/** How the values of one attribute are read and summed. */
export interface Operands {
  read(text: string): Value;
  /** What lies beneath this animation. */
  underlying(): Value;
  /** Called if two values are numeric but cannot be summed, as with different units. */
  onMismatch(): void;
}

export interface Sample {
  value: Value;
  isAdditive: boolean;
}

export const listIn = (text = ''): string[] => text.split(';').filter((part) => part.trim());

/** The height of a cubic Bézier curve from (0, 0) to (1, 1). */
function eased(x: number, [x1, y1, x2, y2]: number[]): number {
  const at = (t: number, a: number, b: number): number => 3 * t * (1 - t) * ((1 - t) * a + t * b) + t ** 3;
  let t = 0.5;
  for (let step = 0.25; step > 1e-9; step /= 2) t += at(t, x1, x2) < x ? step : -step;
  return at(t, y1, y2);
}

function pacedTimes(values: Value[]): number[] | undefined {
  let reach = 0;
  const reaches = values.map((value, i) => {
    if (i) reach += distanceBetween(values[i - 1], value);
    return reach;
  });
  return reach > 0 ? reaches.map((each) => each / reach) : undefined;
}

/** Undefined if its key times or splines do not suit the values, so that the animation has no effect. */
export function interpolated(
  values: Value[],
  { calcMode = 'linear', keyTimes, keySplines }: Attributes,
  progress: number,
  onMismatch: () => void,
): Value | undefined {
  const isDiscrete = calcMode === 'discrete' || values.some(({ numbers }) => !numbers.length);
  const given = keyTimes && calcMode !== 'paced' ? listIn(keyTimes).map(Number) : undefined;
  const splines = listIn(keySplines).map((spline) =>
    spline
      .trim()
      .split(/[\s,]+/)
      .map(Number),
  );
  if (
    given &&
    (given.length !== values.length || given.some((time, i) => !(time <= 1 && (i ? time >= given[i - 1] : time === 0))))
  )
    return undefined;
  if (given && calcMode !== 'discrete' && given.at(-1) !== 1) return undefined;
  if (calcMode === 'spline' && (splines.length !== values.length - 1 || splines.some(({ length }) => length !== 4)))
    return undefined;
  if (progress === 1 || values.length === 1) return values.at(-1);
  const even = values.map((_, i) => i / (values.length - (isDiscrete ? 0 : 1)));
  const times = given ?? (calcMode === 'paced' ? pacedTimes(values) : undefined) ?? even;
  const index = times.findLastIndex((time) => time <= progress);
  if (isDiscrete || times[index] === progress) return values[index];
  const linear = (progress - times[index]) / (times[index + 1] - times[index]);
  const share = calcMode === 'spline' ? eased(linear, splines[index]) : linear;
  const mixed = weightedSum(values[index], 1 - share, values[index + 1], share);
  if (!mixed) onMismatch();
  return mixed ?? values[index + Math.round(share)];
}

/** `b` replaces `a` if they cannot be summed. */
export function added(a: Value, b: Value, times: number, onMismatch: () => void): Value {
  const sum = weightedSum(a, 1, b, times);
  if (!sum && a.numbers.length && b.numbers.length) onMismatch();
  return sum ?? b;
}

/** Undefined if it has no effect. */
export function sampleOf({ name, attributes }: Element, rest: Rest, operands: Operands): Sample | undefined {
  const { read, underlying, onMismatch } = operands;
  const { from, to, by, additive, accumulate } = attributes;
  if (name === 'set') return to === undefined ? undefined : { value: read(to), isAdditive: false };
  let values = listIn(attributes.values).map(read);
  let isAdditive = additive === 'sum';
  if (!values.length && to && !from) {
    const start = rest.progress < 1 ? underlying() : read(to);
    const value = interpolated([start, read(to)], attributes, rest.progress, onMismatch);
    return value && { value, isAdditive: false };
  }
  if (!values.length && from && to) values = [read(from), read(to)];
  else if (!values.length && by && read(by).numbers.length) {
    const start = from ? read(from) : zeroLike(read(by));
    values = [start, added(start, read(by), 1, onMismatch)];
    isAdditive ||= !from;
  }
  const value = values.length ? interpolated(values, attributes, rest.progress, onMismatch) : undefined;
  if (!value) return undefined;
  const accumulates = accumulate === 'sum' && rest.iteration > 0 && value.numbers.length > 0;
  return {
    value: accumulates ? added(value, values[values.length - 1], rest.iteration, onMismatch) : value,
    isAdditive,
  };
}
