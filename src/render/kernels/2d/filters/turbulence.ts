// Perlin's noise as the SVG specification defines it, with the four channels in the four lanes.
import { add, all, mix, scale } from '../../lanes';
import { filterSize, offsetOf, premultiplied, write } from './texels';

// @inline
function corner(gradients: usize, index: i32, x: f32, y: f32): v128 {
  const at = gradients + (index << 5);
  return add(scale(v128.load(at), x), scale(v128.load(at, 16), y));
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
function eased(t: f32): v128 {
  return all(t * t * (3 - 2 * t));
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
  for (let y = 0; y < filterSize.height; y++) {
    for (let x = 0; x < filterSize.width; x++) {
      let sum = all(0);
      for (let octave = 0; octave < octaves; octave++) {
        const ratio = f64(1 << octave);
        const across = (u + du * x) * ratio;
        const down = (v + dv * y) * ratio;
        const column = Math.floor(across);
        const row = Math.floor(down);
        const rx = f32(across - column);
        const ry = f32(down - row);
        const i = selected(lattice, stitched(column, endU * ratio, periodU * ratio));
        const j = selected(lattice, stitched(column + 1, endU * ratio, periodU * ratio));
        const above = stitched(row, endV * ratio, periodV * ratio);
        const below = stitched(row + 1, endV * ratio, periodV * ratio);
        const upperLeft = corner(gradients, selected(lattice, i + above), rx, ry);
        const upper = mix(upperLeft, corner(gradients, selected(lattice, j + above), rx - 1, ry), eased(rx));
        const lowerLeft = corner(gradients, selected(lattice, i + below), rx, ry - 1);
        const lower = mix(lowerLeft, corner(gradients, selected(lattice, j + below), rx - 1, ry - 1), eased(rx));
        const noise = mix(upper, lower, eased(ry));
        sum = add(sum, scale(isFractal ? noise : f32x4.abs(noise), f32(1 / ratio)));
      }
      write(to + offsetOf(x, y), premultiplied(isFractal ? scale(add(sum, all(1)), 0.5) : sum));
    }
  }
}
