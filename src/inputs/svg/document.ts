// A parsed file, with all that must be waited for: its style sheets, fonts and images.

import { isWebAddress } from '../../base/addresses.js';
import { tryBytesOfDataUri } from '../../base/encoding.js';
import { quote, RequestError } from '../../base/errors.js';
import { Cascade } from '../../css/cascade/cascade.js';
import type { Medium } from '../../css/cascade/conditions.js';
import { Sheets } from '../../css/cascade/sheets.js';
import { type Element, textIn } from '../../css/element.js';
import { DEFAULT_SIZE, type Size } from '../../css/values/scope.js';
import type { Affine } from '../../geometry/2d/affine.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { openInField } from '../../images/in-field.js';
import type { Item } from '../../render/2d/display-list.js';
import type { FontBook } from '../../text/font-book.js';
import { percentDecoded, type SideFiles } from '../side-files.js';
import { addFontFaces, sheetLoader } from '../style-sheets.js';
import { svgBytesOf } from './detect.js';
import {
  subjectOf,
  warnOfActiveContent,
  warnOfFeature,
  warnOfMissingId,
  warnOfReference,
  warnOfUnread,
} from './left-out.js';
import { statedSizeOf } from './sizing.js';
import { isAnimation } from './xml/element.js';
import { parseSvg } from './xml/parse.js';

const BLENDS = /mix-blend-mode/i;
/** What a file within another counts towards the limit on depth. */
export const DEPTH_OF_A_FILE = 8;

type Image = EncodedImage | SvgDocument;

/** Lays out and paints the HTML of a `foreignObject`. `scale` is the device's pixels to a CSS pixel. */
export type ForeignContent = (size: Size, deviceFromPort: Affine, scale: number) => Item[];

export interface Setting {
  prepareForeign(element: Element, document: SvgDocument): Promise<ForeignContent>;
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
  isBeingDrawn = false;

  /** `root` may be that of a page of HTML, whose inline `svg` elements then share one set of ids and images. */
  constructor(
    readonly root: Element,
    readonly cascade: Cascade,
    readonly fonts: FontBook,
    private readonly setting: Setting,
    private readonly byId = new Map<string, Element>(),
    private readonly images = new Map<string, Image | undefined>(),
    readonly foreignContent = new Map<Element, ForeignContent>(),
  ) {}

  static async open(source: string | Uint8Array, fonts: FontBook, setting: Setting): Promise<SvgDocument> {
    const { context } = fonts;
    const { files, path = '', depth = 0, opened = new Map(), prepareForeign } = setting;
    context.budget.check('depth', depth);
    const elements = parseSvg(source, context);
    const [root] = elements;
    const sheets = new Sheets(mediumOf(root, setting, fonts), context.budget, sheetLoader(files, path, context));
    const styles = elements.filter(
      ({ name, attributes }) => name === 'style' && /^(text\/css)?$/i.test(attributes.type?.trim() ?? ''),
    );
    if (elements.some(isAnimation)) (await import('./smil/end-state.js')).endAnimations(elements, context);
    for (const element of styles) sheets.add({ text: textIn(element) }, element.attributes.media);
    await addFontFaces(sheets.fontFaces, fonts, files, path);
    const document = new SvgDocument(root, cascadeOf(sheets, fonts), fonts, {
      files,
      path,
      depth,
      opened,
      prepareForeign,
    });
    // Files that name each other find this one, and do not open it again.
    if (path) opened.set(path, document);
    document.mayBlend = styles.some((element) => BLENDS.test(textIn(element)));
    await document.load(elements);
    return document;
  }

  /** Notes the ids of these elements, and opens what they name. */
  async load(elements: Element[]): Promise<void> {
    const { context } = this.fonts;
    for (const element of elements) {
      const { name, attributes, space } = element;
      if (attributes.id && !this.byId.has(attributes.id)) this.byId.set(attributes.id, element);
      if (attributes.style && BLENDS.test(attributes.style)) this.mayBlend = true;
      warnOfActiveContent(element, context);
      warnOfUnread(element, context);
      if (space !== 'svg') continue;
      if (name === 'image' || name === 'feImage') await this.openImage(attributes.href ?? attributes.src);
      else if (name === 'use' && this.pathOf(attributes.href)) {
        const other = await this.openImage(attributes.href);
        this.mayBlend ||= other instanceof SvgDocument && other.mayBlend;
      }
    }
    for (const element of elements)
      if (element.name === 'foreignObject' && element.children.length)
        this.foreignContent.set(element, await this.setting.prepareForeign(element, this));
  }

