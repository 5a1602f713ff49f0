// A parsed file, with all that must be waited for: its style sheets, fonts and images.

import type { Context } from '../../base/context.js';
import { tryBytesOfDataUri } from '../../base/encoding.js';
import { quote, RequestError } from '../../base/errors.js';
import { openDataUri } from '../../images/data-uri.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { FontBook } from '../../text/font-book.js';
import { pathOfUrl, percentDecoded, type SideFiles } from '../side-files.js';
import { svgBytesOf } from './detect.js';
import { addFontFaces } from './font-faces.js';
import {
  subjectOf,
  warnOfActiveContent,
  warnOfFeature,
  warnOfMissingId,
  warnOfReference,
  warnOfUnread,
} from './left-out.js';
import { DEFAULT_SIZE, statedSizeOf } from './sizing.js';
import { Cascade } from './style/cascade.js';
import type { Size } from './style/lengths.js';
import type { Medium } from './style/media.js';
import { isAnimation, textIn, type XmlElement } from './xml/element.js';
import { parseSvg } from './xml/parse.js';

const BLENDS = /mix-blend-mode/i;
const IMAGES = new Set(['image', 'feImage', 'img']);
/** What a file within another counts towards the limit on depth. */
export const DEPTH_OF_A_FILE = 8;

type Image = EncodedImage | SvgDocument;

interface Setting {
  /** The size at which it is drawn, given its own. */
  viewportFor?(own: Size): Size;
  files?: SideFiles;
  /** Its own place among them, unless it is the body. */
  path?: string;
  /** Those that this request has opened, by path. */
  opened?: Map<string, Image | undefined>;
  /** Of the files that it is embedded in. */
  depth?: number;
}

export class SvgDocument {
  /** False if no element can have a blend mode, which would have to be kept from the background. */
  mayBlend = false;
  private readonly byId = new Map<string, XmlElement>();
  private readonly images = new Map<string, Image | undefined>();

  private constructor(
    readonly root: XmlElement,
    readonly cascade: Cascade,
    readonly fonts: FontBook,
    private readonly setting: Setting,
  ) {}

  static async open(source: string | Uint8Array, fonts: FontBook, setting: Setting = {}): Promise<SvgDocument> {
    const { context } = fonts;
    const { files, path = '', depth = 0, opened = new Map() } = setting;
    context.budget.check('depth', depth);
    const elements = parseSvg(source, context);
    if (elements.some(isAnimation)) (await import('./smil/end-state.js')).endAnimations(elements, context);
    const texts = elements
      .filter(({ name, attributes }) => name === 'style' && /^(text\/css)?$/i.test(attributes.type?.trim() ?? ''))
      .map((element) => ({ text: textIn(element), media: element.attributes.media }));
    const sheets = texts.length
      ? (await import('./style/sheets.js')).readSheets(
          texts,
          elements,
          mediumOf(elements[0], setting, context),
          context,
        )
      : undefined;
    const cascade = new Cascade(sheets?.matched ?? new Map());
    const document = new SvgDocument(elements[0], cascade, fonts, { files, path, depth, opened });
    // Files that name each other find this one, and do not open it again.
    if (path) opened.set(path, document);
    if (sheets) await addFontFaces(sheets.fontFaces, fonts, (url) => document.fontUriOf(url));
    document.mayBlend = texts.some(({ text }) => BLENDS.test(text));
    for (const element of elements) {
      const { name, attributes } = element;
      if (attributes.id && !document.byId.has(attributes.id)) document.byId.set(attributes.id, element);
      if (attributes.style && BLENDS.test(attributes.style)) document.mayBlend = true;
      warnOfActiveContent(element, context);
      warnOfUnread(element, context);
      if (IMAGES.has(name)) await document.openImage(attributes.href ?? attributes.src);
      else if (name === 'use' && document.pathOf(attributes.href)) {
        const other = await document.openImage(attributes.href);
        document.mayBlend ||= other instanceof SvgDocument && other.mayBlend;
      }
    }
    return document;
  }

