// The primitives that make each pixel from the same pixel of their inputs.

import { type Blend, TRANSFER_STEPS } from '../../constants';
import { add, all, allW, allX, allY, allZ, mix, mul, roundToInt, scale, sub, withW } from '../../lanes';
import { mixed } from '../blend';
import { bufferBytes, premultiplied, read, straight, withinAlpha, write } from './texels';

/** Flat areas are the rule, and their answer is that of the pixel before. */
// @inline
function repeatsLast(from: usize, to: usize, at: usize): bool {
  if (at === 0 || load<u64>(from + at) !== load<u64>(from + at - 8)) return false;
  store<u64>(to + at, load<u64>(to + at - 8));
  return true;
}

/** `columns` are five vectors: what red, green, blue and alpha each add, and a constant. */
export function filterColorMatrix(from: usize, to: usize, columns: usize): void {
  for (let at: usize = 0, end = bufferBytes(); at < end; at += 8) {
    if (repeatsLast(from, to, at)) continue;
    const c = straight(read(from + at));
    const low = add(mul(allX(c), v128.load(columns)), mul(allY(c), v128.load(columns, 16)));
    const high = add(mul(allZ(c), v128.load(columns, 32)), mul(allW(c), v128.load(columns, 48)));
    write(to + at, premultiplied(add(add(low, high), v128.load(columns, 64))));
  }
}

/** Each lane from its own row of a table of vectors. */
// @inline
function gathered(rows: v128): v128 {
  const one = v128.load32_zero(i32x4.extract_lane(rows, 0));
  const two = v128.load32_lane(i32x4.extract_lane(rows, 1) + 4, one, 1);
  const three = v128.load32_lane(i32x4.extract_lane(rows, 2) + 8, two, 2);
  return v128.load32_lane(i32x4.extract_lane(rows, 3) + 12, three, 3);
}

/** `table` has a vector for each of TRANSFER_STEPS + 1 levels. */
export function filterTransfer(from: usize, to: usize, table: usize): void {
  for (let at: usize = 0, end = bufferBytes(); at < end; at += 8) {
    if (repeatsLast(from, to, at)) continue;
    const place = scale(straight(read(from + at)), f32(TRANSFER_STEPS));
    const step = f32x4.pmin(f32x4.floor(place), all(f32(TRANSFER_STEPS - 1)));
    const rows = i32x4.add(i32x4.shl(roundToInt(step), 4), i32x4.splat(i32(table)));
    const next = gathered(i32x4.add(rows, i32x4.splat(16)));
    write(to + at, premultiplied(mix(gathered(rows), next, sub(place, step))));
  }
}

/** The arithmetic operator, with two more terms that give those of Porter and Duff: each colour times the other's alpha. */
export function filterComposite(
  upper: usize,
  lower: usize,
  to: usize,
  product: f32,
  ofUpper: f32,
  ofLower: f32,
  constant: f32,
  upperInLower: f32,
  lowerInUpper: f32,
): void {
  for (let at: usize = 0, end = bufferBytes(); at < end; at += 8) {
    if (at && load<u64>(lower + at) === load<u64>(lower + at - 8) && repeatsLast(upper, to, at)) continue;
    const a = read(upper + at);
    const b = read(lower + at);
    const fromUpper = mul(a, add(add(all(ofUpper), scale(b, product)), scale(allW(b), upperInLower)));
    const fromLower = mul(b, add(all(ofLower), scale(allW(a), lowerInUpper)));
    write(to + at, withinAlpha(add(add(fromUpper, fromLower), all(constant))));
  }
}

/** Any of CSS's modes but Normal. */
export function filterBlend(upper: usize, lower: usize, to: usize, mode: Blend): void {
  for (let at: usize = 0, end = bufferBytes(); at < end; at += 8) {
    const a = read(upper + at);
    const b = read(lower + at);
    const both = mul(withW(mixed(mode, straight(b), straight(a)), all(1)), mul(allW(a), allW(b)));
    write(to + at, add(both, add(mul(a, sub(all(1), allW(b))), mul(b, sub(all(1), allW(a))))));
  }
}
