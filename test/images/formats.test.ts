import { createHash } from 'node:crypto';
import { NodeBasisEncoder } from 'ktx2-encoder';
import sharp from 'sharp';
import { expect, it, vi } from 'vitest';
import { Budget } from '../../src/base/limits.js';
import { decodeImage } from '../../src/images/decode.js';
import { isRadiance, readRadiance } from '../../src/images/radiance.js';
import { dataUri, draw, expectClose, meanDifference, pngOf, randomFrom, refusal } from '../support.js';
import { bmp, dds, noiseBlocks, radiance, tga } from './fixtures.js';

const pixelsIn = async (file, options?) => [...(await decodeImage(file, new Budget(), options)).pixels];
const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
const [r, g, b, w] = [RED, GREEN, BLUE, WHITE].map((color) => color.slice(0, 3).reverse());
const TABLE = [0xff0000, 0xff00, 0xff, 0xffffff];

/** Each is red and green over blue and white. */
const SQUARES = {
  'TGA from the bottom': tga({}, [b, w, r, g].flat()),
  'TGA from the top right': tga({ flags: 0x30 }, [g, r, w, b].flat()),
  'TGA from the bottom right': tga({ flags: 0x10 }, [w, b, g, r].flat()),
  'TGA with blank alpha': tga({ depth: 32, flags: 0x20 }, [r, 0, g, 0, b, 0, w, 0].flat()),
  'TGA of 16 bits': tga({ depth: 16, flags: 0x20 }, [0, 0x7c, 0xe0, 3, 0x1f, 0, 0xff, 0x7f]),
  'TGA with a palette and runs': tga({ type: 9, depth: 8, palette: [r, g, b, w].flat() }, [0x80, 2, 2, 3, 0, 1]),
  'BMP with padded rows': bmp({}, [b, w, 0, 0, r, g, 0, 0].flat()),
  'BMP from the top': bmp({ height: -2, depth: 32 }, [r, 0, g, 0, b, 0, w, 0].flat()),
  'BMP of 4 bits': bmp({ depth: 4, table: TABLE }, [0x23, 0, 0, 0, 0x01, 0, 0, 0]),
  'BMP with runs of 8': bmp({ depth: 8, method: 1, table: TABLE }, [1, 2, 1, 3, 0, 0, 0, 2, 1, 0, 1, 1, 0, 1]),
  'BMP with runs of 4': bmp({ depth: 4, method: 2, table: TABLE }, [2, 0x23, 0, 0, 0, 3, 0x01, 0x20, 0, 1]),
  'BMP with masks': bmp({ depth: 16, method: 3, table: [0xf800, 0x7e0, 0x1f] }, [31, 0, 255, 255, 0, 0xf8, 0xe0, 7]),
  'DDS with masks': dds([24, 0xff0000, 0xff00, 0xff, 0], [r, g, b, w].flat(), 2, 2),
  'DDS by number': dds(28, [RED, GREEN, BLUE, WHITE].flat(), 2, 2),
};

it.each(Object.entries(SQUARES))('reads %s', async (_, file) => {
  expect(await pixelsIn(file)).toEqual([RED, GREEN, BLUE, WHITE].flat());
});

it('draws them in a drawing', async () => {
  const image = await draw([{ type: 'image', src: dataUri(SQUARES['BMP of 4 bits']), width: 96, height: 96 }]);
  expect([image.at(2, 2), image.at(93, 2), image.at(2, 93)]).toEqual([RED, GREEN, BLUE]);
});

const RED_TO_BLUE = [0, 0xf8, 0x1f, 0, 0b11100100, 0, 0, 0];
const RAMP = [210, 0, 0b10001000, 0b1110, 0, 0, 0, 0];
const withAlphas = (...alphas) => [
  255,
  0,
  0,
  alphas[0],
  0,
  0,
  255,
  alphas[1],
  170,
  0,
  85,
  alphas[2],
  85,
  0,
  170,
  alphas[3],
];

it.each([
  ['DXT1', RED_TO_BLUE, withAlphas(255, 255, 255, 255)],
  [71, [0x1f, 0, 0, 0xf8, 0b11100100, 0, 0, 0], [BLUE, RED, 128, 0, 128, 255, 0, 0, 0, 0].flat()],
  ['DXT3', [0x5f, 0x0a, 0, 0, 0, 0, 0, 0, ...RED_TO_BLUE], withAlphas(255, 85, 170, 0)],
  ['DXT5', [...RAMP, ...RED_TO_BLUE], withAlphas(210, 0, 180, 30)],
  ['ATI1', RAMP, [210, 0, 180, 30].flatMap((grey) => [grey, grey, grey, 255])],
  ['BC5S', Array(16).fill(0), Array(4).fill([128, 128, 255, 255]).flat()],
])('decodes the first row of a block of %s', async (format, block, row) => {
  expect(await pixelsIn(dds(format, block, 4, 1))).toEqual(row);
});

it('decodes every mode and partition of BC7 as Pillow does', async () => {
  const { pixels } = await decodeImage(dds(98, noiseBlocks(512, randomFrom(7), true), 128, 64), new Budget());
  expect(createHash('sha1').update(pixels).digest('hex')).toBe('6dc2ff881e0d92734654fbf62d5c9a2b0f080741');
});

