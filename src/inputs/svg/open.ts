// Opens an SVG file whole. The document cannot prepare its own HTML, since that may hold SVG in turn.
import type { FontBook } from '../../text/font-book.js';
import { type Setting, SvgDocument } from './document.js';

export const prepareForeign: Setting['prepareForeign'] = async (element, document) =>
  (await import('./html/foreign-content.js')).foreignContentOf(element, document);

export const openSvg = (
  source: string | Uint8Array,
  fonts: FontBook,
  setting: Omit<Setting, 'prepareForeign'> = {},
): Promise<SvgDocument> => SvgDocument.open(source, fonts, { ...setting, prepareForeign });
