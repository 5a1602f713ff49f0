// Images as the kernels read them: decoded, cropped, premultiplied and reduced, once for all the paints that are alike.
import type { Bitmap } from '../../base/bitmap.js';
import { cached } from '../../base/cached.js';
import { type Box, boxAt } from '../../geometry/2d/box.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { Workspace } from '../kernels/host/workspace.js';
import { halvingsFor, type ImagePaint, samplingFor } from './image-sampling.js';

/** Decoded pixels, ready to be made into a surface of `width` by `height` that stands for `region` of the image. */
export interface PreparedImage {
  bitmap: Bitmap;
  crop: Box;
  halvings: number;
  region: Box;
  width: number;
  height: number;
}

/** They last as long as the image does, so that the frames of an animation share them. */
const bitmaps = new WeakMap<EncodedImage, Map<string, Promise<Bitmap>>>();
const MOST_BITMAPS = 4;

export class ImageSurfaces {
  private readonly prepared = new Map<EncodedImage, Map<string, Promise<PreparedImage>>>();

  /** Paints that need the same pixels get the same object. */
  prepare(paint: ImagePaint, shown: Box): Promise<PreparedImage> {
    const { image, source } = paint;
    const sampling = samplingFor(paint, shown);
    const halvings = sampling ? 0 : halvingsFor(paint);
    const versions = cached(this.prepared, image, () => new Map());
    return cached(versions, JSON.stringify(sampling ?? [source, halvings]), async (): Promise<PreparedImage> => {
      const decoded = bitmaps.get(image) ?? new Map<string, Promise<Bitmap>>();
      if (decoded.size > MOST_BITMAPS) decoded.clear();
      bitmaps.set(image, decoded);
      const bitmap = await cached(decoded, JSON.stringify(sampling) ?? '', () => image.decode(sampling));
      const crop = sampling ? boxAt(0, 0, bitmap.width, bitmap.height) : source;
      const [width, height] = [crop.right - crop.left, crop.bottom - crop.top].map((side) =>
        Math.ceil(side / 2 ** halvings),
      );
      return { bitmap, crop, halvings, region: sampling?.region ?? source, width, height };
    });
  }
}

export function surfaceOf({ bitmap, crop, halvings }: PreparedImage, workspace: Workspace): number {
  const { kernels } = workspace;
  const [width, height] = [crop.right - crop.left, crop.bottom - crop.top];
  let surface = kernels.newSurface(0, 0, width, height);
  const [pixels, { u8 }] = [kernels.surfacePixels(surface), workspace];
  for (let y = 0; y < height; y++) {
    const start = ((crop.top + y) * bitmap.width + crop.left) * 4;
    u8.set(bitmap.pixels.subarray(start, start + width * 4), pixels + y * width * 4);
  }
  kernels.premultiply(pixels, width * height);
  for (let i = 0; i < halvings; i++) surface = kernels.halveSurface(surface);
  return surface;
}
