import type { Context } from '../../../base/context.js';
import { decodeLines } from '../decode.js';
import { fencedSources, type Source } from './source.js';

/** The Mermaid in a body: all of it, or the first block if it is Markdown. */
export function decodeMermaid(body: Uint8Array, context: Context): Source {
  const { warnings } = context;
  const lines = decodeLines(body, context);
  // Some of Mermaid's grammars trip over spaces at the end of a line.
  const text = lines.map((line) => line.trimEnd()).join('\n');
  // A block comes first, since Markdown has front matter too, and its prose may start with any word.
  const [first, ...others] = fencedSources(text);
  if (others.length) warnings.add('extra_graph', `Only the first of ${others.length + 1} Mermaid blocks is drawn.`);
  return first ?? { text, linesBefore: 0 };
}
