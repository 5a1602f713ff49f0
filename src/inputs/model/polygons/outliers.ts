// A scanner's stray returns can lie so far off that a picture which held them would show the rest as a dot.
import type { Warnings } from '../../../base/warnings.js';

const MOST_STRAY_SHARE = 0.01;
/** Among fewer points, each one matters. */
const FEWEST_POINTS = 50;
const POINTS_SAMPLED = 8192;
/** How far outside the bulk of the cloud a stray point lies, in lengths of the bulk's longest side. */
const FAR = 5;

/** The points to keep, of those that are all finite, or undefined for all of them. A warning tells of the rest. */
export function withoutOutliers(positions: Float32Array, warnings: Warnings): Uint32Array | undefined {
  const count = positions.length / 3;
  if (count < FEWEST_POINTS) return undefined;
  const samples = Math.min(count, POINTS_SAMPLED);
  const trimmed = Math.ceil(samples * MOST_STRAY_SHARE);
  const bulk = [0, 1, 2].map((axis) => {
    // An even stride could stay in one column of a scanner's grid.
    const pointOf = (i: number): number => (samples === count ? i : Math.floor(((i * Math.SQRT2) % 1) * count));
    const values = new Float32Array(samples).map((_, i) => positions[pointOf(i) * 3 + axis]).sort();
    return [values[trimmed], values[samples - 1 - trimmed]];
  });
  const reach = FAR * Math.max(...bulk.map(([low, high]) => high - low));
  const [[left, right], [bottom, top], [back, front]] = bulk.map(([low, high]) => [low - reach, high + reach]);
  const kept = new Uint32Array(count);
  let total = 0;
  let firstStray = 0;
  for (let point = 0; point < count; point++) {
    const x = positions[point * 3];
    const y = positions[point * 3 + 1];
    const z = positions[point * 3 + 2];
    if (x >= left && x <= right && y >= bottom && y <= top && z >= back && z <= front) kept[total++] = point;
    else firstStray ||= point + 1;
  }
  const strays = count - total;
  if (reach === 0 || strays === 0 || strays > Math.ceil(count * MOST_STRAY_SHARE)) return undefined;
  const subject =
    strays === 1 ? '1 point lies far outside the cloud and is' : `${strays} points lie far outside the cloud and are`;
  warnings.add('outlying_points', `${subject} left out, starting with number ${firstStray}.`);
  return kept.subarray(0, total);
}
