// The primitives that take each pixel from other places of their input.
import { add, all, allW, mul, scale, sub, withW } from '../../lanes';
import { bufferBytes, filterSize, offsetOf, premultiplied, read, straight, withinAlpha, write } from './texels';

// @inline
function wrapped(index: i32, start: i32, end: i32): i32 {
  const rest = (index - start) % (end - start);
  return rest < 0 ? end + rest : start + rest;
}

// @inline
function isInside(x: i32, y: i32): bool {
  return u32(x) < u32(filterSize.width) && u32(y) < u32(filterSize.height);
}

/** The offsets are no larger than the buffer. */
export function filterOffset(from: usize, to: usize, dx: i32, dy: i32): void {
  memory.fill(to, 0, bufferBytes());
  for (let y = max(0, dy); y < min(filterSize.height, filterSize.height + dy); y++)
    memory.copy(to + offsetOf(max(0, dx), y), from + offsetOf(max(0, -dx), y - dy), (filterSize.width - abs(dx)) << 3);
}

/** Repeats a box that is not empty. */
export function filterTile(from: usize, to: usize, left: i32, top: i32, right: i32, bottom: i32): void {
  for (let y = 0; y < filterSize.height; y++) {
    const row = wrapped(y, top, bottom);
    for (let x = 0; x < filterSize.width; x++) {
      const column = wrapped(x, left, right);
      store<u64>(to + offsetOf(x, y), isInside(column, row) ? load<u64>(from + offsetOf(column, row)) : 0);
    }
  }
}

/** `across` and `down` are vectors: how far each channel of the map moves a pixel. */
export function filterDisplacement(from: usize, map: usize, to: usize, across: usize, down: usize): void {
  for (let y = 0; y < filterSize.height; y++) {
    for (let x = 0; x < filterSize.width; x++) {
      const levels = sub(straight(read(map + offsetOf(x, y))), all(0.5));
      const column = x + nearestSum(mul(levels, v128.load(across)));
      const row = y + nearestSum(mul(levels, v128.load(down)));
      store<u64>(to + offsetOf(x, y), isInside(column, row) ? load<u64>(from + offsetOf(column, row)) : 0);
    }
  }
}

// @inline
function nearestSum(v: v128): i32 {
  const pairs = add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return i32(Mathf.floor(f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1) + 0.5));
}

/**
 * Within a box that is not empty. `taps` are `count` of three floats: how far across, how far down, and the weight.
 * Beyond the box lie its edges if it `clamps`, its other side if it `wraps`, and otherwise nothing.
 */
export function filterConvolve(
  from: usize,
  to: usize,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  taps: usize,
  count: i32,
  bias: f32,
  clamps: bool,
  wraps: bool,
  keepsAlpha: bool,
): void {
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      let sum = all(0);
      for (let tap = taps; tap < taps + count * 12; tap += 12) {
        let column = x + i32(load<f32>(tap));
        let row = y + i32(load<f32>(tap, 4));
        if (column < left || column >= right || row < top || row >= bottom) {
          if (!clamps && !wraps) continue;
          column = wraps ? wrapped(column, left, right) : min(max(column, left), right - 1);
          row = wraps ? wrapped(row, top, bottom) : min(max(row, top), bottom - 1);
        }
        const color = read(from + offsetOf(column, row));
        sum = add(sum, scale(keepsAlpha ? straight(color) : color, load<f32>(tap, 8)));
      }
      const at = offsetOf(x, y);
      const alpha = add(allW(sum), all(bias));
      if (keepsAlpha) write(to + at, premultiplied(withW(add(sum, all(bias)), read(from + at))));
      else write(to + at, withinAlpha(withW(add(sum, scale(alpha, bias)), alpha)));
    }
  }
}
