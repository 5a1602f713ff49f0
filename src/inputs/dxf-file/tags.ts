// A DXF file is a list of tags, each a group code and a value. This indexes them, and reads a value only when asked.
import type { Context } from '../../base/context.js';
import { asBuffer, toUtf8 } from '../../base/encoding.js';
import { quote, type RequestError } from '../../base/errors.js';
import { CodePage } from './code-page.js';
import { BINARY_SENTINEL, isBinaryDxf } from './signature.js';

const [LF, CR, SPACE, PLUS, MINUS, DOT, ZERO] = Buffer.from('\n\r +-.0');
const MOST_CODE = 1071;
const MOST_STRAY_LINES = 1000;
const [LONG_READING, READING_A_POINT] = [256, 128];
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

enum Binary {
  Text,
  Chunk,
  Byte,
  Int16,
  Int32,
  Int64,
  Double,
}
const BYTES_OF = [0, 0, 1, 2, 4, 8, 8];
const BINARY_TYPES = new Uint8Array(MOST_CODE + 1);
for (const [type, ...ranges] of [
  [Binary.Chunk, 310, 320, 1004, 1005],
  [Binary.Byte, 290, 300],
  [Binary.Int16, 60, 80, 170, 180, 270, 290, 370, 390, 400, 410, 1060, 1071],
  [Binary.Int32, 90, 100, 420, 430, 440, 460, 1071, 1072],
  [Binary.Int64, 160, 170],
  [Binary.Double, 10, 60, 110, 150, 210, 240, 460, 470, 1010, 1060],
])
  for (let i = 0; i < ranges.length; i += 2) BINARY_TYPES.fill(type, ranges[i], ranges[i + 1]);

export class Tags {
  codes = new Int16Array(0);
  count = 0;
  codePage = new CodePage('', false);
  private starts = new Uint32Array(0);
  private readonly bytes: Buffer;
  private readonly isBinary: boolean;
  private readonly lineEnd: number;
  /** For each line that is no part of a tag, the tag that follows it. */
  private readonly strays: number[] = [];

  /** `refusal` makes the error for a damaged file, which differs between a drawing and a model. */
  constructor(
    file: Uint8Array,
    private readonly context: Context,
    private readonly refusal: (detail: string) => RequestError,
  ) {
    this.isBinary = isBinaryDxf(file);
    this.bytes = asBuffer(this.isBinary ? file : toUtf8(file));
    this.lineEnd = this.bytes.subarray(0, 4096).includes(LF) ? LF : CR;
    if (this.isBinary) this.indexBinary();
    else this.indexText();
  }

  /** `fallback` stands for a blank. */
  number(index: number, fallback = 0): number {
    const value = this.isBinary ? this.binaryNumber(index) : this.textNumber(index, fallback);
    if (Number.isFinite(value)) return value;
    throw this.damaged(index, `${quote(this.isBinary ? `${value}` : this.text(index))} is not a number`);
  }

  text(index: number): string {
    const { bytes } = this;
    const start = this.starts[index];
    const terminator = this.isBinary ? 0 : this.lineEnd;
    let [end, bits] = [start, 0];
    while (end < bytes.length && bytes[end] !== terminator) bits |= bytes[end++];
    this.countReading(end - start);
    while (end > start && bytes[end - 1] === CR) end--;
    return bits < 0x80 ? bytes.toString('latin1', start, end) : this.codePage.decode(bytes.subarray(start, end));
  }

  /** Blocks and styles are read anew for each use, so a long value or a long search counts as work. */
  countReading(length: number): void {
    if (length > LONG_READING) this.context.budget.spend('pathPoints', length / READING_A_POINT);
  }

  chunk(index: number): Uint8Array {
    const start = this.starts[index];
    if (!this.isBinary) return Buffer.from(this.text(index).trim(), 'hex');
    return this.bytes.subarray(start + 1, start + 1 + this.bytes[start]);
  }

  private damaged(index: number, why: string, offset = 2): RequestError {
    const line = index * 2 + offset + this.strays.filter((next) => next <= index).length;
    const place = this.isBinary ? `byte ${this.starts[Math.min(index, this.count - 1)] ?? 0}` : `line ${line}`;
    return this.refusal(`The DXF file is damaged at ${place}: ${why}.`);
  }

