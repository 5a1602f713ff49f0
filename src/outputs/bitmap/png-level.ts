import type { RawImage } from '../../render/framebuffer.js';

const ROWS_SAMPLED = 24;
const HARD_STEP = 12;
const BUSY_SHARE = 0.03;

/**
 * The compression of a PNG whose request names none. Level 1 takes two thirds of the time of level 3. Where hard edges
 * are common they make up most of the file at any level, and it is under a fifth larger; on flat or softly shaded
 * pictures it is up to twice the size. There, level 2 saves a tenth of the time for a seventh more bytes, and levels
 * above 3 take twice the time to save a few percent.
 */
export function defaultPngLevel({ width, height, channels, data }: RawImage): number {
  const rowBytes = width * channels;
  const rows = Math.min(ROWS_SAMPLED, height - 1);
  const busy = rows * width * BUSY_SHARE;
  let hard = 0;
  for (let row = 0; row < rows && hard <= busy; row++) {
    // The golden ratio spreads the rows without falling in step with a grid.
    const start = (1 + Math.floor(((row * 0.618034 + 0.3) % 1) * (height - 1))) * rowBytes;
    for (let green = start + channels + 1; green < start + rowBytes; green += channels) {
      if (Math.abs(data[green] - data[green - channels]) > HARD_STEP && data[green] !== data[green - rowBytes]) hard++;
    }
  }
  return hard > busy ? 1 : 3;
}
