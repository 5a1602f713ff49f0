// Where each frame of an animation differs from the one before. Its frames lie one above the other.
import { type Box, boxAt } from '../../geometry/2d/box.js';
import type { RawImage } from '../../render/framebuffer.js';

/** One row in so many is searched for the share of pixels that change. */
const SAMPLED_EVERY = 8;
/** Below this share of its box, a frame is much smaller if the encoder leaves the rest of the box transparent. */
const DENSE_SHARE = 0.3;

/** The box of the pixels that differ, or one pixel if none does. */
export function boxOfChanges({ width, height, channels, data }: RawImage, before: Uint8Array): Box {
  const [now, earlier] = [data, before].map(({ buffer, byteOffset, length }) =>
    Buffer.from(buffer, byteOffset, length),
  );
  const isSame = (y: number, left: number, right: number): boolean => {
    const [start, end] = [(y * width + left) * channels, (y * width + right) * channels];
    return now.compare(earlier, start, end, start, end) === 0;
  };
  const box = { left: width, top: height, right: 0, bottom: 0 };
  for (let y = 0; y < height; y++) {
    if (isSame(y, 0, width)) continue;
    box.top = Math.min(box.top, y);
    box.bottom = y + 1;
    for (let step = 32; step >= 1; step >>= 1) {
      while (box.left > 0 && !isSame(y, 0, Math.max(1, box.left - step + 1))) box.left = Math.max(0, box.left - step);
      while (box.right < width && !isSame(y, Math.min(width - 1, box.right + step - 1), width))
        box.right = Math.min(width, box.right + step);
    }
  }
  return box.bottom ? box : boxAt(0, 0, 1, 1);
}

/** Whether so much changes within the boxes that nothing is gained by coding one frame against another. */
export function changesDensely(frames: RawImage[], boxes: Box[]): boolean {
  let [changed, all] = [0, 0];
  for (let frame = 1; frame < frames.length; frame++) {
    const { width, channels, data } = frames[frame];
    const [before, { left, top, right, bottom }] = [frames[frame - 1].data, boxes[frame]];
    for (let y = top; y < bottom; y += SAMPLED_EVERY) {
      for (let at = (y * width + left) * channels, end = (y * width + right) * channels; at < end; at += channels)
        if (data[at] !== before[at] || data[at + 1] !== before[at + 1] || data[at + 2] !== before[at + 2]) changed++;
      all += right - left;
    }
  }
  return changed > all * DENSE_SHARE;
}