  /** Gives whether the file goes on. */
  private add(code: number, start: number): boolean {
    if (this.count === this.codes.length) {
      const room = Math.ceil(Math.max(this.count * 1.5, this.bytes.length / 12, 64));
      this.context.budget.reserve(room * 6, 'the contents of a DXF file');
      const [codes, starts] = [new Int16Array(room), new Uint32Array(room)];
      codes.set(this.codes);
      starts.set(this.starts);
      [this.codes, this.starts] = [codes, starts];
    }
    this.codes[this.count] = code;
    this.starts[this.count++] = start;
    return code !== 0 || this.bytes[start + 1] !== 0x4f || this.text(this.count - 1).trim() !== 'EOF';
  }

  private indexText(): void {
    const { bytes, lineEnd } = this;
    const { length } = bytes;
    for (let at = 0; at < length; at++) {
      const start = at;
      let code = 0;
      let digits = 0;
      let others = 0;
      for (; at < length && bytes[at] !== lineEnd; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >= 0 && digit <= 9) {
          code = code * 10 + digit;
          digits++;
        } else if (bytes[at] > SPACE) others++;
      }
      if (at >= length) return;
      if (others || !digits || code > MOST_CODE) {
        this.passOver(bytes.toString('latin1', start, Math.min(at, start + 100)).trim());
        continue;
      }
      const value = ++at;
      while (at < length && bytes[at] !== lineEnd) at++;
      if (!this.add(code, value)) return;
    }
  }

  /** Some exporters write a line break of a text as it is. */
  private passOver(line: string): void {
    const followsText = [1, 3, 304, 999, 1000].includes(this.codes[this.count - 1]);
    if ((line && !followsText) || this.strays.length === MOST_STRAY_LINES)
      throw this.damaged(this.count, `${quote(line)} is not a group code`, 1);
    this.strays.push(this.count);
    if (line && this.codes[this.count - 1] !== 999)
      this.context.warnings.add('damaged_file', 'A text in the DXF file runs over its line, and the rest is left out.');
  }

  private indexBinary(): void {
    const { bytes } = this;
    let at = BINARY_SENTINEL.length;
    // Up to release 12 a code takes one byte, and 255 announces a longer one. The first code is 0.
    const hasShortCodes = bytes[at] === 255 || (bytes[at] === 0 && bytes[at + 1] !== 0);
    while (at + 3 <= bytes.length) {
      const isShort = hasShortCodes && bytes[at] !== 255;
      if (hasShortCodes && !isShort) at++;
      const code = isShort ? bytes[at] : bytes.readUInt16LE(at);
      at += isShort ? 1 : 2;
      if (code > MOST_CODE) throw this.damaged(this.count, `${code} is not a group code`);
      const type = BINARY_TYPES[code];
      const end =
        type === Binary.Text ? bytes.indexOf(0, at) + 1 : at + (type === Binary.Chunk ? bytes[at] + 1 : BYTES_OF[type]);
      if (!(end > 0 && end <= bytes.length) || !this.add(code, at)) return;
      at = end;
    }
  }

  private binaryNumber(index: number): number {
    const [type, at] = [BINARY_TYPES[this.codes[index]], this.starts[index]];
    if (type === Binary.Double) return this.bytes.readDoubleLE(at);
    return type >= Binary.Byte ? this.bytes.readIntLE(at, Math.min(BYTES_OF[type], 6)) : Number(this.text(index));
  }

  private textNumber(index: number, fallback: number): number {
    const { bytes } = this;
    let at = this.starts[index];
    const last = at + 32;
    while (bytes[at] === SPACE && at < last) at++;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let value = 0;
    let digits = 0;
    let whole = -1;
    for (; at < last; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
        digits++;
      } else if (bytes[at] === DOT && whole < 0) whole = digits;
      else break;
    }
    if (digits > 0 && digits < POWERS_OF_TEN.length && (bytes[at] === LF || bytes[at] === CR))
      return (sign * value) / POWERS_OF_TEN[whole < 0 ? 0 : digits - whole];
    // Exporters that follow their locale write a decimal comma.
    const text = this.text(index).trim().replace(',', '.');
    return text ? Number(text) : fallback;
  }
}
