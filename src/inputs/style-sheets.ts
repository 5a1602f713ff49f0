// The style sheets and fonts that a document of HTML or SVG names.

import { posix } from 'node:path';
import { isWebAddress } from '../base/addresses.js';
import type { Context } from '../base/context.js';
import { tryBytesOfDataUri } from '../base/encoding.js';
import { quote, RequestError } from '../base/errors.js';
import type { SheetLoader } from '../css/cascade/sheets.js';
import type { Declaration } from '../css/cascade/statements.js';
import { fontFamily, fontWeight } from '../css/values/fonts.js';
import { plainScope } from '../css/values/scope.js';
import { textOf, urlOf, type Values } from '../css/values/tokens.js';
import type { FontBook } from '../text/font-book.js';
import { isLocal, type SideFiles } from './side-files.js';
import { warnOfReference } from './svg/left-out.js';
import { decodeXml } from './xml/decode.js';

/** `base` is the document's own path among the files. */
export function sheetLoader(files: SideFiles | undefined, base: string, context: Context): SheetLoader {
  return (url) => {
    const [embedded, path] = [tryBytesOfDataUri(url.trim()), files?.pathOf(url, base)];
    // Warnings quote a sheet, so no other file of the folder may be read as one.
    if (path && !isWebAddress(path) && context.subject === 'page' && !/\.css$/i.test(path)) {
      context.warnings.add(
        'missing_file',
        `The style sheet ${quote(path)} is left out, since its name does not end in .css.`,
      );
      return undefined;
    }
    const { bytes = embedded, address } = (path && files?.open(path)) || {};
    if (!embedded && !path) warnOfReference(context, url);
    if (!bytes) return undefined;
    context.budget.spend('unpackedBytes', bytes.length);
    const rebase = (own: string): string => {
      if (address) return context.resources.addressOf(own, address) ?? own;
      return isLocal(own) && !/^[#/]/.test(own) ? posix.join(posix.dirname(url), own) : own;
    };
    return { text: decodeXml(bytes), rebase: embedded ? undefined : rebase };
  };
}

/** Adds the first source of each `@font-face` rule that can be read. */
export async function addFontFaces(
  rules: Declaration[][],
  fonts: FontBook,
  files: SideFiles | undefined,
  base: string,
): Promise<void> {
  const { context } = fonts;
  const scope = plainScope(true);
  for (const rule of rules) {
    const said = (wanted: string): Values => rule.findLast(({ name }) => name === wanted)?.values ?? [];
    const family = fontFamily(said('font-family'), scope) ?? '';
    const urls = said('src').flatMap((value) => urlOf(value) ?? []);
    const paths = urls.flatMap((url) => files?.pathOf(url, base) ?? []);
    const present = paths.filter((path) => files?.mayHave(path));
    const inline = urls.filter((url) => /^data:/i.test(url));
    // Those of Internet Explorer and of the first iPhones are never read, so they are not worth a fetch.
    const worthTrying = present.filter((path) => !isWebAddress(path) || !/\.(eot|svg)(\?|$)/i.test(path));
    const sources = inline.length ? inline : worthTrying.length ? worthTrying : paths.slice(0, 1);
    if (urls.length && !inline.length && !paths.length) warnOfReference(context, urls[0]);
    // A range of weights is the file's own.
    const weight = fontWeight(said('font-weight'), scope);
    const style = /italic|oblique/.test(textOf(said('font-style'))) ? 'italic' : undefined;
    for (const [i, source] of sources.entries()) {
      const src = inline.length ? source : files?.dataUriOf(source);
      if (!src && context.resources.isLacking) break;
      if (!src) continue;
      try {
        await fonts.add([{ src, family, weight, style }]);
        break;
      } catch (error) {
        if (!(error instanceof RequestError) || error.status !== 400) throw error;
        if (i === sources.length - 1)
          context.warnings.add('missing_font', `@font-face ${quote(family)}: ${error.errors?.[0].message}`);
      }
    }
  }
}
