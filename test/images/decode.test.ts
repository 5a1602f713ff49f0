import sharp from 'sharp';
import { expect, it } from 'vitest';
import { blockOtherLoaders } from '../../src/images/sharp.js';
import { dataUri, draw, meanDifference } from '../support.js';

it('lets libvips run none but its raster loaders', async () => {
  const svg = Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8"/></svg>',
  );
  // A program that imports the library keeps its own sharp as it was.
  expect((await sharp(svg).metadata()).format).toBe('svg');
  blockOtherLoaders();
  await expect(sharp(svg).metadata()).rejects.toThrow(/unsupported|blocked/);
  await expect(sharp('docs/images/bracket.png').metadata()).rejects.toThrow(/unsupported|blocked/);
});

it('draws a large image, which is reduced as it is decoded, as it draws a small copy', async () => {
  const ramp = (side) => {
    const bytes = Buffer.alloc(side * side * 3).map((_, at) => {
      const [x, y] = [(Math.floor(at / 3) % side) + 0.5, Math.floor(at / 3 / side) + 0.5];
      return [(x / side) * 255, (y / side) * 255, x < side / 2 === y < side / 4 ? 255 : 0][at % 3];
    });
    return sharp(bytes, { raw: { width: side, height: side, channels: 3 } })
      .png({ compressionLevel: 1 })
      .toBuffer();
  };
  const [large, small] = await Promise.all(
    [1536, 384].map(async (side) =>
      draw([{ type: 'image', src: dataUri(await ramp(side)), x: 8, width: 80, transform: 'rotate(5)' }]),
    ),
  );
  expect(meanDifference(large.data, small.data)).toBeLessThan(0.5);
});
