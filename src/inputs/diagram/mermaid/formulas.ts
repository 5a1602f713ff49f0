// TeX between $$ and $$ in a label.
import type { ExtensionPlugin } from 'mermaid';
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import type { Formula } from '../../math/tex.js';
import type { Insets } from './insets.js';

/** As KaTeX sets it in a browser, since TeX's letters are small for their size. */
const ENLARGEMENT = 1.21;

export async function formulasPlugin(insets: Insets, context: Context): Promise<ExtensionPlugin> {
  const typesetter = new (await import('../../math/tex.js')).Typesetter(context);
  const formulas = new Map<string, Formula | undefined>();
  return {
    id: 'formulas',
    inline: [
      {
        open: '$$',
        close: '$$',
        box(tex, { font }) {
          const formula = cached(formulas, tex, () => typesetter.typeset(tex, true));
          if (!formula) return undefined;
          const [width, height, depth] = [formula.width, formula.height, formula.depth].map(
            (ems) => ems * font.size * ENLARGEMENT,
          );
          const node = insets.add(`width="${width}" height="${height}" viewBox="${formula.viewBox}"`, formula.markup);
          return { width, height, baseline: Math.max(0, Math.min(height, height - depth)), node };
        },
      },
    ],
  };
}
