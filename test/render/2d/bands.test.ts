// A recording leaves out what is hidden, keeps layers a band at a time, and may be played early. None of it may show.
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { IDENTITY } from '../../../src/geometry/2d/affine.js';
import { boxAt } from '../../../src/geometry/2d/box.js';
import { Path } from '../../../src/geometry/2d/path.js';
import { filledShape, plainGroup } from '../../../src/render/2d/display-list.js';
import { paintDisplayList, paintImage } from '../../../src/render/2d/painter.js';
import { Framebuffer } from '../../../src/render/framebuffer.js';
import { Workspace } from '../../../src/render/kernels/host/workspace.js';
import { draw, largestDifference, randomFrom } from '../../support.js';

const BOX = boxAt(0, 0, 301, 75);
const workspace = new Workspace();

async function* listOf(...items) {
  yield items;
}

function randomItems({ real, pick }, count, depth = 0) {
  const shape = (alpha = pick([1, 1, 0.5])) => {
    const [x, y, width, height] = [real(-60, 250), real(-20, 60), real(5, 300), real(3, 60)];
    const path = pick([new Path().rect(x, y, width, height), new Path().ellipse(x, y, width, height)]);
    return filledShape(path, IDENTITY, { kind: 'color', color: [real(0, 1), real(0, 1), real(0, 1), alpha] });
  };
  const group = () => {
    const effect = pick([
      { opacity: 0.6 },
      { clip: [shape(1)] },
      { mask: { items: [shape(), shape()], isLuminance: true } },
    ]);
    return { ...plainGroup(randomItems({ real, pick }, 3, depth + 1)), ...effect };
  };
  return Array.from({ length: count }, () => (depth < 2 && real(0, 1) < 0.3 ? group() : shape()));
}

/** Each item is a recording of its own, on a whole buffer, so that none knows of another. */
async function oneByOne(items, background) {
  const buffer = new Framebuffer(workspace, BOX, background);
  for (const item of items) await paintDisplayList(listOf(item), buffer, createContext());
  return new Uint8Array(buffer.words().slice().buffer);
}

async function atOnce(items, background, isOnWhite = false) {
  const buffer = new Framebuffer(workspace, BOX, background, false);
  buffer.words().fill(0x12345678);
  const image = await paintImage(listOf(...items), buffer, isOnWhite, createContext());
  return { ...image, data: image.data.slice() };
}

function straightOf(premultiplied, channels) {
  const bytes = premultiplied.map((level, at) => {
    const alpha = premultiplied[at | 3];
    const exact = at % 4 === 3 || !alpha ? level : Math.min(255, (level * 255) / alpha);
    // Halves go to the even neighbour.
    return exact % 1 === 0.5 ? Math.round(exact / 2) * 2 : Math.round(exact);
  });
  return channels === 4 ? bytes : bytes.filter((_, at) => at % 4 < 3);
}

describe('painting by bands', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])('gives what painting each item apart gives, seed %i', async (seed) => {
    const [items, background] = [randomItems(randomFrom(seed), 25), [0.2, 0.4, 0.6, [0, 1, 0.5][seed % 3]]];
    const expected = await oneByOne(items, background);
    const { data, channels } = await atOnce(items, background);
    expect(channels).toBe(expected.every((level, at) => at % 4 < 3 || level === 255) ? 3 : 4);
    expect(Buffer.compare(data, straightOf(expected, channels))).toBe(0);
    const onWhite = expected.map((level, at) => level + 255 - expected[at | 3]).filter((_, at) => at % 4 < 3);
    expect(Buffer.compare((await atOnce(items, background, true)).data, onWhite)).toBe(0);
  });

  it('gives the same when the recording fills up inside a layer', async () => {
    const random = randomFrom(9);
    const clear = randomItems(random, 900, 2).map((shape) => ({ ...shape, fill: { ...shape.fill, opacity: 0 } }));
    const [first, last, clip] = [randomItems(random, 5), randomItems(random, 5), new Path().ellipse(150, 37, 170, 50)];
    const within = (items) => ({
      ...plainGroup(items, [filledShape(clip, IDENTITY, { kind: 'color', color: [0, 0, 0, 1] })]),
      opacity: 0.7,
    });
    const ground = filledShape(new Path().rect(0, 0, 301, 75), IDENTITY, { kind: 'color', color: [1, 0, 0, 0.5] });
    const [short, long] = [[], clear].map((filler) => [ground, within([ground, ...first, ...filler, ...last])]);
    expect(Buffer.compare((await atOnce(long)).data, (await atOnce(short)).data)).toBe(0);
  });

  it.each([0, 15, 16, 301 * 16, 301 * 75 - 1])('keeps alpha when only pixel %i has any', async (at) => {
    const hole = new Path().rect(0, 0, 301, 75).rect(at % 301, Math.floor(at / 301), 1, 1);
    const shape = { ...filledShape(hole, IDENTITY, { kind: 'color', color: [1, 0, 1, 1] }), isEvenOdd: true };
    const expected = new Uint32Array(301 * 75).fill(0xffff00ff).fill(0, at, at + 1);
    expect(Buffer.compare((await atOnce([shape])).data, new Uint8Array(expected.buffer))).toBe(0);
  });
});

it.each([1, 2, 3])('draws a kept large glyph as it draws its outline, seed %i', async (seed) => {
  const { real } = randomFrom(seed);
  const text = { type: 'text', text: 'S g & 8 @ g', x: real(5, 20), y: real(80, 90), fontSize: real(45, 70) };
  const size = { width: 480, height: 130 };
  // A stroke makes it a shape, and this one leaves no mark.
  const [kept, filled] = [await draw([text], size), await draw([{ ...text, stroke: '#0000' }], size)];
  expect(kept.area).toBeGreaterThan(1000);
  expect(largestDifference(kept.data, filled.data)).toBeLessThanOrEqual(1);
});
