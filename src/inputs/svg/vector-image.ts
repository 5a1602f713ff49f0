// SVG as the `src` of a typed drawing's image.
import type { FontBook } from '../../text/font-book.js';
import type { VectorImage } from '../nested.js';
import { openSvg } from './open.js';
import { ownSizeOf } from './picture.js';
import { Walker } from './walker.js';

export async function openVectorImage(bytes: Uint8Array, fonts: FontBook): Promise<VectorImage> {
  const document = await openSvg(bytes, fonts);
  const size = ownSizeOf(document);
  return {
    ...size,
    items: (deviceFromImage, scale) => new Walker(document, scale).rootItems(size, deviceFromImage, 'paint'),
  };
}
