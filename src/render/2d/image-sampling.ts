// How much of an image is decoded: no more pixels than its place in the picture can show.
import type { Affine } from '../../geometry/2d/affine.js';
import { type Box, inflate, intersection, isEmpty, roundOut, shift, transformBox } from '../../geometry/2d/box.js';
import type { Homography } from '../../geometry/2d/homography.js';
import type { Sampling } from '../../images/encoded-image.js';
import { Edge } from '../kernels/constants.js';
import type { Paint } from './display-list.js';

export type ImagePaint = Extract<Paint, { kind: 'image' }>;

/** Up to this size an image is decoded whole, and once, however it is used. Parts of an atlas may come from a larger one. */
const MOST_PIXELS_WHOLE = 2 ** 20;
const MOST_PIXELS_IN_ATLAS = 2 ** 24;
/** The kernel averages up to 16 taps each way; beyond half of that, halving the image first is cheaper. */
const WIDEST_FOOTPRINT = 8;

/** Texels to a pixel. For a projective map, `m` must be scaled so that w is 1 somewhere on the image. */
function footprintOf(m: Homography): number {
  const [across, down] = [Math.hypot(m[0], m[3]), Math.hypot(m[1], m[4])];
  return Math.max(Math.min(across, down), Math.max(across, down) / 2);
}

/** For an image that is decoded whole. */
export function halvingsFor({ isSmooth, paintFromDevice }: ImagePaint): number {
  return isSmooth
    ? Math.min(16, Math.max(0, Math.ceil(Math.log2(footprintOf(paintFromDevice) / WIDEST_FOOTPRINT))))
    : 0;
}

/** What to ask of the decoder for a paint that shows within `shown`; undefined if it is decoded whole. */
export function samplingFor(
  { image, source, edge, isSmooth, paintFromDevice: m }: ImagePaint,
  shown: Box,
): Sampling | undefined {
  const pixels = image.width * image.height;
  const isPart = (source.right - source.left) * (source.bottom - source.top) < pixels;
  if (pixels <= (isPart ? MOST_PIXELS_IN_ATLAS : MOST_PIXELS_WHOLE)) return undefined;
  const isAffine = !m[6] && !m[7];
  const steps = [Math.hypot(m[0], m[1]), Math.hypot(m[3], m[4])];
  // Steps of a root of two let uses of nearly one size share their pixels. The near side of a perspective needs more.
  const [shrinkX, shrinkY] = steps.map((step) =>
    Math.max(1, 2 ** (Math.floor(2 * Math.log2(step / (isAffine ? 1.5 : 4))) / 2)),
  );
  let region = source;
  if (isAffine && edge === Edge.Clamp) {
    const imageFromDevice: Affine = [m[0], m[3], m[1], m[4], m[2], m[5]];
    const seen = intersection(
      source,
      roundOut(shift(transformBox(imageFromDevice, inflate(shown, 2)), source.left, source.top)),
    );
    const isWorthCutting =
      (seen.right - seen.left) * (seen.bottom - seen.top) * 2 < pixels && pixels > MOST_PIXELS_IN_ATLAS;
    if (isWorthCutting && !isEmpty(seen)) region = intersection(source, inflate(seen, 2));
  }
  const [width, height] = [(region.right - region.left) / shrinkX, (region.bottom - region.top) / shrinkY];
  return { region, width: Math.max(1, Math.round(width)), height: Math.max(1, Math.round(height)), isSmooth };
}
