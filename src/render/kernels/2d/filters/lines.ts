// The separable primitives, which work on each row and then on each column, at a cost that the radius hardly changes.
import { allocate, mark, release } from '../../memory';
import { blurLine } from '../shadow';
import { height, offsetOf, read, width, write } from './texels';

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
  const length = isDown ? height : width;
  const stride = (isDown ? width : 1) << 3;
  // Each line lies between margins of nothing, into which it may spread.
  const margin = i32(min<f32>(operation === Operation.Blur ? Mathf.ceil(amount * 2) : amount, f32(length)));
  const count = length + margin * 2;
  const before = mark();
  const line = allocate(f64(count) * 16);
  const spare = allocate(f64(count) * 16);
  const result = operation === Operation.Blur ? spare + (margin << 4) : line;
  const lines = isDown ? width : height;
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

export function filterBlur(from: usize, to: usize, sigmaX: f32, sigmaY: f32): void {
  filterLines(from, to, false, Operation.Blur, sigmaX);
  filterLines(to, to, true, Operation.Blur, sigmaY);
}

/** The radii are whole numbers. */
export function filterMorphology(from: usize, to: usize, isDilating: bool, radiusX: f32, radiusY: f32): void {
  const operation = isDilating ? Operation.Dilate : Operation.Erode;
  filterLines(from, to, false, operation, radiusX);
  filterLines(to, to, true, operation, radiusY);
}
