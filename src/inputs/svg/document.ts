// A parsed file, with all that must be waited for: its style sheets, fonts and images.
import { tryBytesOfDataUri } from '../../base/encoding.js';
import { RequestError } from '../../base/errors.js';
import { openDataUri } from '../../images/data-uri.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { FontBook } from '../../text/font-book.js';
import { svgBytesOf } from './detect.js';
import { addFontFaces } from './font-faces.js';
import { warnOfActiveContent, warnOfMissingId, warnOfReference } from './left-out.js';
import { Cascade } from './style/cascade.js';
import { textIn, type XmlElement } from './xml/element.js';
import { parseSvg } from './xml/parse.js';

const BLENDS = /mix-blend-mode/i;
const IMAGES = new Set(['image', 'feImage', 'img']);

export class SvgDocument {
  /** False if no element can have a blend mode, which would have to be kept from the background. */
  mayBlend = false;
  private readonly byId = new Map<string, XmlElement>();
  private readonly images = new Map<string, EncodedImage | SvgDocument | undefined>();

  private constructor(
    readonly root: XmlElement,
    readonly cascade: Cascade,
    readonly fonts: FontBook,
  ) {}

  /** `depth` counts the files that it is embedded in. */
  static async open(source: string | Uint8Array, fonts: FontBook, depth = 0): Promise<SvgDocument> {
    const { context } = fonts;
    context.budget.check('depth', depth);
    const elements = parseSvg(source, context);
    const texts = elements
      .filter(({ name, attributes }) => name === 'style' && /^(text\/css)?$/i.test(attributes.type?.trim() ?? ''))
      .map((element) => ({ text: textIn(element), media: element.attributes.media }));
    const sheets = texts.length ? (await import('./style/sheets.js')).readSheets(texts, elements, context) : undefined;
    if (sheets) await addFontFaces(sheets.fontFaces, fonts);
    const document = new SvgDocument(elements[0], new Cascade(sheets?.matched ?? new Map()), fonts);
    document.mayBlend = texts.some(({ text }) => BLENDS.test(text));
    for (const element of elements) {
      const { attributes } = element;
      if (attributes.id && !document.byId.has(attributes.id)) document.byId.set(attributes.id, element);
      if (attributes.style && BLENDS.test(attributes.style)) document.mayBlend = true;
      warnOfActiveContent(element, context);
      if (IMAGES.has(element.name)) await document.openImage(attributes.href ?? attributes.src, depth);
    }
    return document;
  }

  /** The element that a URL names. One that is not there gives a warning. */
  find(url: string | undefined): XmlElement | undefined {
    const address = url?.trim();
    if (!address) return undefined;
    const id = address.slice(1);
    const element = address[0] === '#' ? (this.byId.get(id) ?? this.byId.get(unescaped(id))) : undefined;
    if (address[0] !== '#') warnOfReference(this.fonts.context);
    else if (!element) warnOfMissingId(this.fonts.context, id);
    return element;
  }

  /** The element, and then those of these names that it inherits from through `href`. */
  templatesOf(element: XmlElement, ...names: string[]): XmlElement[] {
    const chain = [element];
    for (let next = this.find(element.attributes.href); next; next = this.find(next.attributes.href)) {
      if (!names.includes(next.name) || chain.includes(next)) break;
      this.fonts.context.budget.check('depth', chain.push(next));
    }
    return chain;
  }

  imageAt(url: string | undefined): EncodedImage | SvgDocument | undefined {
    if (url?.trim() && !this.images.has(url)) warnOfReference(this.fonts.context);
    return url ? this.images.get(url) : undefined;
  }

  private async openImage(url: string | undefined, depth: number): Promise<void> {
    const bytes = url && !this.images.has(url) && tryBytesOfDataUri(url.trim());
    if (!bytes) return;
    const { budget, warnings } = this.fonts.context;
    try {
      const svg = svgBytesOf(bytes, budget);
      const opening = svg ? SvgDocument.open(svg, this.fonts, depth + 8) : openDataUri(url.trim(), 'href', budget);
      this.images.set(url, await opening);
    } catch (error) {
      if (!(error instanceof RequestError) || ![400, 415].includes(error.status)) throw error;
      warnings.add(
        'unreadable_image',
        `An image in the SVG is left out. ${error.errors?.[0].message ?? error.message}`,
      );
      this.images.set(url, undefined);
    }
  }
}

function unescaped(id: string): string {
  return Buffer.from(tryBytesOfDataUri(`data:,${id}`) ?? []).toString();
}

/** The first of the chain to have each attribute gives it. */
export const attributesOf = (chain: XmlElement[]): XmlElement['attributes'] =>
  Object.assign(Object.create(null), ...chain.map(({ attributes }) => attributes).reverse());
