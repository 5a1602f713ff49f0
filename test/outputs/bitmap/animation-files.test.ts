import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { encode } from '../../../src/outputs/bitmap/encode.js';
import { boxOfChanges } from '../../../src/outputs/bitmap/frame-changes.js';

const [WIDTH, HEIGHT, FRAMES] = [101, 57, 5];
const boxAtFrame = (frame) =>
  frame === 3 ? boxAtFrame(2) : [3 + frame * 17, 5 + frame * 7, 30 + frame * 17, 24 + frame * 7];

/** A square that moves and changes its colour, and once stands still. */
function movingSquare(channels) {
  const data = new Uint8Array(WIDTH * HEIGHT * FRAMES * channels).fill(channels === 3 ? 255 : 0);
  for (let frame = 0; frame < FRAMES; frame++) {
    const [left, top, right, bottom] = boxAtFrame(frame);
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++)
        data.set([left * 3, 90, 200 - top, 255].slice(0, channels), ((frame * HEIGHT + y) * WIDTH + x) * channels);
  }
  return { width: WIDTH, height: HEIGHT * FRAMES, channels, data };
}

describe('the frames of an animation', () => {
  it.each([
    ['webp', 3, true],
    ['webp', 4, false],
  ])(
    'play as they were drawn in %s with %i channels, however many cores code them',
    async (format, channels, loops) => {
      const raw = movingSquare(channels);
      const options = {
        format,
        dotsAnInch: 96,
        quality: format === 'webp' ? 100 : undefined,
        animation: { frames: FRAMES, fps: 10, loops },
      };
      const file = Buffer.from(await encode(raw, options));
      expect(file.equals(await encode(raw, { ...options, spareCores: () => 3 }))).toBe(true);
      const played = sharp(file, { animated: true });
      expect(await played.metadata()).toMatchObject({
        pages: FRAMES,
        delay: Array(FRAMES).fill(100),
        loop: loops ? 0 : 1,
      });
      const onGrey = (image) => image.flatten({ background: '#808080' }).raw().toBuffer();
      const drawn = sharp(raw.data, { raw: { width: raw.width, height: raw.height, channels } });
      expect((await onGrey(played)).equals(await onGrey(drawn))).toBe(true);
    },
  );

  it('have the same bytes as GIFs that are written at once', async () => {
    const data = Uint8Array.from(
      { length: 3000 * 3 * 3 },
      (_, at) => (((at / 3) % 3000) * ((at % 3) + 1)) / 12 + at / 225,
    );
    const write = () => encode({ width: 3000, height: 3, channels: 3, data }, { format: 'gif', dotsAnInch: 96 });
    const files = await Promise.all(Array.from({ length: 100 }, write));
    expect(new Set(files.map((file) => Buffer.from(file).toString('hex'))).size).toBe(1);
  });

  it('have the least box around what changes', () => {
    for (let seed = 1; seed < 200; seed++) {
      const data = new Uint8Array(WIDTH * HEIGHT * 3);
      const points = [7, 31, 89].map((step) => [(seed * step * step) % WIDTH, (seed * step) % HEIGHT]);
      for (const [x, y] of points) data[(y * WIDTH + x) * 3 + (seed % 3)] = 1;
      const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
      expect(boxOfChanges({ width: WIDTH, height: HEIGHT, channels: 3, data }, new Uint8Array(data.length))).toEqual({
        left: Math.min(...xs),
        top: Math.min(...ys),
        right: Math.max(...xs) + 1,
        bottom: Math.max(...ys) + 1,
      });
    }
  });
});