  /** The element that a `use` names, with the file that it is in. Without an id it is that file's root. */
  findUsed(url = ''): [SvgDocument, XmlElement | undefined] {
    if (!this.pathOf(url)) return [this, this.find(url)];
    const other = this.images.get(url);
    if (other instanceof SvgDocument)
      return [other, url.includes('#') ? other.find(url.slice(url.indexOf('#'))) : other.root];
    if (other) warnOfFeature(this.fonts.context, 'a use of a file that is not SVG');
    return [this, undefined];
  }

  /** The element that a URL names. One that is not there gives a warning. */
  find(url: string | undefined): XmlElement | undefined {
    const address = url?.trim();
    if (!address) return undefined;
    const id = address.slice(1);
    const element = address[0] === '#' ? (this.byId.get(id) ?? this.byId.get(percentDecoded(id))) : undefined;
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

  imageAt(url: string | undefined): Image | undefined {
    if (url?.trim() && !this.images.has(url)) warnOfReference(this.fonts.context);
    return url ? this.images.get(url) : undefined;
  }

  private pathOf(url = ''): string | undefined {
    return this.setting.files && pathOfUrl(url, this.setting.path ?? '');
  }

  private fontUriOf(url: string): string | undefined {
    const path = this.pathOf(url);
    if (!path) warnOfReference(this.fonts.context);
    return path && this.setting.files?.dataUriOf(path);
  }

  private async openImage(url = ''): Promise<Image | undefined> {
    if (this.images.has(url)) return this.images.get(url);
    const { files, opened } = this.setting;
    const path = this.pathOf(url);
    if (path && !opened?.has(path)) opened?.set(path, await this.decode(files?.dataUriOf(path), path));
    if (path) this.images.set(url, opened?.get(path));
    else if (/^\s*data:[^,]*,/i.test(url)) this.images.set(url, await this.decode(url.trim()));
    return this.images.get(url);
  }

  /** Only a file of the folder, which has a `path`, can name others. */
  private async decode(uri = '', path?: string): Promise<Image | undefined> {
    const bytes = tryBytesOfDataUri(uri);
    if (!bytes) return undefined;
    const { budget, warnings } = this.fonts.context;
    const depth = (this.setting.depth ?? 0) + DEPTH_OF_A_FILE;
    try {
      const svg = svgBytesOf(bytes, budget);
      if (!svg) return await openDataUri(uri, 'href', budget);
      return await SvgDocument.open(svg, this.fonts, path ? { ...this.setting, path, depth } : { depth });
    } catch (error) {
      if (!(error instanceof RequestError) || ![400, 415].includes(error.status)) throw error;
      const which = path ? `The file ${quote(path)}` : `An image in the ${subjectOf(this.fonts.context)}`;
      warnings.add('unreadable_image', `${which} is left out. ${error.errors?.[0].message ?? error.message}`);
      return undefined;
    }
  }
}

/** A style sheet cannot change the size that its own queries see. */
function mediumOf(root: XmlElement, { viewportFor }: Setting, { warnings }: Context): Medium {
  const cascade = new Cascade(new Map());
  const viewportOf = (): Size => {
    const stated = statedSizeOf({ root, cascade });
    if (!stated || !viewportFor)
      warnings.add(
        'unsupported_feature',
        "A media query sees the SVG's own size, or 300 by 150 if it has none, and not the size at which it is drawn.",
      );
    return viewportFor?.(stated ?? DEFAULT_SIZE) ?? stated ?? DEFAULT_SIZE;
  };
  return { viewportOf, basis: cascade.initial, warnings };
}

/** The first of the chain to have each attribute gives it. */
export const attributesOf = (chain: XmlElement[]): XmlElement['attributes'] =>
  Object.assign(Object.create(null), ...chain.map(({ attributes }) => attributes).reverse());
