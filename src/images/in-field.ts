// The image in a field of a request, or a 400 that points at the field.
import type { Bitmap } from '../base/bitmap.js';
import { causeOf, invalid, RequestError } from '../base/errors.js';
import type { Budget } from '../base/limits.js';
import { type DecodeOptions, decodeImage, openImage } from './decode.js';
import type { EncodedImage } from './encoded-image.js';

const blame =
  (pointer: string) =>
  (error: unknown): never => {
    throw error instanceof RequestError ? error : invalid(pointer, `The image cannot be decoded: ${causeOf(error)}.`);
  };

export async function decodeInField(
  bytes: Uint8Array,
  pointer: string,
  budget: Budget,
  options?: DecodeOptions,
): Promise<Bitmap> {
  return decodeImage(bytes, budget, options).catch(blame(pointer));
}

export async function openInField(bytes: Uint8Array, pointer: string, budget: Budget): Promise<EncodedImage> {
  const image = await openImage(bytes, budget).catch(blame(pointer));
  return { ...image, decode: (sampling) => image.decode(sampling).catch(blame(pointer)) };
}
