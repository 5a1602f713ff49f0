// SVG's path data. It is scanned straight into a Path, because charts send megabytes of it, and the libraries'
// lists of segments cost more than drawing them.
import { invalid, quote, RequestError } from '../../base/errors.js';
import { cosSin } from '../angle.js';
import { Path, Verb } from './path.js';

const isSeparator = (code: number): boolean => code === 32 || code === 44 || (code >= 9 && code <= 13);
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => 10 ** exponent);
const NUMBER = /[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/y;

class Scanner {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly pointer: string,
  ) {}

  fail(expected: string): never {
    const found = this.at < this.text.length ? quote(this.text.slice(this.at, this.at + 12)) : 'the end';
    throw invalid(this.pointer, `Expected ${expected} at character ${this.at + 1} of the path, and found ${found}.`);
  }

  /** The next character that is no separator, or -1 at the end. */
  peek(): number {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isSeparator(code)) continue;
      this.at = at;
      return code;
    }
    this.at = text.length;
    return -1;
  }

  number(): number {
    const sign = this.peek();
    const { text, at: start } = this;
    let at = sign === 45 || sign === 43 ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    let code = -1;
    for (; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (code >= 48 && code <= 57) {
        mantissa = mantissa * 10 + code - 48;
        digits++;
      } else if (code === 46 && point < 0) point = digits;
      else break;
    }
    this.at = at;
    if (digits > 0 && digits < 16 && (code | 32) !== 101) {
      return (sign === 45 ? -mantissa : mantissa) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
    }
    this.at = NUMBER.lastIndex = start;
    const value = Number(NUMBER.exec(this.text)?.[0]);
    if (!(Math.abs(value) <= 1e15)) this.fail(Number.isNaN(value) ? 'a number' : 'a number within ±1e15');
    this.at = NUMBER.lastIndex;
    return value;
  }

  flag(): boolean {
    const code = this.peek();
    if (code !== 48 && code !== 49) this.fail('an arc flag, 0 or 1');
    this.at++;
    return code === 49;
  }
}

/** Reads an arc's arguments, and converts from its end points to its centre. */
function readArc(scanner: Scanner, path: Path, x0: number, y0: number, originX: number, originY: number): void {
  let [rx, ry] = [Math.abs(scanner.number()), Math.abs(scanner.number())];
  const [cos, sin] = cosSin(scanner.number());
  const [isLarge, isClockwise] = [scanner.flag(), scanner.flag()];
  const [x, y] = [originX + scanner.number(), originY + scanner.number()];
  // Half the chord, in the space where the ellipse is a unit circle.
  let px = (cos * (x0 - x) + sin * (y0 - y)) / 2 / rx;
  let py = (cos * (y0 - y) - sin * (x0 - x)) / 2 / ry;
  const half = Math.hypot(px, py);
  if (!(half > 1e-12 && half < Infinity)) {
    path.lineTo(x, y);
    return;
  }
  if (half > 1) [rx, ry, px, py] = [rx * half, ry * half, px / half, py / half];
  const lean = Math.sqrt(Math.max(0, 1 / half ** 2 - 1)) * (isLarge === isClockwise ? -1 : 1);
  const [cx, cy] = [lean * py, -lean * px];
  const small = 2 * Math.asin(Math.min(1, half));
  const sweep = (isLarge ? 2 * Math.PI - small : small) * (isClockwise ? 1 : -1);
  const u = [rx * cos, rx * sin] as const;
  const v = [-ry * sin, ry * cos] as const;
  const center = [(x0 + x) / 2 + u[0] * cx + v[0] * cy, (y0 + y) / 2 + u[1] * cx + v[1] * cy] as const;
  path.arcTo(center, u, v, Math.atan2(py - cy, px - cx), sweep, x, y);
}

function readPath(scanner: Scanner, path: Path): Path {
  const { verbs, values } = path;
  let command = '';
  let isRelative = false;
  let [x, y, startX, startY] = [0, 0, 0, 0];
  for (let code = scanner.peek(); code >= 0; code = scanner.peek()) {
    if (code > 64 || command === '' || command === 'Z') {
      command = code > 64 && code < 123 ? String.fromCharCode(code & ~32) : '?';
      isRelative = code > 96;
      if (!verbs.length && command !== 'M') scanner.fail('M or m');
      if (!'MLHVCSQTAZ'.includes(command)) scanner.fail('a command');
      scanner.at++;
    }
    const last = verbs[verbs.length - 1];
    if (last === Verb.Close && command !== 'M') path.moveTo(x, y);
    const ox = isRelative ? x : 0;
    const oy = isRelative ? y : 0;
    if (command === 'Z') {
      path.close();
      [x, y] = [startX, startY];
      continue;
    }
    if (command === 'M') {
      startX = ox + scanner.number();
      startY = oy + scanner.number();
      path.moveTo(startX, startY);
      command = 'L';
    } else if (command === 'L') path.lineTo(ox + scanner.number(), oy + scanner.number());
    else if (command === 'H') path.lineTo(ox + scanner.number(), y);
    else if (command === 'V') path.lineTo(x, oy + scanner.number());
    else if (command === 'A') readArc(scanner, path, x, y, ox, oy);
    else {
      const isCubic = command === 'C' || command === 'S';
      const isGiven = command === 'C' || command === 'Q';
      const mirrors = last === (isCubic ? Verb.Cubic : Verb.Quadratic);
      const x1 = isGiven ? ox + scanner.number() : mirrors ? 2 * x - values[values.length - 4] : x;
      const y1 = isGiven ? oy + scanner.number() : mirrors ? 2 * y - values[values.length - 3] : y;
      const x2 = ox + scanner.number();
      const y2 = oy + scanner.number();
      if (isCubic) path.cubicTo(x1, y1, x2, y2, ox + scanner.number(), oy + scanner.number());
      else path.quadraticTo(x1, y1, x2, y2);
    }
    x = values[values.length - 2];
    y = values[values.length - 1];
  }
  return path;
}

export const parsePath = (text: string, pointer: string): Path => readPath(new Scanner(text, pointer), new Path());

/** As a viewer of SVG reads it: the segments before an error still count. */
export function parsePathUpToError(text: string): { path: Path; error?: RequestError } {
  const path = new Path();
  try {
    return { path: readPath(new Scanner(text, ''), path) };
  } catch (error) {
    if (error instanceof RequestError) return { path, error };
    throw error;
  }
}
