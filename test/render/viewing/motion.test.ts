import sharp from 'sharp';
import { expect, it } from 'vitest';
import { expectClose, pixelsOf, refusal, shoot } from '../../support.js';

const box = { type: 'box', id: 'box' };
const track = (target, field, ...values) => ({
  target,
  keyframes: values.map((value, at) => ({ at, [field]: value })),
});
const playing = (...tracks) => ({ animation: { frames: 2, loop: false, tracks } });
const sliding = (from, to) => track('box', 'transform', [{ translate: [from, 0, 0] }], [{ translate: [to, 0, 0] }]);

async function framesOf(objects, more) {
  const { bytes, width, codes } = await shoot(objects, more, { columns: 1 });
  const { height } = await sharp(bytes).metadata();
  const frames = [];
  for (let top = 0; top < height; top += width)
    frames.push(await pixelsOf(await sharp(bytes).extract({ left: 0, top, width, height: width }).toBuffer()));
  return { frames, codes };
}

it('shrinks the subject as the field of view of a fitted camera widens', async () => {
  const { frames } = await framesOf([box], playing(track('camera', 'fov', 20, 80)));
  const ratio = Math.tan(Math.PI / 18) / Math.tan((2 * Math.PI) / 9);
  expect(Math.sqrt(frames[1].area / frames[0].area)).toBeCloseTo(ratio, 2);
});

it('refuses a second track of one field, and plays one of another', async () => {
  const turning = track('box', 'transform', [{ rotate: 0 }], [{ rotate: 45 }]);
  expect(await refusal(shoot([box], playing(turning, sliding(0, 1))))).toMatchObject({
    status: 400,
    pointer: '/animation/tracks/1/keyframes/0/transform',
    detail: expect.stringContaining('both steps'),
  });
  expect((await shoot([box], playing(turning, track('box', 'color', 'red', 'blue')))).codes).toEqual([]);
});

it("zooms several views by a track, and warns of the camera's other tracks", async () => {
  const { frames, codes } = await framesOf([{ ...box, material: { color: 'red', shading: 'unlit' } }], {
    views: ['front'],
    ...playing(track('camera', 'zoom', 1, 0.5), track('camera', 'azimuth', 0, 50)),
  });
  const [near, far] = frames.map(({ boxOf }) => boxOf(([r, g]) => r > 200 && g < 50).width);
  expectClose(far, near / 2, 1.5);
  expect(codes).toEqual(['unused_option']);
});

it('measures the turned subject on a sheet', async () => {
  const viewOptions = { views: 'sheet', width: 256, height: 256, style: 'hidden-line' };
  const turned = (await framesOf([{ type: 'box', size: [4, 1, 2] }], { ...viewOptions, turntable: 4 })).frames[1];
  const [still] = (await framesOf([{ type: 'box', size: [2, 1, 4] }], { ...viewOptions, turntable: 4 })).frames;
  expectClose([...turned.data.filter((_, i) => i % 4 === 3)], [...still.data.filter((_, i) => i % 4 === 3)], 40);
});

it("holds a section's default plane still while an object passes through it", async () => {
  const { frames } = await framesOf([box], {
    camera: { view: 'front', projection: 'orthographic', height: 4 },
    sections: [{ normal: [1, 0, 0] }],
    ...playing(sliding(99.75, 100.25)),
  });
  expect(frames.map(({ area }) => area / 32 ** 2)).toEqual([0.75, 0.25]);
});

it('frames only what is left, when a section empties a frame', async () => {
  const { frames } = await framesOf([box], {
    camera: { view: 'front', projection: 'orthographic', height: 4 },
    sections: [{ normal: [1, 0, 0] }],
    ...playing(sliding(98, 102)),
  });
  expect(frames.map(({ area }) => area / 32 ** 2)).toEqual([1, 0]);
});

it("warns that a turntable's fps yields to the animation's", async () =>
  expect((await shoot([box], playing(sliding(0, 1)), { turntable: 2, fps: 2 })).codes).toEqual(['unused_option']));
