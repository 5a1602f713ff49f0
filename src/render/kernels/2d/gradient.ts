// Gradients, four pixels at a time. Each shape gives a position along the gradient, and a table gives its colour.
import { Edge, GRADIENT_STEPS } from '../constants';
import { add, all, div, mul, roundToInt, saturate, scale, sub } from '../lanes';

const STEP_BITS = 20;
const STEP_UNIT: f64 = f64(1 << STEP_BITS);

@unmanaged
class Gradient {
  table: usize;
  spread: Edge;
  /** A radial gradient's focus and focal radius, or a conic one's start and span. */
  first: f32;
  second: f32;
  third: f32;
}
const gradient = changetype<Gradient>(memory.data(offsetof<Gradient>(), 16));

export function setGradient(colors: usize, beyond: Edge, a: f32, b: f32, c: f32): void {
  gradient.table = colors;
  gradient.spread = beyond;
  gradient.first = a;
  gradient.second = b;
  gradient.third = c;
}

/** The addresses in the table. */
// @inline
function entriesAt(position: v128): v128 {
  let t = position;
  if (gradient.spread === Edge.Repeat) t = sub(t, f32x4.floor(t));
  else if (gradient.spread === Edge.Mirror) t = f32x4.abs(sub(t, scale(f32x4.nearest(scale(t, 0.5)), 2)));
  return i32x4.add(
    i32x4.shl(roundToInt(scale(saturate(t), f32(GRADIENT_STEPS - 1))), 2),
    i32x4.splat(i32(gradient.table)),
  );
}

// @inline
function colorsAt(position: v128): v128 {
  const at = entriesAt(position);
  const one = v128.load32_zero(i32x4.extract_lane(at, 0));
  const two = v128.load32_lane(i32x4.extract_lane(at, 1), one, 1);
  return v128.load32_lane(i32x4.extract_lane(at, 3), v128.load32_lane(i32x4.extract_lane(at, 2), two, 2), 3);
}

/** The values at the four pixels from `index` on. */
// @inline
function stepped(start: f32, step: f32, index: i32): v128 {
  return add(all(start), scale(add(all(f32(index)), f32x4(0, 1, 2, 3)), step));
}

