import { isUtf8 } from 'node:buffer';
import type { Context } from '../../base/context.js';
import { asBuffer, fromWindows1252, toUtf8, withoutEndMarks } from '../../base/encoding.js';

/** The text, its lines, and the copies that a library makes of an image in it. */
const BYTES_A_BYTE = 16;

/** For a language that cannot name its own encoding. */
export function decodeLines(body: Uint8Array, { budget, warnings }: Context): string[] {
  budget.reserve(body.length * BYTES_A_BYTE, 'the text');
  const bytes = asBuffer(toUtf8(withoutEndMarks(body)));
  const isUnicode = isUtf8(bytes);
  if (!isUnicode) warnings.add('guessed_charset', 'The text is not UTF-8, so it is read as Latin-1. Save it as UTF-8.');
  return (isUnicode ? bytes.toString() : fromWindows1252(bytes)).split(/\r\n?|\n/);
}
