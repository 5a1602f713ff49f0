import type { RawImage } from '../../render/framebuffer.js';

const ROWS_SAMPLED = 24;
const HARD_STEP = 12;
const BUSY_SHARE = 0.03;

/**
 * The compression of a PNG whose request names none. Where hard edges are common they make up most of the file at any
 * level, and level 1 is the quickest. On flat or softly shaded pictures its files are a quarter larger than level 2's.
 * Level 3 takes up to half as long again as that, to save a seventh at best, and on a gradient it saves nothing.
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
  return hard > busy ? 1 : 2;
}