  /** The same document, as an `svg` element within it sees it. */
  withRoot(root: Element): SvgDocument {
    return new SvgDocument(root, this.cascade, this.fonts, this.setting, this.byId, this.images, this.foreignContent);
  }

  /** The element that a `use` names, with the file that it is in. Without an id it is that file's root. */
  findUsed(url = ''): [SvgDocument, Element | undefined] {
    if (!this.pathOf(url)) return [this, this.find(url)];
    const other = this.images.get(url);
    if (other instanceof SvgDocument)
      return [other, url.includes('#') ? other.find(url.slice(url.indexOf('#'))) : other.root];
    if (other) warnOfFeature(this.fonts.context, 'a use of a file that is not SVG');
    return [this, undefined];
  }

  /** The element that a URL names. One that is not there gives a warning. */
  find(url: string | undefined): Element | undefined {
    const address = url?.trim();
    if (!address) return undefined;
    const id = address.slice(1);
    const element = address[0] === '#' ? (this.byId.get(id) ?? this.byId.get(percentDecoded(id))) : undefined;
    if (address[0] !== '#') warnOfReference(this.fonts.context);
    else if (!element) warnOfMissingId(this.fonts.context, id);
    return element;
  }

  /** The element, and then those of these names that it inherits from through `href`. */
  templatesOf(element: Element, ...names: string[]): Element[] {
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
    return this.setting.files?.pathOf(url, this.setting.path ?? '');
  }

  async openImage(url = ''): Promise<Image | undefined> {
    if (this.images.has(url)) return this.images.get(url);
    const { files, opened } = this.setting;
    const path = this.pathOf(url);
    if (path && !opened?.has(path)) opened?.set(path, await this.decode(files?.open(path)?.bytes, path));
    if (path) this.images.set(url, opened?.get(path));
    else if (/^\s*data:[^,]*,/i.test(url)) this.images.set(url, await this.decode(tryBytesOfDataUri(url.trim())));
    return this.images.get(url);
  }

  /** Only a file of the folder can name others. */
  private async decode(bytes: Uint8Array | undefined, path?: string): Promise<Image | undefined> {
    if (!bytes) return undefined;
    const { budget, warnings } = this.fonts.context;
    const depth = (this.setting.depth ?? 0) + DEPTH_OF_A_FILE;
    try {
      const svg = svgBytesOf(bytes, budget);
      if (!svg) return await openInField(bytes, 'href', budget);
      return await SvgDocument.open(
        svg,
        this.fonts,
        path && !isWebAddress(path)
          ? { ...this.setting, path, depth }
          : { depth, prepareForeign: this.setting.prepareForeign },
      );
    } catch (error) {
      if (!(error instanceof RequestError) || ![400, 415].includes(error.status)) throw error;
      const which = path ? `The file ${quote(path)}` : `An image in the ${subjectOf(this.fonts.context)}`;
      warnings.add('unreadable_image', `${which} is left out. ${error.errors?.[0].message ?? error.message}`);
      return undefined;
    }
  }
}

const cascadeOf = (sheets: Sheets, fonts: FontBook): Cascade =>
  new Cascade(sheets, { fonts, prefersDark: false, hasQuirks: false });

/** A style sheet cannot change the size that its own queries see. */
function mediumOf(root: Element, { viewportFor }: Setting, fonts: FontBook): Medium {
  const { warnings, budget } = fonts.context;
  const viewportOf = (): Size => {
    const stated = statedSizeOf({ root, cascade: cascadeOf(new Sheets(medium, budget), fonts) });
    if (!stated || !viewportFor)
      warnings.add(
        'unsupported_feature',
        "A media query sees the SVG's own size, or 300 by 150 if it has none, and not the size at which it is drawn.",
      );
    return viewportFor?.(stated ?? DEFAULT_SIZE) ?? stated ?? DEFAULT_SIZE;
  };
  const medium: Medium = { type: 'screen', isDark: false, viewportOf, warnings };
  return medium;
}

/** The first of the chain to have each attribute gives it. */
export const attributesOf = (chain: Element[]): Element['attributes'] =>
  Object.assign(Object.create(null), ...chain.map(({ attributes }) => attributes).reverse());
