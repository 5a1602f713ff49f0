// Reads plain numbers, for the readers in model-text.ts.

const PLUS: u32 = 43;
const MINUS: u32 = 45;
const DOT: u32 = 46;
const ZERO: u32 = 48;
const LOWER_E: u32 = 101;
const CASE_BIT: u32 = 32;
/** As many as an i64 holds, and as many as the host reads as a plain number. */
const MOST_WHOLE_DIGITS: usize = 18;
const MOST_DIGITS: usize = 60;
const MOST_EXPONENT_DIGITS: usize = 3;
/** A double holds these exactly. */
const MOST_POWER = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

const WHOLE_POWERS = memory.data<u32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);
const EACH_BYTE: u64 = (u64(0x01010101) << 32) | 0x01010101;
const PAIRS: u64 = (u64(0x00ff00ff) << 32) | 0x00ff00ff;
const FOURS: u64 = (u64(0xffff) << 32) | 0xffff;

@unmanaged
class Scanned {
  /** What the last call of `readDigits` and of `readNumber` found. */
  digits: i64;
  number: f64;
}
export const scanned = changetype<Scanned>(memory.data(offsetof<Scanned>(), 16));

// @inline
export function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

/** Reads digits that continue those of `before`, and returns where they end. */
// @inline
export function readDigits(start: usize, before: i64): usize {
  let at = start;
  let value = before;
  // Eight at a time: the digits are moved to the end of a word, and then joined in pairs, fours and eights.
  for (let count: u64 = 8; count === 8; at += usize(count)) {
    const word = load<u64>(at) ^ (EACH_BYTE * ZERO);
    count = ctz(((word + EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80)) >> 3;
    if (!count) break;
    const pairs = (((word << (64 - count * 8)) * 0xa01) >> 8) & PAIRS;
    const fours = ((pairs * 0x640001) >> 16) & FOURS;
    value = value * load<u32>(WHOLE_POWERS + usize(count << 2)) + i64((fours * ((u64(10000) << 32) + 1)) >> 32);
  }
  scanned.digits = value;
  return at;
}

/** The same for the one or two digits that are usual before a point and in an exponent. */
// @inline
function readFewDigits(start: usize): usize {
  let at = start;
  let value: i64 = 0;
  for (let digit = byteAt(at) - ZERO; digit < 10; digit = byteAt(++at) - ZERO) value = value * 10 + i64(digit);
  scanned.digits = value;
  return at;
}

function longMantissa(first: usize, end: usize): f64 {
  let value: f64 = 0;
  for (let at = first; at < end; at++) if (byteAt(at) !== DOT) value = value * 10 + f64(byteAt(at) - ZERO);
  return value;
}

// @inline
function tenTo(power: i32): f64 {
  return load<f64>(POWERS_OF_TEN + (power << 3));
}

// @inline
function afterSign(at: usize): usize {
  return at + usize((byteAt(at) === MINUS) | (byteAt(at) === PLUS));
}

/** Reads such as `-1.25` or `1.25e-03`. Returns where it ends, or 0. */
// @inline
export function readNumber(start: usize): usize {
  const first = afterSign(start);
  const point = readFewDigits(first);
  let end = byteAt(point) === DOT ? readDigits(point + 1, scanned.digits) : point;
  if (point === first || end - first > MOST_DIGITS) return 0;
  let size = end - first > MOST_WHOLE_DIGITS ? longMantissa(first, end) : f64(scanned.digits);
  let power = min(0, i32(point + 1 - end));
  if ((byteAt(end) | CASE_BIT) === LOWER_E) {
    const digits = afterSign(end + 1);
    const isNegative = byteAt(end + 1) === MINUS;
    end = readFewDigits(digits);
    if (end === digits || end - digits > MOST_EXPONENT_DIGITS) return 0;
    power += select<i32>(-i32(scanned.digits), i32(scanned.digits), isNegative);
  }
  if (power < -2 * MOST_POWER || power > MOST_POWER) return 0;
  if (power < -MOST_POWER) {
    size /= tenTo(MOST_POWER);
    power += MOST_POWER;
  }
  size = power > 0 ? size * tenTo(power) : size / tenTo(-power);
  // Signs come in no order, so a branch on them would be mispredicted.
  scanned.number = reinterpret<f64>(reinterpret<u64>(size) | (u64(byteAt(start) === MINUS) << 63));
  return end;
}
