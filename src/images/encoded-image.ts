import type { Bitmap } from '../base/bitmap.js';
import type { Box } from '../geometry/2d/box.js';
import type { StoredJpeg } from './jpeg.js';

/** Which pixels of an image are wanted, and how many are to be made of them. */
export interface Sampling {
  region: Box;
  width: number;
  height: number;
  isSmooth: boolean;
}

/** An image whose size is known. It is decoded only once it is known how large it is drawn. */
export interface EncodedImage {
  /** As it is shown, after any turn that its metadata asks for. */
  width: number;
  height: number;
  /** The file, if any viewer would show it as we do: a plain JPEG or PNG, with no turn and no colour profile. */
  file?: { format: 'jpeg' | 'png'; bytes: Uint8Array; channels: number };
  /** Set for a JPEG of any colours and turn, for a format that can state those. */
  jpeg?: StoredJpeg;
  /** Without a sampling, it gives all of the pixels. */
  decode(sampling?: Sampling): Promise<Bitmap>;
}