it.each([false, true])('transcodes KTX2, with UASTC and zstd: %s', async (isUASTC) => {
  const data = Uint8Array.from({ length: 16 * 8 * 4 }, (_, at) => (at < 256 ? RED : [0, 0, 255, 128])[at % 4]);
  const imageDecoder = async () => ({ width: 16, height: 8, data });
  const options = { isUASTC, needSupercompression: isUASTC, generateMipmap: true, imageDecoder };
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const file = await new NodeBasisEncoder().encode(data, options);
  log.mockRestore();
  await expect(pixelsIn(Buffer.from(file).fill(255, 40, 72))).rejects.toThrow('damaged');
  expect(meanDifference(await pixelsIn(file), data)).toBeLessThan(3);
});

it('names the cause for what it cannot read', async () => {
  await expect(pixelsIn(dds(95, Buffer.alloc(16)))).rejects.toThrow('DXGI format 95 are not read');
  await expect(pixelsIn(bmp({ method: 4 }, []))).rejects.toThrow('compression 4');
  await expect(pixelsIn(tga({ width: 0 }, []))).rejects.toThrow('no pixels');
  for (const file of [tga({}, r), tga({ type: 10 }, [0x81, ...r]), bmp({}, r), dds('DXT5', RAMP)]) {
    await expect(pixelsIn(file)).rejects.toThrow('truncated');
  }
  const huge = bmp({ width: 1e5, height: 1e5, depth: 8, method: 1 }, [0, 1]);
  expect((await refusal(pixelsIn(huge))).code).toBe('limit_exceeded');
});

it('gives pixels or a cause for any mutation', async () => {
  const { pick, whole } = randomFrom(3);
  const limits = { ...new Budget().limits, imagePixels: 1e5 };
  for (let round = 0; round < 400; round++) {
    const file = Buffer.from(pick(Object.values(SQUARES)));
    file[whole(0, file.length - 1)] = pick([0, 1, 8, 128, 255]);
    const outcome = await decodeImage(file.subarray(0, pick([whole(1, file.length), 999])), new Budget(limits)).catch(
      (error) => error,
    );
    if (outcome.pixels) expect(outcome.pixels.length).toBe(outcome.width * outcome.height * 4);
    else expect(['Error', 'RequestError']).toContain(outcome.name);
  }
});

it('reads a JPEG that lacks only its end, and refuses one that lacks pixels', async () => {
  const raw = { width: 32, height: 32, channels: 3 } as const;
  const jpeg = await sharp(noiseBlocks(192, randomFrom(1)), { raw })
    .jpeg()
    .toBuffer();
  for (const cut of [1, 2]) expect(await pixelsIn(jpeg.subarray(0, -cut))).toEqual(await pixelsIn(jpeg));
  await expect(pixelsIn(jpeg.subarray(0, -100))).rejects.toThrow(/premature end/);
});

it.each([0, 255])('reduces colours as light and data as numbers, under an alpha of %i', async (alpha) => {
  const texels = Array.from({ length: 256 }, (_, i) => [...Array(3).fill(((i ^ (i >> 4)) & 1) * 255), alpha]);
  const file = await pngOf(16, 16, texels.flat());
  const middle = async (isData) => (await pixelsIn(file, { maxSide: 4, asTexture: true, isData })).slice(20, 24);
  expectClose([await middle(false), await middle(true)], [188, 188, 188, alpha, 128, 128, 128, alpha], 1);
});

it('keeps the colour of a CMYK image that it reduces', async () => {
  const create = { width: 16, height: 16, channels: 3, background: '#c83c14' } as const;
  const file = await sharp({ create }).toColourspace('cmyk').jpeg().toBuffer();
  expectClose(await pixelsIn(file, { maxSide: 1 }), (await pixelsIn(file)).slice(0, 4), 1);
});

const hdr = (file, maxWidth = 99) => [...readRadiance(file, new Budget(), maxWidth).pixels];

it('reads Radiance pixels that are flat, repeated or in runs, in any order of rows and columns', () => {
  const pair = [128, 64, 0, 129, 0, 0, 128, 132];
  expect(isRadiance(radiance('-Y 1 +X 2', pair))).toBe(true);
  for (const order of ['-Y 1 +X 2', '-Y 2 +X 1']) expect(hdr(radiance(order, pair))).toEqual([1, 0.5, 0, 0, 0, 8]);
  for (const order of ['-Y 1 -X 2', '+Y 2 +X 1']) expect(hdr(radiance(order, pair))).toEqual([0, 0, 8, 1, 0.5, 0]);
  expect(hdr(radiance('-Y 1 +X 3', [128, 0, 0, 129, 1, 1, 1, 2]))).toEqual([1, 0, 0, 1, 0, 0, 1, 0, 0]);
  const runs = radiance('-Y 1 +X 8', [2, 2, 0, 8, 2, 1, 2, 134, 3, 136, 0, 136, 9, 136, 136]);
  expect(hdr(runs)).toEqual([1, 2, 3, 3, 3, 3, 3, 3].flatMap((red) => [red, 0, 9]));
  expect(() => hdr(runs.subarray(0, -1))).toThrow('truncated');
  expectClose(hdr(radiance('-Y 1 +X 1', [190, 200, 218, 136], 'xyze')), [200, 200, 200], 0.5);
});

it('keeps the energy of a Radiance image that it reduces', () => {
  const sun = Array.from({ length: 9 }, (_, i) => [i === 4 ? 90 : 0, 7, 0, 136]);
  expectClose(hdr(radiance('-Y 3 +X 3', sun.flat()), 2), Array(4).fill([10, 7, 0]), 1e-5);
});
