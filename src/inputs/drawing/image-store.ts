import type { Bitmap } from '../../base/bitmap.js';
import type { Budget } from '../../base/limits.js';
import { decodeDataUri } from '../../images/data-uri.js';

/** Decoding is asynchronous and the walk is not, so one walk asks for images and the next one gets them. */
export class ImageStore {
  private readonly decoded = new Map<string, Bitmap>();
  private readonly wanted = new Map<string, string>();

  get(uri: string, pointer: string): Bitmap | undefined {
    const image = this.decoded.get(uri);
    if (!image && !this.wanted.has(uri)) this.wanted.set(uri, pointer);
    return image;
  }

  /** Tells whether there were any to decode. */
  async decodeWanted(budget: Budget): Promise<boolean> {
    const wanted = [...this.wanted];
    this.wanted.clear();
    for (const [uri, pointer] of wanted) this.decoded.set(uri, await decodeDataUri(uri, pointer, budget));
    return wanted.length > 0;
  }
}
