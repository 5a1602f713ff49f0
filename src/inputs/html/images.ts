// The images of a page: bitmaps, SVG in a file or in place, and any other source that we draw.
import { tryBytesOfDataUri } from '../../base/encoding.js';
import { quote, RequestError } from '../../base/errors.js';
import type { Figure } from '../../css/boxes/box.js';
import type { FigureSource } from '../../css/boxes/figures.js';
import type { Cascade } from '../../css/cascade/cascade.js';
import type { Style } from '../../css/cascade/style.js';
import type { Element } from '../../css/element.js';
import type { PaintSettings } from '../../css/paint/stacking.js';
import { multiply, scaling } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { openInField } from '../../images/in-field.js';
import { filledShape, plainGroup } from '../../render/2d/display-list.js';
import { isOwnPath, readNested, type VectorImage } from '../nested.js';
import { svgBytesOf } from '../svg/detect.js';
import { warnOfReference } from '../svg/left-out.js';
import type { Upload } from './upload.js';

function figureOf(image: EncodedImage | VectorImage, scale: number): Figure {
  const { width, height } = image;
  if (!('items' in image)) return { width, height, ratio: width / height, bitmap: image };
  return {
    width,
    height,
    ratio: width / height,
    items(size, deviceFromFigure) {
      const deviceFromImage = multiply(deviceFromFigure, scaling(size.width / width, size.height / height));
      const frame = filledShape(new Path().rect(0, 0, width, height), deviceFromImage, {
        kind: 'color',
        color: [0, 0, 0, 1],
      });
      return [plainGroup(image.items(deviceFromImage, scale), [frame])];
    },
  };
}

const isUnreadable = (error: unknown): error is RequestError =>
  error instanceof RequestError && ([400, 404, 415].includes(error.status) || error.code === 'fetch_failed');

export class PageImages implements FigureSource {
  svgEffects: PaintSettings['svgEffects'];
  private inline: FigureSource['inlineSvg'] | undefined;

  constructor(
    private readonly cascade: Cascade,
    private readonly upload: Upload,
    private readonly scale: number,
  ) {}

  /** The reader of SVG is loaded only for a page that has some. */
  async prepareSvg(elements: Element[]): Promise<void> {
    if (!elements.some(({ space }) => space === 'svg')) return;
    const { svgInPage } = await import('../svg/html/in-page.js');
    const own = await svgInPage(elements, this.cascade, this.upload.files, this.upload.base, this.scale);
    [this.inline, this.svgEffects] = [own.figureOf, own.effects];
  }

  inlineSvg(element: Element, style: Style): Figure {
    return (this.inline as FigureSource['inlineSvg'])(element, style);
  }

  async open(given: string): Promise<Figure | undefined> {
    const url = given.trim();
    try {
      return await this.read(url);
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      const which = /^data:/i.test(url) ? 'An image in the page' : `The image ${quote(url)}`;
      this.cascade.settings.fonts.context.warnings.add(
        'unreadable_image',
        `${which} is left out. ${error.errors?.[0].message ?? error.message}`,
      );
      return undefined;
    }
  }

  private async read(url: string): Promise<Figure | undefined> {
    const { fonts } = this.cascade.settings;
    const { context } = fonts;
    const { files, base } = this.upload;
    const drawn = isOwnPath(url) ? await readNested(url, context) : undefined;
    if (drawn) return figureOf(drawn, this.scale);
    const [embedded, path] = [tryBytesOfDataUri(url), files?.pathOf(url, base)];
    if (!embedded && !path) warnOfReference(context, url);
    const { bytes = embedded, address } = (path && files?.open(path)) || {};
    if (!bytes) return undefined;
    const svg = svgBytesOf(bytes, context.budget);
    // As in a browser, an image from elsewhere cannot name other files.
    const setting = path && !address ? { files, path } : {};
    if (svg) return (await import('../svg/html/in-page.js')).figureOfFile(svg, fonts, setting, this.scale);
    try {
      return figureOf(await openInField(bytes, '', context.budget), this.scale);
    } catch (error) {
      const other = isUnreadable(error)
        ? await readNested(bytes, { ...context, resources: context.resources.forImageAt(address) })
        : undefined;
      if (!other) throw error;
      return figureOf(other, this.scale);
    }
  }
}
