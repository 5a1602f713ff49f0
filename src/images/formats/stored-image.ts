// What the readers of the formats that libvips lacks have in common.

/** An image whose header has been read. */
export interface StoredImage {
  width: number;
  height: number;
  /** Rows from the top, four bytes a pixel, straight alpha. */
  pixels(): Uint8Array | Promise<Uint8Array>;
}

export function requireLength(file: Uint8Array, length: number, format: string): void {
  if (file.length < length) throw new Error(`the ${format} image is truncated after ${file.length} bytes`);
}

/** Programs leave zeros in a fourth byte that they do not use, and nobody saves an image that cannot be seen. */
export function fillBlankAlpha(pixels: Uint8Array): Uint8Array {
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] > 0) return pixels;
  for (let at = 3; at < pixels.length; at += 4) pixels[at] = 255;
  return pixels;
}

/** One word a pixel, in the same memory. */
export const wordsOf = (pixels: Uint8Array): Uint32Array =>
  new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);

/** Turns an image upside down, in place. */
export function flipRows(pixels: Uint8Array, width: number): void {
  const stride = width * 4;
  const spare = new Uint8Array(stride);
  for (let top = 0, bottom = pixels.length - stride; top < bottom; top += stride, bottom -= stride) {
    spare.set(pixels.subarray(top, top + stride));
    pixels.copyWithin(top, bottom, bottom + stride);
    pixels.set(spare, bottom);
  }
}
