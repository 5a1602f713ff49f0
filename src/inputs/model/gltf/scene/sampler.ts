// One animated value: its keys, and how it moves between them.
import { type Quaternion, slerp } from '../../../../geometry/3d/quaternion.js';
import { allFinite } from '../../common/non-finite.js';
import type { Accessors } from '../data/accessors.js';
import type { Entry } from '../file/entry.js';

const INTERPOLATIONS = ['STEP', 'LINEAR', 'CUBICSPLINE'];

export function keyTimesOf(sampler: Entry, accessors: Accessors): Float32Array {
  const { values } = accessors.linked(sampler, 'input', 1) ?? sampler.missing('input');
  if (values.length === 0 || !allFinite(values)) throw sampler.damaged('must hold finite times', 'input');
  return values;
}

/** The last key at or before `time`, or the first. */
function keyAt(times: Float32Array, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

const asQuaternion = ([x, y, z, w]: number[]): Quaternion => (x || y || z || w ? [x, y, z, w] : [0, 0, 0, 1]);

/** Gives the value at any time, and holds the first and the last. Without `expectedWidth`, the keys' count tells it. */
export function readSampler(
  sampler: Entry,
  expectedWidth: number | undefined,
  isRotation: boolean,
  accessors: Accessors,
): (time: number) => number[] {
  const interpolation = sampler.text('interpolation') ?? 'LINEAR';
  if (!INTERPOLATIONS.includes(interpolation))
    throw sampler.damaged(`must be one of ${INTERPOLATIONS.join(', ')}`, 'interpolation');
  const times = keyTimesOf(sampler, accessors);
  const { values } = accessors.attribute(sampler.link('output', 'accessors') ?? sampler.missing('output'));
  // A spline's key is a tangent in, a value, and a tangent out.
  const [parts, valuePart] = interpolation === 'CUBICSPLINE' ? [3, 1] : [1, 0];
  const width = values.length / times.length / parts;
  if (!Number.isInteger(width) || width !== (expectedWidth ?? width) || !allFinite(values))
    throw sampler.damaged(`must hold a finite value for each of its ${times.length} keys`, 'output');
  const partOf = (key: number, part: number): number[] => {
    const start = (key * parts + part) * width;
    return [...values.subarray(start, start + width)];
  };

  return (seconds) => {
    // Keys are in single precision, and a step at 0.1 must have been taken at 0.1.
    const time = Math.fround(seconds);
    const key = keyAt(times, time);
    const from = partOf(key, valuePart);
    if (interpolation === 'STEP' || time <= times[key] || key === times.length - 1) return from;
    const to = partOf(key + 1, valuePart);
    const span = times[key + 1] - times[key];
    const t = (time - times[key]) / span;
    if (interpolation === 'LINEAR') {
      if (isRotation) return [...slerp(asQuaternion(from), asQuaternion(to), t)];
      return from.map((value, k) => value + (to[k] - value) * t);
    }
    const [leaving, arriving] = [partOf(key, 2), partOf(key + 1, 0)];
    const eased = t * t * (3 - 2 * t);
    return from.map(
      (value, k) => value + (to[k] - value) * eased + span * t * (1 - t) * (leaving[k] * (1 - t) - arriving[k] * t),
    );
  };
}
