import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { seededRandom } from '../src/base/random.js';
import { renderDrawing, renderScene } from '../src/index.js';

/** Worked examples from the textbooks, by name. */
export const worked = JSON.parse(readFileSync(new URL('worked-examples.json', import.meta.url), 'utf8'));

export async function pixelsOf(bytes, options = {}) {
  const { data, info } = await sharp(bytes, options)
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const at = (x, y) => {
    const start = (y * width + x) * 4;
    return [data[start], data[start + 1], data[start + 2], data[start + 3]];
  };
  /** The pixels, row by row, whose channels pass a test; by default those that are not clear. */
  const where = (test = (pixel) => pixel[3] > 0) => {
    const found = [];
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (test(at(x, y))) found.push([x, y]);
    return found;
  };
  const boxOf = (test?) => {
    const found = where(test);
    const range = (k) => [
      found.reduce((low, p) => Math.min(low, p[k]), Infinity),
      found.reduce((high, p) => Math.max(high, p[k] + 1), 0),
    ];
    const [[left, right], [top, bottom]] = [range(0), range(1)];
    return { left, top, right, bottom, width: right - left, height: bottom - top };
  };
  let area = 0;
  for (let i = 3; i < data.length; i += 4) area += data[i] / 255;
  return { data, width, height, at, where, boxOf, area };
}

const decoded = async (image) => ({
  ...image,
  ...(await pixelsOf(image.bytes)),
  codes: image.warnings.map(({ code }) => code),
});

export const draw = async (elements, more = {}, options = {}, settings = {}) =>
  decoded(await renderDrawing({ width: 96, height: 96, elements, ...more }, options, settings));
export const shoot = async (objects, more = {}, options = {}, settings = {}) =>
  decoded(await renderScene({ width: 128, height: 128, objects, ...more }, options, settings));

/** The problem that a render is refused with. */
export async function refusal(promise) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error?.name !== 'RequestError') throw error ?? new Error('It was not refused.');
  return { ...error.toProblem(), pointer: error.errors?.[0].pointer };
}

export function expectClose(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [[actual].flat(9), [expected].flat(9)];
  const isClose =
    found.length === wanted.length &&
    found.every((value, i) => value === wanted[i] || Math.abs(value - wanted[i]) <= tolerance);
  if (!isClose) expect(actual).toEqual(expected);
}

export function randomFrom(seed) {
  const next = seededRandom(seed);
  const real = (low, high) => low + (high - low) * next();
  const whole = (low, high) => Math.floor(real(low, high + 1));
  return {
    real,
    whole,
    pick: (list) => list[whole(0, list.length - 1)],
    list: (count, make) => Array.from({ length: count }, make),
  };
}

export const sorted = (points) => [...new Set(points.map(String))].sort();
export const dataUri = (bytes, type = 'image/png') => `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;
export const pngOf = (width, height, bytes) =>
  sharp(Buffer.from(bytes), { raw: { width, height, channels: bytes.length / width / height } })
    .png()
    .toBuffer();

export function meanDifference(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] - b[i]);
  return sum / a.length;
}

export function largestDifference(a, b) {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}
