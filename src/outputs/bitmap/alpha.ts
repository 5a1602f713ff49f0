// For outputs that have no transparency, or only one bit of it.
import type { RawImage } from '../../render/framebuffer.js';

/** An opaque image comes back with the same bytes, not a copy. */
export function onWhite({ width, height, channels, data }: RawImage): RawImage {
  if (channels === 3) return { width, height, channels, data };
  const rgb = new Uint8Array(width * height * 3);
  for (let from = 0, to = 0; from < data.length; from += 4, to += 3) {
    const alpha = data[from + 3] / 255;
    for (let k = 0; k < 3; k++) rgb[to + k] = 255.5 + (data[from + k] - 255) * alpha;
  }
  return { width, height, channels: 3, data: rgb };
}

/** Whether much of the picture is partly transparent, beyond the rims of opaque shapes: shadows, glass, thin lines. */
export function needsPartialAlpha({ width, channels, data }: RawImage): boolean {
  if (channels === 3) return false;
  let [shown, partial, faint] = [0, 0, 0];
  const isSolid = (at: number): boolean => data[at] > 230;
  for (let at = 3; at < data.length; at += 4) {
    if (data[at] < 16) {
      faint += data[at];
      continue;
    }
    shown++;
    if (!isSolid(at) && !isSolid(at - 4) && !isSolid(at + 4) && !isSolid(at - width * 4) && !isSolid(at + width * 4))
      partial++;
  }
  return shown ? partial > shown * 0.1 : faint > 0;
}
