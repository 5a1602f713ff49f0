import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { damagedModel, quote, type RequestError } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';

const [LF, CR, SPACE, HASH, PLUS, MINUS, DOT, ZERO, BACKSLASH, LOWER_E] = Buffer.from('\n\r #+-.0\\e');
/** Text that was pasted from a web page has no-break spaces: both bytes in UTF-8, and the last alone in Latin-1. */
const [NO_BREAK_LEAD, NO_BREAK] = Buffer.from('\xa0');
const POWERS_OF_TEN = Float64Array.from({ length: 64 }, (_, power) => Number(`1e${power}`));
const LONGEST_WORD = 1024;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i;
/** As C libraries print them, old Microsoft ones included. */
const NON_FINITE = /^[+-]?(nan(\(\w*\)|q)?|inf(inity)?|1[.,]#(inf|ind|qnan|snan)[\de+]*)$/i;

/** The start of a file as text, for telling its format. No-break spaces become plain ones, byte for byte. */
export function textHead(bytes: Uint8Array, length: number): string {
  return asBuffer(toUtf8(bytes.subarray(0, length)))
    .toString('latin1')
    .replaceAll('\xc2\xa0', '  ')
    .replaceAll('\xa0', ' ');
}

/** Reads words and numbers straight from bytes: making a string of each takes several times as long. */
export class Scanner {
  at = 0;
  private readonly bytes: Buffer;
  private warnedOfCommas = false;

  /** `subject` names the file in messages, as in "The OBJ file". */
  constructor(
    bytes: Uint8Array,
    private readonly subject: string,
    private readonly warnings: Warnings,
  ) {
    this.bytes = asBuffer(bytes);
  }

  /** The byte `ahead` of the position. The end of the file reads as a line break. */
  peek(ahead = 0): number {
    const at = this.at + ahead;
    return at < this.bytes.length ? this.bytes[at] : LF;
  }

  isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Whether the byte `ahead` is a space of any kind or a line break. */
  isSpace(ahead = 0): boolean {
    const byte = this.peek(ahead);
    if (byte < NO_BREAK) return byte <= SPACE;
    if (byte === NO_BREAK_LEAD) return this.peek(ahead + 1) === NO_BREAK;
    // After any other byte beyond ASCII, it is the end of a letter in UTF-8.
    const before = this.bytes[this.at + ahead - 1] ?? SPACE;
    return byte === NO_BREAK && (before < 0x80 || before === NO_BREAK_LEAD || before === NO_BREAK);
  }

  /** Moves to the next word of this line, if it has one. A comment ends a line, and a final backslash continues it. */
  hasWord(): boolean {
    for (; ; this.at++) {
      const byte = this.peek();
      if (byte > SPACE && (byte < NO_BREAK || !this.isSpace())) {
        if (byte !== BACKSLASH || (this.peek(1) !== LF && this.peek(1) !== CR)) return byte !== HASH;
        this.at += this.peek(1) === CR && this.peek(2) === LF ? 2 : 1;
      } else if (byte === LF || byte === CR) return false;
    }
  }

  /** Moves to the next word on any line. False at the end of the file. */
  seekWord(): boolean {
    while (!this.hasWord()) {
      this.skipLine();
      if (this.isAtEnd()) return false;
      this.at++;
    }
    return true;
  }

  /** Moves to the line break. */
  skipLine(): void {
    for (let byte = this.peek(); byte !== LF && byte !== CR; byte = this.peek()) this.at++;
  }

  skipWord(): void {
    while (!this.isSpace()) this.at++;
  }

  /** Passes over `keyword`, a word in lower case, if it comes next in any case. */
  accept(keyword: string): boolean {
    for (let i = 0; i < keyword.length; i++) if ((this.peek(i) | 0x20) !== keyword.charCodeAt(i)) return false;
    if (!this.isSpace(keyword.length)) return false;
    this.at += keyword.length;
    return true;
  }

  word(): string {
    const start = this.at;
    this.skipWord();
    return this.textFrom(start);
  }

  /** What is left of the line, trimmed. A `#` is kept, since names hold them. */
  restOfLine(): string {
    const start = this.at;
    this.skipLine();
    return this.textFrom(start).trim();
  }

  /** The next word of this line, as a number that may be non-finite. */
  number(): number {
    if (!this.hasWord()) throw this.unexpected('a number');
    const { bytes } = this;
    const end = bytes.length;
    let at = this.at;
    let byte = bytes[at];
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) at++;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; ; at++) {
      byte = at < end ? bytes[at] : LF;
      if (byte >= ZERO && byte <= ZERO + 9) {
        mantissa = mantissa * 10 + (byte - ZERO);
        digits++;
      } else if (byte === DOT && point < 0) point = digits;
      else break;
    }
    let power = point < 0 ? 0 : point - digits;
    if ((byte | 0x20) === LOWER_E && at + 2 < end) {
      const exponentSign = bytes[++at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      const first = at;
      let exponent = 0;
      for (; at < end && at < first + 4 && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) {
        exponent = exponent * 10 + (bytes[at] - ZERO);
      }
      if (at > first) byte = at < end ? bytes[at] : LF;
      power += exponentSign * exponent;
    }
    if (byte > SPACE || digits === 0 || digits > 60 || power > 60 || power < -60) return this.unusualNumber();
    this.at = at;
    return sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
  }

  /** The signed whole number at the position, which need not be the end of a word. */
  integer(): number {
    const start = this.at;
    const first = this.peek();
    if (first === MINUS || first === PLUS) this.at++;
    const digitsStart = this.at;
    let value = 0;
    for (let digit = this.peek() - ZERO; digit >= 0 && digit <= 9; digit = this.peek() - ZERO) {
      value = value * 10 + digit;
      this.at++;
    }
    if (this.at > digitsStart) return first === MINUS ? -value : value;
    this.at = start;
    throw this.unexpected('a whole number');
  }

  /** The next word of this line, as a whole number that is not negative. */
  count(): number {
    this.hasWord();
    const start = this.at;
    const value = this.number();
    if (value >= 0 && Number.isSafeInteger(value)) return value;
    this.at = start;
    throw this.unexpected('a count');
  }

  damaged(problem: string): RequestError {
    return damagedModel(`${this.subject}, line ${this.line()}: ${problem}.`);
  }

  /** The error for finding something else at the position. */
  unexpected(wanted: string): RequestError {
    const start = this.at;
    const found = this.peek() === HASH ? '' : this.word();
    const isLast = !this.seekWord();
    this.at = Math.min(start, this.bytes.length);
    const instead = found ? `found ${quote(found)}` : `the ${isLast ? 'file' : 'line'} ends`;
    return this.damaged(`expected ${wanted}, but ${instead}${isLast ? '. It looks truncated' : ''}`);
  }

  private unusualNumber(): number {
    const start = this.at;
    const word = this.word();
    if (NON_FINITE.test(word)) return Number.NaN;
    const text = word.split('#')[0];
    this.at = start + text.length;
    if (word.length < LONGEST_WORD && DECIMAL.test(text)) return Number(text.replace(/d/i, 'e'));
    if (word.length < LONGEST_WORD && DECIMAL_COMMA.test(text)) {
      const value = Number(text.replace(',', '.'));
      if (!this.warnedOfCommas) {
        const message = `${this.subject} has commas in its numbers, which are read as decimal points`;
        this.warnings.add('decimal_comma', `${message}: ${quote(text)} on line ${this.line()} is ${value}.`);
      }
      this.warnedOfCommas = true;
      return value;
    }
    this.at = start;
    throw this.unexpected('a number');
  }

  /** Counted only for a message, so that reading need not keep track. */
  private line(): number {
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < this.at; i++) if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    return line;
  }

  /** Names that are not UTF-8 come from older Windows programs. */
  private textFrom(start: number): string {
    const end = Math.min(this.at, start + LONGEST_WORD);
    const text = this.bytes.toString('utf8', start, end);
    return text.includes('\ufffd') ? this.bytes.toString('latin1', start, end) : text;
  }
}
