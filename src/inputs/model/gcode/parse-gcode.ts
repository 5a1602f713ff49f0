// G-code is read straight from its bytes, since a large print has millions of lines.
import { type Printer, VOLUMETRIC_MODE } from './printer.js';
import type { SlicerNotes } from './slicer-notes.js';

const [LF, CR, SPACE, STAR, PLUS, MINUS, DOT, ZERO, SEMICOLON, OPEN, CLOSE] = Buffer.from('\n\r *+-.0;()');
const LETTERS = 26;
const [G, M] = [6, 12];
const LONGEST_NOTE = 1024;

/** Its place in the alphabet, which for other bytes is 26 or more. */
const letterOf = (byte: number): number => ((byte | 0x20) - 97) >>> 0;

export function parseGcode(bytes: Buffer, printer: Printer, notes: SlicerNotes): void {
  const words = new Float64Array(LETTERS);
  const end = bytes.length;
  for (let at = 0; at < end; at++) {
    while (bytes[at] <= SPACE) at++;
    const start = at;
    // A line that starts with a word, as a macro does, has no letters to read.
    const isCommand = bytes[at] !== SEMICOLON && !(letterOf(bytes[at + 1]) < LETTERS);
    if (isCommand) {
      at = readWords(bytes, at, words, printer);
      printer.run(words);
    }
    while (at < end && bytes[at] !== LF && bytes[at] !== CR) at++;
    if (isCommand) continue;
    const line = bytes.toString('latin1', start, Math.min(at, start + LONGEST_NOTE));
    if (bytes[start] === SEMICOLON) notes.read(line.slice(1));
    else printer.runMacro(line);
  }
}

/** Returns where the words end. Only G28 takes letters with no number. */
function readWords(bytes: Buffer, start: number, words: Float64Array, printer: Printer): number {
  for (let letter = 0; letter < LETTERS; letter++) words[letter] = Number.NaN;
  let at = start;
  while (at < bytes.length) {
    let byte = bytes[at];
    if (byte === LF || byte === CR || byte === SEMICOLON || byte === STAR) break;
    at++;
    if (byte === OPEN) while (at < bytes.length && bytes[at] !== CLOSE && bytes[at] !== LF) at++;
    const letter = letterOf(byte);
    if (letter >= LETTERS) continue;
    // One line may hold several commands, as in "G21 G90".
    if (letter === G && words[G] >= 0) printer.run(words);
    byte = bytes[at];
    let divisor = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = bytes[++at];
    const first = at;
    let value = 0;
    for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
    if (byte === DOT) {
      for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) {
        value = value * 10 + (byte - ZERO);
        divisor *= 10;
      }
    }
    if (at > first || words[G] === 28) words[letter] = value / divisor;
    // What follows an M may be free text.
    if (letter === M && words[M] !== VOLUMETRIC_MODE) break;
  }
  return at;
}
