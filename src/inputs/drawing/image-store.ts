import type { Budget } from '../../base/limits.js';
import { openDataUri } from '../../images/data-uri.js';
import type { EncodedImage } from '../../images/encoded-image.js';

/** Opening an image is asynchronous and the walk is not, so one walk asks for images and the next one gets them. */
export class ImageStore {
  private readonly opened = new Map<string, EncodedImage>();
  private readonly wanted = new Map<string, string>();

  get(uri: string, pointer: string): EncodedImage | undefined {
    const image = this.opened.get(uri);
    if (!image && !this.wanted.has(uri)) this.wanted.set(uri, pointer);
    return image;
  }

  get isWaiting(): boolean {
    return this.wanted.size > 0;
  }

  /** Tells whether there were any to open. */
  async openWanted(budget: Budget): Promise<boolean> {
    const wanted = [...this.wanted];
    this.wanted.clear();
    for (const [uri, pointer] of wanted) this.opened.set(uri, await openDataUri(uri, pointer, budget));
    return wanted.length > 0;
  }
}
