import { expect, it } from 'vitest';
import { renderModel } from '../../../../src/index.js';
import { pixelsOf } from '../../../support.js';
import { boxesObj } from './fixtures.js';

const cube = (half, x = 0) => [
  [x - half, -half, -half],
  [x + half, half, half],
];
const FURNITURE = [-0.75, -0.5, -0.25, 0.25, 0.5, 0.75].map((x) => cube(0.2, x * 1.1));

/** Red furniture, inside blue boxes. */
async function picture(shells, query = {}) {
  let box = 0;
  const obj = boxesObj([...FURNITURE, ...shells]).replace(
    /(^|f .*\n)(?=v )/g,
    (last) => `${last}usemtl ${box++ < FURNITURE.length ? 'red' : 'blue'}\n`,
  );
  const form = new FormData();
  form.append('file', new Blob([`mtllib a.mtl\n${obj}`]), 'a.obj');
  form.append('file', new Blob(['newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n']), 'a.mtl');
  const image = await renderModel(Buffer.from(await new Response(form).arrayBuffer()), { width: 64, ...query });
  const pixels = await pixelsOf(image.bytes);
  const furniture = pixels.boxOf(([red, , blue]) => red > blue + 50);
  return { ...pixels, furniture, messages: image.warnings.map(({ code, message }) => `${code}: ${message}`) };
}

it.each([{}, { shadow: true }, { visibility: 'raytrace' }])(
  'frames a model from inside its sky, with %j',
  async (query) => {
    const [alone, inside] = [await picture([], query), await picture([cube(300)], query)];
    expect(Math.abs(inside.furniture.width - alone.furniture.width)).toBeLessThanOrEqual(2);
    expect(inside.at(0, 0)[2]).toBeGreaterThan(inside.at(0, 0)[0] + 50);
    expect(inside.messages).toEqual([expect.stringMatching(/^enclosed_model: A sky dome/)]);
  },
);

it("leaves a room's near walls out, unless a camera is given", async () => {
  const [opened, closed] = [await picture([cube(1.2)]), await picture([cube(1.2)], { camera: {} })];
  expect(opened.furniture.width).toBeGreaterThan(20);
  expect(opened.boxOf()).toEqual(closed.boxOf());
  expect(opened.messages).toEqual([expect.stringMatching(/^enclosed_model: A room hides/)]);
  expect([closed.where(([red, , blue]) => red > blue), closed.messages]).toEqual([[], []]);
});

it('only names a case with solid walls, and says nothing of what stands in the open', async () => {
  expect((await picture([cube(1)])).messages).toEqual([]);
  expect((await picture([cube(1.2), cube(1.3)])).messages).toEqual([expect.stringMatching(/solid walls.*section/)]);
  expect(
    (
      await picture([
        [
          [-9, -0.3, -9],
          [9, -0.2, 9],
        ],
      ])
    ).messages,
  ).toEqual([]);
});

it('finds them in a file of one mesh, and leaves a block with a pocket alone', async () => {
  const messagesOf = async (boxes) =>
    (await renderModel(boxesObj(boxes), { width: 16 })).warnings.map(({ message }) => message);
  expect(await messagesOf([...FURNITURE, cube(50)])).toEqual([expect.stringContaining('sky dome')]);
  expect(
    await messagesOf([
      ...FURNITURE,
      [
        [-2, -0.2, -2],
        [2, 2, 2],
      ],
    ]),
  ).toEqual([expect.stringContaining('near walls')]);
  expect(
    await messagesOf([
      ...FURNITURE,
      [
        [-2, -2, -2],
        [2, 0.2, 2],
      ],
    ]),
  ).toEqual([]);
});
