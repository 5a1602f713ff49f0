// SVG as the `src` of a typed drawing's image.
import type { FontBook } from '../../text/font-book.js';
import type { VectorImage } from '../drawing/image-store.js';
import { SvgDocument } from './document.js';
import { ownSizeOf } from './picture.js';
import { Walker } from './walker.js';

export async function openVectorImage(bytes: Uint8Array, fonts: FontBook): Promise<VectorImage> {
  const document = await SvgDocument.open(bytes, fonts);
  const size = ownSizeOf(document);
  const waiting: (() => Promise<void>)[] = [];
  return {
    ...size,
    items: (deviceFromImage, scale) => new Walker(document, scale, waiting).rootItems(size, deviceFromImage, 'paint'),
    finish: () => new Walker(document, 1, waiting).finish(),
  };
}
