import { invalid, RequestError } from '../../base/errors.js';
import { boxAt } from '../../geometry/2d/box.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { openInField } from '../../images/in-field.js';
import type { FontBook } from '../../text/font-book.js';
import { type ImageSource, openOrFallBack, SourceMap } from '../fallback.js';
import { isOwnPath, readNested, type VectorImage } from '../nested.js';
import { svgBytesOf } from '../svg/detect.js';
import { BarcodeStore } from './barcodes/store.js';

async function openAny(uri: string, pointer: string, fonts: FontBook): Promise<EncodedImage | VectorImage> {
  const { context } = fonts;
  const { bytes: source = uri, address } = isOwnPath(uri) ? {} : context.resources.need(uri, pointer);
  const blame = (error: unknown): never => {
    throw error instanceof RequestError && [400, 404].includes(error.status) ? invalid(pointer, error.message) : error;
  };
  const other = async (): Promise<EncodedImage | VectorImage | undefined> =>
    readNested(source, { ...context, resources: context.resources.forImageAt(address) }).catch(blame);
  if (typeof source === 'string') return (await other()) ?? blame(invalid('', 'It gives no picture.'));
  const svg = await (async () => svgBytesOf(source, context.budget))().catch(blame);
  if (svg) return (await import('../svg/vector-image.js')).openVectorImage(svg, fonts).catch(blame);
  return openInField(source, pointer, context.budget).catch(
    async (error: RequestError) => (error.status === 400 && (await other())) || Promise.reject(error),
  );
}

/** A bitmap, an SVG file, or any other source that we draw. `src` is the URI that gave it. */
export function openImage(
  source: ImageSource,
  field: string,
  fonts: FontBook,
): Promise<{ image: EncodedImage | VectorImage; src: string }> {
  return openOrFallBack(source, field, fonts.context, async (src, pointer, hasFallback) => {
    const image = await openAny(src, pointer, fonts);
    const { width, height } = image;
    if (!width || !height) throw invalid(pointer, 'The image has a width or height of 0.');
    // Damage shows only in decoding, and when the image is painted it is too late to take another.
    if (hasFallback && 'decode' in image)
      await image.decode({ region: boxAt(0, 0, width, height), width: 1, height: 1, isSmooth: true });
    return { image, src };
  });
}

/** Opening an image is asynchronous and the walk is not, so one walk asks for images and the next one gets them. */
export class ImageStore {
  readonly barcodes = new BarcodeStore();
  private readonly opened = new SourceMap<EncodedImage | VectorImage | undefined>();
  private readonly wanted: [ImageSource, string][] = [];

  get(source: ImageSource, pointer: string): EncodedImage | VectorImage | undefined {
    if (this.opened.has(source)) return this.opened.get(source);
    this.opened.set(source, undefined);
    this.wanted.push([source, pointer]);
    return undefined;
  }

  get isWaiting(): boolean {
    return this.wanted.length > 0 || this.barcodes.isWaiting;
  }

  /** Call it after each walk. Tells whether there were any to open. */
  async openWanted(fonts: FontBook): Promise<boolean> {
    const wanted = this.wanted.splice(0);
    for (const [source, pointer] of wanted) this.opened.set(source, (await openImage(source, pointer, fonts)).image);
    return (await this.barcodes.load()) || wanted.length > 0;
  }
}
