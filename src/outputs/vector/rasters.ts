// Pixels for a document: its images, and whatever it cannot say in another way.
import type { Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Affine, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, inflate, intersection, isEmpty, roundOut, shift } from '../../geometry/2d/box.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { sharp } from '../../images/sharp.js';
import { blurReach, boundsOf, type Group, type Item, type Shadow } from '../../render/2d/display-list.js';
import { type ImagePaint, samplingFor } from '../../render/2d/image-sampling.js';
import { paintDisplayList } from '../../render/2d/painter.js';
import { castShadow, hasClosedForm } from '../../render/2d/shadows.js';
import { Framebuffer, type RawImage } from '../../render/framebuffer.js';
import type { Workspace } from '../../render/kernels/host/workspace.js';
import type { ImageFile, ImageMark } from './marks.js';

async function pngOf({ width, height, channels, data }: RawImage, dropsAlpha = false): Promise<ImageFile> {
  const image = sharp(data, { raw: { width, height, channels } });
  const bytes = await (dropsAlpha ? image.removeAlpha() : image).png({ adaptiveFiltering: true }).toBuffer();
  return { format: 'png', bytes, channels: dropsAlpha ? 3 : channels, width, height };
}

function alphasOf(pixels: Int32Array): Uint8Array {
  const alphas = new Uint8Array(pixels.length);
  for (let i = 0; i < alphas.length; i++) alphas[i] = pixels[i] >>> 24;
  return alphas;
}

async function alphaPngOf(buffer: Framebuffer, tint: Rgba): Promise<ImageFile> {
  const { width, height } = buffer;
  const alphas = alphasOf(buffer.words());
  // A shadow's rows repeat, which deflate finds with no filter.
  const bytes = await sharp(alphas, { raw: { width, height, channels: 1 } })
    .toColourspace('b-w')
    .png({ compressionLevel: 4 })
    .toBuffer();
  return { format: 'png', bytes, channels: 1, width, height, tint };
}

async function* listOf(items: readonly Item[]): AsyncIterable<readonly Item[]> {
  yield items;
}

/** The versions of each image that have been made. The pages of a document share them. */
export type ImageFiles = Map<EncodedImage, Map<string, ImageFile>>;

export class Rasters {
  constructor(
    private readonly workspace: Workspace,
    private readonly context: Context,
    private readonly files: ImageFiles,
  ) {}

  paint(items: readonly Item[], buffer: Framebuffer): Promise<void> {
    return paintDisplayList(listOf(items), buffer, this.context);
  }

  /** Uses the buffer up. */
  async markOf(buffer: Framebuffer, isSmooth = true, tint?: Rgba): Promise<ImageMark> {
    const deviceFromImage = translation(buffer.box.left, buffer.box.top);
    const file = await (tint ? alphaPngOf(buffer, tint) : pngOf(buffer.finish()));
    return { kind: 'image', file, deviceFromImage, isSmooth };
  }

  /** The items as one image of a box; nothing if they do not show there. */
  async of(
    items: readonly Item[],
    box: Box,
    change?: (buffer: Framebuffer) => void,
    tint?: Rgba,
  ): Promise<ImageMark[]> {
    if (isEmpty(box)) return [];
    const { kernels } = this.workspace;
    const mark = kernels.mark();
    const buffer = new Framebuffer(this.workspace, roundOut(box));
    await this.paint(items, buffer);
    change?.(buffer);
    const marks = buffer.isBlank() ? [] : [await this.markOf(buffer, true, tint)];
    kernels.release(mark);
    return marks;
  }

  /** The shadow alone, so that what casts it can stay as it is. */
  shadowOf(content: Group, shadow: Shadow, shown: Box, mayTint = false): Promise<ImageMark[]> {
    const [dx, dy, reach] = [Math.round(shadow.dx), Math.round(shadow.dy), blurReach(shadow)];
    const box = intersection(inflate(shift(shown, -dx, -dy), reach), inflate(boundsOf(content), reach));
    const cast = (buffer: Framebuffer): void => {
      castShadow(content, shadow, buffer, () => {});
      buffer.moveBy(dx, dy);
    };
    return this.of(hasClosedForm(content, shadow) ? [] : [content], box, cast, mayTint ? shadow.color : undefined);
  }

  /** The file as it came, if it can be; else no more of its pixels than a picture at this scale would use. */
  async imageOf(paint: ImagePaint, deviceFromPaint: Affine, shown: Box, hasAnyJpeg: boolean): Promise<ImageMark> {
    const { image, source, isSmooth } = paint;
    const jpeg = hasAnyJpeg ? image.jpeg : undefined;
    const sampling = image.file || jpeg ? undefined : samplingFor(paint, shown);
    const versions = this.files.get(image) ?? new Map<string, ImageFile>();
    const key = JSON.stringify(sampling ?? '');
    const file = versions.get(key) ?? (jpeg ? { ...jpeg, format: 'jpeg' } : await this.fileOf(image, sampling));
    this.files.set(image, versions.set(key, file));
    const { left, top, right, bottom } = sampling?.region ?? boxAt(0, 0, image.width, image.height);
    const deviceFromImage = multiply(
      deviceFromPaint,
      translation(left - source.left, top - source.top),
      jpeg?.shownFromStored ?? scaling((right - left) / file.width, (bottom - top) / file.height),
    );
    return { kind: 'image', file, deviceFromImage, isSmooth };
  }

  private async fileOf(image: EncodedImage, sampling: ReturnType<typeof samplingFor>): Promise<ImageFile> {
    if (image.file) return { ...image.file, width: image.width, height: image.height };
    const { width, height, pixels } = await image.decode(sampling);
    let isOpaque = true;
    for (let i = 3; isOpaque && i < pixels.length; i += 4) isOpaque = pixels[i] === 255;
    return pngOf({ width, height, channels: 4, data: pixels }, isOpaque);
  }
}
