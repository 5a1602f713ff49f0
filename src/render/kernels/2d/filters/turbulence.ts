// Perlin's noise as the SVG specification defines it, with the four channels in the four lanes. It is separated: what
// depends on the column is found once, and each row reduces a line of the lattice to a slope and a height.
import { add, all, mix, mul, scale, sub } from '../../lanes';
import { allocate, mark, release } from '../../memory';
import { filterSize, offsetOf, premultiplied, write } from './texels';

const LINES = 256;
/** Columns are taken in strips, so that their tables stay in the cache. */
const STRIP = 2048;

/** What a vertical line of the lattice gives to the row that is being drawn, at a distance from it. */
@unmanaged
class Line {
  slope: v128;
  height: v128;
}

/** Where a column of pixels lies in one octave's lattice. */
@unmanaged
class Column {
  left: Line;
  right: Line;
  fromLeft: f32;
  eased: f32;
}

/** One octave's lines, and the indices of those that the strip needs. */
@unmanaged
class Octave {
  lines: usize;
  needed: usize;
  isNeeded: usize;
  count: i32;
}

// @inline
function selected(lattice: usize, index: i32): i32 {
  return load<u8>(lattice + (index & 255));
}

/** The lattice line at or before `line`, brought back into a tile of `period` lines that ends at `end`. */
// @inline
function stitched(line: f64, end: f64, period: f64): i32 {
  return i32(i64(period > 0 && line >= end ? line - period : line) & 255);
}

// @inline
function eased(t: f32): f32 {
  return t * t * (3 - 2 * t);
}

// @inline
function recordAt<T>(list: usize, index: i32): T {
  return changetype<T>(list + index * offsetof<T>());
}

function neededLine(octave: Octave, index: i32): Line {
  if (!load<u8>(octave.isNeeded + index)) store<u8>(octave.needed + octave.count++, index);
  store<u8>(octave.isNeeded + index, 1);
  return recordAt<Line>(octave.lines, index);
}

function placeColumn(column: Column, octave: Octave, lattice: usize, across: f64, end: f64, period: f64): void {
  const line = Math.floor(across);
  column.left = neededLine(octave, selected(lattice, stitched(line, end, period)));
  column.right = neededLine(octave, selected(lattice, stitched(line + 1, end, period)));
  column.fromLeft = f32(across - line);
  column.eased = eased(column.fromLeft);
}

function placeRow(
  octave: Octave,
  lattice: usize,
  gradients: usize,
  down: f64,
  end: f64,
  period: f64,
  amplitude: f32,
): void {
  const row = Math.floor(down);
  const above = stitched(row, end, period);
  const below = stitched(row + 1, end, period);
  const fromAbove = f32(down - row);
  const lowerShare = eased(fromAbove) * amplitude;
  const upperShare = amplitude - lowerShare;
  for (let i = 0; i < octave.count; i++) {
    const index = i32(load<u8>(octave.needed + i));
    const upper = gradients + (selected(lattice, index + above) << 5);
    const lower = gradients + (selected(lattice, index + below) << 5);
    const line = recordAt<Line>(octave.lines, index);
    line.slope = add(scale(v128.load(upper), upperShare), scale(v128.load(lower), lowerShare));
    line.height = add(
      scale(v128.load(upper, 16), fromAbove * upperShare),
      scale(v128.load(lower, 16), (fromAbove - 1) * lowerShare),
    );
  }
}

/** `columns` has a record for each pixel and octave. */
function drawRow(to: usize, width: i32, columns: usize, octaves: i32, isFractal: bool): void {
  const one = all(1);
  // Turbulence sums the noise without its sign.
  const kept = i32x4.splat(isFractal ? -1 : 0x7fffffff);
  let at = columns;
  for (let x = 0; x < width; x++) {
    let sum = all(0);
    for (const end = at + octaves * offsetof<Column>(); at < end; at += offsetof<Column>()) {
      const column = changetype<Column>(at);
      const left = column.left;
      const right = column.right;
      const fromLeft = v128.load32_splat(at, offsetof<Column>('fromLeft'));
      const noise = mix(
        add(mul(left.slope, fromLeft), left.height),
        add(mul(right.slope, sub(fromLeft, one)), right.height),
        v128.load32_splat(at, offsetof<Column>('eased')),
      );
      sum = add(sum, v128.and(noise, kept));
    }
    write(to + (x << 3), premultiplied(isFractal ? scale(add(sum, one), 0.5) : sum));
  }
}

/**
 * `lattice` is 256 bytes, and `gradients` has for each a vector of x and one of y. `u` and `v` are the first pixel in
 * the space of the lattice, and then their steps. The periods are 0 unless tiles are stitched.
 */
export function filterTurbulence(
  to: usize,
  lattice: usize,
  gradients: usize,
  u: f64,
  v: f64,
  du: f64,
  dv: f64,
  octaves: i32,
  isFractal: bool,
  endU: f64,
  endV: f64,
  periodU: f64,
  periodV: f64,
): void {
  const start = mark();
  const columns = allocate(f64(STRIP * octaves * offsetof<Column>()));
  const records = allocate(f64(octaves * offsetof<Octave>()));
  for (let i = 0; i < octaves; i++) {
    const octave = recordAt<Octave>(records, i);
    octave.lines = allocate(f64(LINES * offsetof<Line>()));
    octave.needed = allocate(LINES);
    octave.isNeeded = allocate(LINES);
  }
  for (let left = 0; left < filterSize.width; left += STRIP) {
    const width = min(STRIP, filterSize.width - left);
    for (let i = 0; i < octaves; i++) {
      const octave = recordAt<Octave>(records, i);
      const ratio = f64(1 << i);
      octave.count = 0;
      memory.fill(octave.isNeeded, 0, LINES);
      for (let x = 0; x < width; x++) {
        const column = recordAt<Column>(columns, x * octaves + i);
        placeColumn(column, octave, lattice, (u + du * (left + x)) * ratio, endU * ratio, periodU * ratio);
      }
    }
    for (let y = 0; y < filterSize.height; y++) {
      for (let i = 0; i < octaves; i++) {
        const ratio = f64(1 << i);
        const down = (v + dv * y) * ratio;
        placeRow(recordAt<Octave>(records, i), lattice, gradients, down, endV * ratio, periodV * ratio, f32(1 / ratio));
      }
      drawRow(to + offsetOf(left, y), width, columns, octaves, isFractal);
    }
  }
  release(start);
}
