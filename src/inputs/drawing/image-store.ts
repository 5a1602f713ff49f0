import { bytesOfDataUri } from '../../base/encoding.js';
import { invalid, RequestError } from '../../base/errors.js';
import { openDataUri } from '../../images/data-uri.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { FontBook } from '../../text/font-book.js';
import { isOwnPath, readNested, type VectorImage } from '../nested.js';
import { svgBytesOf } from '../svg/detect.js';
import { BarcodeStore } from './barcodes/store.js';

async function openAny(uri: string, pointer: string, fonts: FontBook): Promise<EncodedImage | VectorImage> {
  const { context } = fonts;
  const source = isOwnPath(uri) ? uri : bytesOfDataUri(uri, pointer);
  const blame = (error: unknown): never => {
    throw error instanceof RequestError && [400, 404].includes(error.status) ? invalid(pointer, error.message) : error;
  };
  const other = async (): Promise<EncodedImage | VectorImage | undefined> => readNested(source, context).catch(blame);
  if (typeof source === 'string') return (await other()) ?? blame(invalid('', 'It gives no picture.'));
  const svg = await (async () => svgBytesOf(source, context.budget))().catch(blame);
  if (svg) return (await import('../svg/vector-image.js')).openVectorImage(svg, fonts).catch(blame);
  return openDataUri(uri, pointer, context.budget).catch(
    async (error: RequestError) => (error.status === 400 && (await other())) || Promise.reject(error),
  );
}

/** A bitmap, an SVG file, or any other source that we draw. */
export async function openImage(uri: string, pointer: string, fonts: FontBook): Promise<EncodedImage | VectorImage> {
  const image = await openAny(uri, pointer, fonts);
  if (!image.width || !image.height) throw invalid(pointer, 'The image has a width or height of 0.');
  return image;
}

/** Opening an image is asynchronous and the walk is not, so one walk asks for images and the next one gets them. */
export class ImageStore {
  readonly barcodes = new BarcodeStore();
  private readonly opened = new Map<string, EncodedImage | VectorImage>();
  private readonly wanted = new Map<string, string>();

  get(uri: string, pointer: string): EncodedImage | VectorImage | undefined {
    const image = this.opened.get(uri);
    if (!image && !this.wanted.has(uri)) this.wanted.set(uri, pointer);
    return image;
  }

  get isWaiting(): boolean {
    return this.wanted.size > 0 || this.barcodes.isWaiting;
  }

  /** Call it after each walk. Tells whether there were any to open. */
  async openWanted(fonts: FontBook): Promise<boolean> {
    const wanted = [...this.wanted];
    this.wanted.clear();
    for (const [uri, pointer] of wanted) this.opened.set(uri, await openImage(uri, pointer, fonts));
    return (await this.barcodes.load()) || wanted.length > 0;
  }
}
