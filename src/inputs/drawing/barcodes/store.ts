import type { ElementOf } from '../../../../schemas/drawing.js';
import { cached } from '../../../base/cached.js';
import type { Budget } from '../../../base/limits.js';
import type { Encoded, encode } from './encode.js';

/** What the encoder works in, and the outline that is kept. */
const BYTES_A_CHARACTER = 4000;

let encoder: typeof encode | undefined;

/** A request's barcodes, each encoded once. The walk cannot wait for the library, so the first one may get nothing. */
export class BarcodeStore {
  isWaiting = false;
  private readonly encoded = new Map<string, Encoded>();

  get(element: ElementOf<'barcode'>, pointer: string, budget: Budget): Encoded | undefined {
    const { symbology = 'qrcode', errorCorrection = 'M', text } = element;
    this.isWaiting ||= !encoder;
    const loaded = encoder;
    if (!loaded) return undefined;
    return cached(this.encoded, `${symbology} ${errorCorrection} ${text}`, () => {
      budget.spend('textLength', text.length);
      budget.reserve(Math.min(text.length, 4000) * BYTES_A_CHARACTER, 'a barcode');
      return loaded(symbology, text, errorCorrection, `${pointer}/text`);
    });
  }

  /** Tells whether a walk has gone without. */
  async load(): Promise<boolean> {
    const { isWaiting } = this;
    if (isWaiting) encoder ??= (await import('./encode.js')).encode;
    this.isWaiting = false;
    return isWaiting;
  }
}