/** A stretch in which the position stays between the table's ends. It is stepped in fixed point, with no vector to take apart. */
function stepThroughTable(u: f64, du: f64, from: usize, end: usize): void {
  const step = i32(nearest(du * STEP_UNIT * (GRADIENT_STEPS - 1)));
  const colors = gradient.table;
  let place = i32((u * (GRADIENT_STEPS - 1) + 0.5) * STEP_UNIT);
  if (abs(step) <= 1 << STEP_BITS) {
    // Four pixels then lie within four entries, which are loaded together.
    let places = i32x4.add(i32x4.splat(place), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
    const stride = i32x4.splat(step << 2);
    const lowBytes = i8x16(0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
    const channels = i32x4.splat(0x03020100);
    for (let at = from, lowest = place + min(0, step * 3); at < end; at += 16, lowest += step << 2) {
      const first = lowest >>> STEP_BITS;
      const entries = i32x4.shl(i32x4.sub(i32x4.shr_u(places, STEP_BITS), i32x4.splat(first)), 2);
      const bytes = v128.or(i8x16.swizzle(entries, lowBytes), channels);
      v128.store(at, i8x16.swizzle(v128.load(colors + (first << 2)), bytes));
      places = i32x4.add(places, stride);
    }
    return;
  }
  for (let at = from; at < end; at += 16, place += step << 2) {
    store<u32>(at, load<u32>(colors + ((place >>> STEP_BITS) << 2)));
    store<u32>(at, load<u32>(colors + (((place + step) >>> STEP_BITS) << 2)), 4);
    store<u32>(at, load<u32>(colors + (((place + step * 2) >>> STEP_BITS) << 2)), 8);
    store<u32>(at, load<u32>(colors + (((place + step * 3) >>> STEP_BITS) << 2)), 12);
  }
}

/** Each of these writes whole groups of four. `u` and `v` are the first pixel in paint space, and then their steps. */
export function shadeLinear(u: f64, du: f64, count: i32, row: usize): void {
  const last = u + du * (((count + 3) & ~3) - 1);
  if (Math.min(u, last) >= 0 && Math.max(u, last) < 1) {
    stepThroughTable(u, du, row, row + (count << 2));
    return;
  }
  // Whole periods are taken off in double precision.
  const start = f32(gradient.spread === Edge.Clamp ? u : u - 2 * Math.floor(u / 2));
  for (let i = 0; i < count; i += 4) v128.store(row + (i << 2), colorsAt(stepped(start, f32(du), i)));
}

/** The roots are taken in a loop of their own, in which none waits for another. */
function shadeCircles(u: f32, v: f32, du: f32, dv: f32, count: i32, row: usize): void {
  const end = row + (count << 2);
  const four = all(4);
  let index = f32x4(0, 1, 2, 3);
  for (let at = row; at < end; at += 16, index = add(index, four)) {
    const x = add(all(u), scale(index, du));
    const y = add(all(v), scale(index, dv));
    v128.store(at, entriesAt(f32x4.sqrt(add(mul(x, x), mul(y, y)))));
  }
  for (let at = row; at < end; at += 16) {
    store<u32>(at, load<u32>(load<usize>(at)));
    store<u32>(at, load<u32>(load<usize>(at, 4)), 4);
    store<u32>(at, load<u32>(load<usize>(at, 8)), 8);
    store<u32>(at, load<u32>(load<usize>(at, 12)), 12);
  }
}

/** The position is that of the last circle through the point whose radius is not negative. */
export function shadeRadial(u: f32, v: f32, du: f32, dv: f32, count: i32, row: usize): void {
  const growth: f32 = 1 - gradient.third;
  const a = gradient.first * gradient.first + gradient.second * gradient.second - growth * growth;
  const isNested = a < -1e-6 && growth > 0;
  if (gradient.first === 0 && gradient.second === 0 && gradient.third === 0) {
    shadeCircles(u, v, du, dv, count, row);
    return;
  }
  for (let i = 0; i < count; i += 4) {
    const x = stepped(u - gradient.first, du, i);
    const y = stepped(v - gradient.second, dv, i);
    const b = sub(all(gradient.third * growth), add(scale(x, gradient.first), scale(y, gradient.second)));
    const c = sub(add(mul(x, x), mul(y, y)), all(gradient.third * gradient.third));
    const square = sub(mul(b, b), scale(c, a));
    const root = f32x4.sqrt(f32x4.pmax(all(0), square));
    if (isNested) {
      v128.store(row + (i << 2), colorsAt(scale(sub(b, root), 1 / a)));
      continue;
    }
    const one = abs(a) <= 1e-6 ? div(c, add(b, b)) : scale(add(b, root), 1 / a);
    const other = abs(a) <= 1e-6 ? one : scale(sub(b, root), 1 / a);
    const later = f32x4.pmax(one, other);
    const t = v128.bitselect(later, f32x4.pmin(one, other), f32x4.ge(scale(later, growth), all(-gradient.third)));
    const isPainted = v128.and(f32x4.ge(square, all(0)), f32x4.ge(scale(t, growth), all(-gradient.third)));
    v128.store(row + (i << 2), v128.and(colorsAt(t), isPainted));
  }
}

/** The angle from +x towards +y, from 0 to 1. The polynomial is within a tenth of a step of the table. */
// @inline
function turnsOf(x: v128, y: v128): v128 {
  const across = f32x4.abs(x);
  const down = f32x4.abs(y);
  const slope = div(f32x4.pmin(across, down), f32x4.pmax(all(1e-30), f32x4.pmax(across, down)));
  const s = mul(slope, slope);
  let turns = mul(
    slope,
    add(all(0.159121), mul(s, add(all(-0.051854), mul(s, add(all(0.024761), scale(s, -0.007055)))))),
  );
  turns = v128.bitselect(sub(all(0.25), turns), turns, f32x4.lt(across, down));
  turns = v128.bitselect(sub(all(0.5), turns), turns, f32x4.lt(x, all(0)));
  return v128.bitselect(sub(all(1), turns), turns, f32x4.lt(y, all(0)));
}

export function shadeConic(u: f32, v: f32, du: f32, dv: f32, count: i32, row: usize): void {
  for (let i = 0; i < count; i += 4) {
    const turns = turnsOf(stepped(u, du, i), stepped(v, dv, i));
    v128.store(row + (i << 2), colorsAt(div(sub(turns, all(gradient.first)), all(gradient.second))));
  }
}
