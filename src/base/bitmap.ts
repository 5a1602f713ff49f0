/** A decoded image: rows from the top, four bytes a pixel, straight alpha. */
export interface Bitmap {
  width: number;
  height: number;
  pixels: Uint8Array;
}
