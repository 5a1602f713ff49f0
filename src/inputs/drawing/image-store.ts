import { bytesOfDataUri } from '../../base/encoding.js';
import { invalid, RequestError } from '../../base/errors.js';
import type { Affine } from '../../geometry/2d/affine.js';
import { openDataUri } from '../../images/data-uri.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { Item } from '../../render/2d/display-list.js';
import type { FontBook } from '../../text/font-book.js';
import { BarcodeStore } from './barcodes/store.js';

/** An image that is made of items, and so is sharp at any scale. */
export interface VectorImage {
  width: number;
  height: number;
  /** They may reach beyond its size, and are whole only once `finish` has been awaited. */
  items(deviceFromImage: Affine, scale: number): Item[];
  finish(): Promise<void>;
}

declare module '../../base/context.js' {
  interface Context {
    /** Undefined for a file that is not SVG. It is set from above, since the SVG reader itself uses drawings. */
    openSvg?(bytes: Uint8Array, fonts: FontBook): Promise<VectorImage | undefined>;
  }
}

/** A bitmap or an SVG. */
export async function openImage(uri: string, pointer: string, fonts: FontBook): Promise<EncodedImage | VectorImage> {
  const vector = await fonts.context.openSvg?.(bytesOfDataUri(uri, pointer), fonts).catch((error: unknown) => {
    throw error instanceof RequestError && error.status === 400 ? invalid(pointer, error.message) : error;
  });
  const image = vector ?? (await openDataUri(uri, pointer, fonts.context.budget));
  if (!image.width || !image.height) throw invalid(pointer, 'The image has a width or height of 0.');
  return image;
}

/** Opening an image is asynchronous and the walk is not, so one walk asks for images and the next one gets them. */
export class ImageStore {
  readonly barcodes = new BarcodeStore();
  private readonly opened = new Map<string, EncodedImage | VectorImage>();
  private readonly wanted = new Map<string, string>();
  private readonly vectors: VectorImage[] = [];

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
    for (const vector of this.vectors) await vector.finish();
    const wanted = [...this.wanted];
    this.wanted.clear();
    for (const [uri, pointer] of wanted) {
      const image = await openImage(uri, pointer, fonts);
      this.opened.set(uri, image);
      if ('items' in image) this.vectors.push(image);
    }
    return (await this.barcodes.load()) || wanted.length > 0;
  }
}
