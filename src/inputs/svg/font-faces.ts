import { quote, RequestError } from '../../base/errors.js';
import type { FontBook } from '../../text/font-book.js';
import { type Declaration, urlIn } from '../css/declarations.js';
import { numberIn } from './style/lengths.js';

/** Adds the first source of each `@font-face` rule that can be read. `uriOf` gives a URL's `data:` URI, if it has one. */
export async function addFontFaces(
  rules: Declaration[][],
  fonts: FontBook,
  uriOf: (url: string) => string | undefined,
): Promise<void> {
  for (const rule of rules) {
    const said = (wanted: string): string => rule.findLast(({ name }) => name === wanted)?.value ?? '';
    const [family, sources] = [said('font-family'), said('src')];
    const urls = [...sources.matchAll(/url\(/gi)].flatMap(({ index }) => urlIn(sources.slice(index))?.url ?? []);
    const inline = urls.filter((url) => /^data:/i.test(url));
    const embedded = inline.length ? inline : urls.flatMap((url) => uriOf(url) ?? []);
    const weight = said('font-weight') === 'bold' ? 700 : numberIn(said('font-weight'));
    const style = /italic|oblique/.test(said('font-style')) ? 'italic' : undefined;
    for (const [i, src] of embedded.entries()) {
      try {
        await fonts.add([{ src, family, weight, style }]);
        break;
      } catch (error) {
        if (!(error instanceof RequestError) || error.status !== 400) throw error;
        if (i < embedded.length - 1) continue;
        fonts.context.warnings.add('missing_font', `@font-face ${quote(family)}: ${error.errors?.[0].message}`);
      }
    }
  }
}
