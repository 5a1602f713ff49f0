// An SVG file as a node's image. It stays vectors, so it is sharp at any scale.
import { multiply, scaling } from '../../geometry/2d/affine.js';
import { type Item, plainGroup, type Shape } from '../../render/2d/display-list.js';
import type { FontBook } from '../../text/font-book.js';
import { SvgDocument } from '../svg/document.js';
import { documentItems, ownSizeOf } from '../svg/picture.js';

export interface SvgImage {
  width: number;
  height: number;
  /** `frame` is a rectangle from the origin, which the image fills and is clipped to. */
  itemIn(frame: Shape, scale: number): Promise<Item>;
}

export async function openSvgImage(bytes: Uint8Array, fonts: FontBook): Promise<SvgImage> {
  const document = await SvgDocument.open(bytes, fonts);
  const own = ownSizeOf(document);
  const size = { width: Math.max(1, own.width), height: Math.max(1, own.height) };
  return {
    ...size,
    async itemIn(frame, scale) {
      const { right, bottom } = frame.path.hull();
      const deviceFromImage = multiply(frame.deviceFromPath, scaling(right / size.width, bottom / size.height));
      return plainGroup(await documentItems(document, size, size, deviceFromImage, scale), [frame]);
    },
  };
}
