// The separable primitives, which work on each row and then on each column, at a cost that the radius hardly changes.
import { add, all, mix, mul, truncate } from '../../lanes';
import { allocate, allocateZeroed, mark, release } from '../../memory';
import { blurLine, reducedSigma, reductionFor } from '../blur';
import { filterSize, offsetOf, read, setFilterSize, write } from './texels';

enum Operation {
  Blur,
  Dilate,
  Erode,
}

/** Leaves at each place the extreme of the `span` from there on, by doubling the span. */
function spreadLine(line: usize, count: i32, span: i32, isDilating: bool): void {
  for (let covered = 1; covered < span; ) {
    const step = min(covered, span - covered);
    for (let at = line, end = line + ((count - step) << 4); at < end; at += 16) {
      const own = v128.load(at);
      const other = v128.load(at + (step << 4));
      v128.store(at, isDilating ? f32x4.pmax(own, other) : f32x4.pmin(own, other));
    }
    covered += step;
  }
}

function filterLines(from: usize, to: usize, isDown: bool, operation: Operation, amount: f32): void {
  const length = isDown ? filterSize.height : filterSize.width;
  const stride = (isDown ? filterSize.width : 1) << 3;
  // Each line lies between margins of nothing, into which it may spread.
  const margin = i32(min<f32>(operation === Operation.Blur ? Mathf.ceil(amount * 2) : amount, f32(length)));
  const count = length + margin * 2;
  const before = mark();
  const line = allocate(f64(count) * 16);
  const spare = allocate(f64(count) * 16);
  const result = operation === Operation.Blur ? spare + (margin << 4) : line;
  const lines = isDown ? filterSize.width : filterSize.height;
  for (let i = 0; i < lines; i++) {
    const start = isDown ? offsetOf(i, 0) : offsetOf(0, i);
    memory.fill(line, 0, margin << 4);
    memory.fill(line + ((margin + length) << 4), 0, margin << 4);
    for (let k = 0; k < length; k++) v128.store(line + ((margin + k) << 4), read(from + start + k * stride));
    if (operation === Operation.Blur) blurLine(line, spare, count, amount);
    else spreadLine(line, count, margin * 2 + 1, operation === Operation.Dilate);
    for (let k = 0; k < length; k++) write(to + start + k * stride, v128.load(result + (k << 4)));
  }
  release(before);
}

/** Writes the mean of each block of texels into a buffer that has a blank block all round. */
function shrink(from: usize, to: usize, across: i32, down: i32, columns: i32): void {
  const sums = allocate(f64(filterSize.width) * 16);
  const share = all(f32(1) / (f32(across) * f32(down) * 65535));
  for (let top = 0, row = 1; top < filterSize.height; top += down, row++) {
    memory.fill(sums, 0, filterSize.width << 4);
    for (let at = from + offsetOf(0, top), end = from + offsetOf(0, min(top + down, filterSize.height)); at < end; )
      for (let sum = sums, stop = sums + (filterSize.width << 4); sum < stop; sum += 16, at += 8)
        v128.store(sum, add(v128.load(sum), f32x4.convert_i32x4_s(v128.load16x4_u(at))));
    for (let left = 0, at = to + ((row * columns + 1) << 3); left < filterSize.width; left += across, at += 8) {
      let sum = all(0);
      for (let x = left; x < min(left + across, filterSize.width); x++) sum = add(sum, v128.load(sums + (x << 4)));
      write(at, mul(sum, share));
    }
  }
}

/** The other way, by interpolation. */
function enlarge(from: usize, to: usize, across: i32, down: i32, columns: i32): void {
  const rowBytes = filterSize.width << 4;
  const widened = allocate(f64(rowBytes) * 2);
  for (let y = 0, known = 0; y < filterSize.height; y++) {
    const place = (f32(y) + 0.5) / f32(down) + 0.5;
    const above = truncate(place);
    for (; known <= above + 1; known++) {
      for (let x = 0; x < filterSize.width; x++) {
        const along = (f32(x) + 0.5) / f32(across) + 0.5;
        const at = from + ((known * columns + truncate(along)) << 3);
        v128.store(
          widened + (known & 1) * rowBytes + (x << 4),
          mix(read(at), read(at + 8), all(along - Mathf.floor(along))),
        );
      }
    }
    const upper = widened + (above & 1) * rowBytes;
    const lower = widened + (~above & 1) * rowBytes;
    const share = all(place - f32(above));
    for (let at = 0, row = to + offsetOf(0, y); at < rowBytes; at += 16, row += 8)
      write(row, mix(v128.load(upper + at), v128.load(lower + at), share));
  }
}

function blurBothWays(from: usize, to: usize, sigmaX: f32, sigmaY: f32): void {
  filterLines(from, to, false, Operation.Blur, sigmaX);
  filterLines(to, to, true, Operation.Blur, sigmaY);
}

/** A wide blur is done at a lower resolution. */
export function filterBlur(from: usize, to: usize, sigmaX: f32, sigmaY: f32): void {
  const across = min(reductionFor(sigmaX), filterSize.width);
  const down = min(reductionFor(sigmaY), filterSize.height);
  if (across === 1 && down === 1) {
    blurBothWays(from, to, sigmaX, sigmaY);
    return;
  }
  const before = mark();
  const fullWidth = filterSize.width;
  const fullHeight = filterSize.height;
  const columns = (filterSize.width + across - 1) / across + 2;
  const rows = (filterSize.height + down - 1) / down + 2;
  const small = allocateZeroed(f64(columns) * f64(rows) * 8);
  shrink(from, small, across, down, columns);
  setFilterSize(columns, rows);
  blurBothWays(small, small, reducedSigma(sigmaX, across), reducedSigma(sigmaY, down));
  setFilterSize(fullWidth, fullHeight);
  enlarge(small, to, across, down, columns);
  release(before);
}

/** The radii are whole numbers. */
export function filterMorphology(from: usize, to: usize, isDilating: bool, radiusX: f32, radiusY: f32): void {
  const operation = isDilating ? Operation.Dilate : Operation.Erode;
  filterLines(from, to, false, operation, radiusX);
  filterLines(to, to, true, operation, radiusY);
}
