import { isUtf8 } from 'node:buffer';
import { asBuffer, fromWindows1252, toUtf8 } from '../../../base/encoding.js';
import { malformed, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';

const CHARSET = /\bcharset"?\s*=\s*"?([\w-]+)/;
const LATIN_1 = /^(latin-?1|l1|iso[-_]?8859-1|iso-ir-100|(windows-|cp)1252)$/i;

function decodeAs(charset: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(charset.replace(/^big-5$/i, 'big5'), { fatal: true }).decode(bytes);
  } catch {
    throw malformed(`The text cannot be read in its charset, ${quote(charset)}. Save it as UTF-8.`);
  }
}

function decode(bytes: Buffer, warnings: Warnings): string {
  // Editors recode a file and leave its charset as it was, and other encodings are almost never valid UTF-8 by chance.
  if (isUtf8(bytes)) return bytes.toString();
  const western = fromWindows1252(bytes);
  const charset = CHARSET.exec(western)?.[1];
  if (charset && LATIN_1.test(charset)) return western;
  if (charset && !/^utf-?8$/i.test(charset)) return decodeAs(charset, bytes);
  warnings.add('guessed_charset', 'The text is not UTF-8, so it is read as Latin-1. Set charset, or save it as UTF-8.');
  return western;
}

/** The text of a DOT file, with every line ended by a line feed. */
export const decodeDot = (body: Uint8Array, warnings: Warnings): string =>
  decode(asBuffer(toUtf8(body)), warnings).replace(/\r\n?/g, '\n');
