import type { Bitmap } from '../base/bitmap.js';
import { bytesOfDataUri } from '../base/encoding.js';
import { causeOf, invalid, RequestError } from '../base/errors.js';
import type { Budget } from '../base/limits.js';
import { type DecodeOptions, decodeImage } from './decode.js';

/** The image in a field of a request, or a 400 that points at the field. */
export async function decodeDataUri(
  uri: string,
  pointer: string,
  budget: Budget,
  options?: DecodeOptions,
): Promise<Bitmap> {
  try {
    return await decodeImage(bytesOfDataUri(uri, pointer), budget, options);
  } catch (error) {
    throw error instanceof RequestError ? error : invalid(pointer, `The image cannot be decoded: ${causeOf(error)}.`);
  }
}
