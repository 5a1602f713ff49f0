// The numbers and flags of SVG's path data, in UTF-8 that ends with a zero.
import { PathFault } from '../constants';

/** After a fault, it stays where the fault is. */
@unmanaged
class Scanner {
  at: usize;
  fault: PathFault;
}
export const scanner = changetype<Scanner>(memory.data(offsetof<Scanner>(), 16));

const PLUS: u32 = 43;
const MINUS: u32 = 45;
const DOT: u32 = 46;
const ZERO: u32 = 48;
const LOWER_E: u32 = 101;
/** A bit for each of tab to carriage return, space and comma. */
const SEPARATORS: u64 = 0x100100003e00;
/** One more digit still fits in 63 bits. */
const FULL: i64 = 100_000_000_000_000_000;
const EXACT_POWERS = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

// @inline
function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

/** Moves to the next character that is no separator, and gives it. */
// @inline
export function peek(): u32 {
  let at = scanner.at;
  let code = byteAt(at);
  while (code < 64 && (SEPARATORS >> code) & 1) code = byteAt(++at);
  scanner.at = at;
  return code;
}

export function fail(fault: PathFault): f64 {
  if (!scanner.fault) scanner.fault = fault;
  return 0;
}

/** A number of any length, with or without an exponent. Its digits start at `start`. */
function longNumber(start: usize, sign: f64): f64 {
  let mantissa: i64 = 0;
  let exponent = 0;
  let at = start;
  for (let isFraction = false; ; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit < 10) {
      if (mantissa < FULL) mantissa = mantissa * 10 + digit;
      else exponent++;
      exponent -= i32(isFraction);
    } else if (byteAt(at) === DOT && !isFraction) isFraction = true;
    else break;
  }
  const isNegative = byteAt(at + 1) === MINUS;
  const digits = at + 1 + usize(isNegative || byteAt(at + 1) === PLUS);
  if ((byteAt(at) | 32) === LOWER_E && byteAt(digits) - ZERO < 10) {
    let power = 0;
    for (at = digits; byteAt(at) - ZERO < 10; at++) power = min(100_000_000, power * 10 + i32(byteAt(at) - ZERO));
    exponent += isNegative ? -power : power;
  }
  const size = abs(exponent) <= EXACT_POWERS ? load<f64>(POWERS_OF_TEN + (abs(exponent) << 3)) : 10 ** abs(exponent);
  const value = mantissa === 0 ? 0 : exponent < 0 ? f64(mantissa) / size : f64(mantissa) * size;
  if (!(value <= 1e15)) return fail(PathFault.LargeNumber);
  scanner.at = at;
  return value * sign;
}

export function readNumber(): f64 {
  if (scanner.fault) return 0;
  const code = peek();
  const sign: f64 = code === MINUS ? -1 : 1;
  const start = scanner.at + usize(code === MINUS) + usize(code === PLUS);
  let mantissa: i64 = 0;
  let at = start;
  for (let digit = byteAt(at) - ZERO; digit < 10; digit = byteAt(++at) - ZERO) mantissa = mantissa * 10 + digit;
  const whole = at - start;
  let decimals: usize = 0;
  if (byteAt(at) === DOT) {
    const fraction = ++at;
    for (let digit = byteAt(at) - ZERO; digit < 10; digit = byteAt(++at) - ZERO) mantissa = mantissa * 10 + digit;
    decimals = at - fraction;
  }
  if (whole + decimals === 0) return fail(PathFault.Number);
  if (whole + decimals > 15 || (byteAt(at) | 32) === LOWER_E) return longNumber(start, sign);
  scanner.at = at;
  return (f64(mantissa) * sign) / load<f64>(POWERS_OF_TEN + (decimals << 3));
}

export function readFlag(): bool {
  if (scanner.fault) return false;
  const digit = peek() - ZERO;
  if (digit > 1) fail(PathFault.Flag);
  else scanner.at++;
  return digit === 1;
}
