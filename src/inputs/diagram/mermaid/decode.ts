import { isUtf8 } from 'node:buffer';
import type { Context } from '../../../base/context.js';
import { asBuffer, fromWindows1252, toUtf8 } from '../../../base/encoding.js';
import { fencedSources, type Source } from './source.js';

/** The text, its lines, and the copies that Mermaid makes of an image in it. */
const BYTES_A_BYTE = 16;

/** The Mermaid in a body: all of it, or the first block if it is Markdown. */
export function decodeMermaid(body: Uint8Array, { budget, warnings }: Context): Source {
  budget.reserve(body.length * BYTES_A_BYTE, 'the text');
  const bytes = asBuffer(toUtf8(body));
  const isUnicode = isUtf8(bytes);
  if (!isUnicode) warnings.add('guessed_charset', 'The text is not UTF-8, so it is read as Latin-1. Save it as UTF-8.');
  const lines = (isUnicode ? bytes.toString() : fromWindows1252(bytes)).split(/\r\n?|\n/);
  // Some of Mermaid's grammars trip over spaces at the end of a line.
  const text = lines.map((line) => line.trimEnd()).join('\n');
  // A block comes first, since Markdown has front matter too, and its prose may start with any word.
  const [first, ...others] = fencedSources(text);
  if (others.length) warnings.add('extra_graph', `Only the first of ${others.length + 1} Mermaid blocks is drawn.`);
  return first ?? { text, linesBefore: 0 };
}
