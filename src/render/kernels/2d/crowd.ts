// Coverage where a row holds more edges than are worth putting in order, as under a chart's dense line. Each edge adds its
// direction to the sample on its right, on each sub-scanline, and a running sum then gives every sample's winding number.
import { truncate } from '../lanes';
import { allocateZeroed, mark, release } from '../memory';
import { payloadAt } from '../sort';
import { type Chain, filled, outline } from './chains';
import { chainXAt, rowCells } from './row';

/** Each way, in a pixel. A column of samples is two vectors of 16-bit words. */
export const SAMPLES = 16;
const COLUMN_BYTES = SAMPLES * 2;

// @inline
function columnAt(x: f32, left: i32): i32 {
  return (truncate(x * f32(SAMPLES) + 0.5) - left * SAMPLES) * COLUMN_BYTES;
}

/** The entries from `start` to before `end` are chains that lie within the pixels from `left` to `right`. */
export function sampleCrowd(
  list: usize,
  start: i32,
  end: i32,
  left: i32,
  right: i32,
  rowTop: f32,
  entering: i32,
): void {
  const before = mark();
  const steps = allocateZeroed((right + 2 - left) * SAMPLES * COLUMN_BYTES);
  for (let i = start; i < end; i++) {
    const chain = changetype<Chain>(payloadAt(list, i));
    const first = columnAt(load<f32>(list + (i << 3), 4), left);
    if (first === columnAt(chain.maxX, left) && chain.top <= rowTop && chain.bottom >= rowTop + 1) {
      const direction = i16x8.splat(i16(chain.direction));
      v128.store(steps + first, i16x8.add(v128.load(steps + first), direction));
      v128.store(steps + first, i16x8.add(v128.load(steps + first, 16), direction), 16);
      continue;
    }
    for (let line = 0; line < SAMPLES; line++) {
      const y = rowTop + (f32(line) + 0.5) / f32(SAMPLES);
      if (y < chain.top || y >= chain.bottom) continue;
      const at = steps + columnAt(chainXAt(chain.cursor, y), left) + (line << 1);
      store<i16>(at, i32(load<i16>(at)) + chain.direction);
    }
  }
  const mask = i16x8.splat(i16(outline.windingMask));
  const zero = i16x8.splat(0);
  let upper = i16x8.splat(i16(entering));
  let lower = upper;
  let previous = filled(entering);
  for (let x = left, at = steps; x <= right + 1; x++) {
    let empty = zero;
    for (const stop = at + SAMPLES * COLUMN_BYTES; at < stop; at += COLUMN_BYTES) {
      upper = i16x8.add(upper, v128.load(at));
      lower = i16x8.add(lower, v128.load(at, 16));
      empty = i16x8.sub(i16x8.sub(empty, i16x8.eq(v128.and(upper, mask), zero)), i16x8.eq(v128.and(lower, mask), zero));
    }
    let sum = i32x4.extadd_pairwise_i16x8_u(empty);
    sum = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
    const coverage = f32(1) - f32(i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1)) / f32(SAMPLES * SAMPLES);
    store<f32>(rowCells + (x << 2), load<f32>(rowCells + (x << 2)) + coverage - previous);
    previous = coverage;
  }
  release(before);
}
