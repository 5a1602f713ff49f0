import { expect, it } from 'vitest';
import { renderModel } from '../../../../src/index.js';
import { dataUri, shoot } from '../../../support.js';
import { boxesObj } from './fixtures.js';

const box = (x, y, z, width, height, depth) => [
  [x - width / 2, y, z - depth / 2],
  [x + width / 2, y + height, z + depth / 2],
];
const legs = (x, z, height) =>
  [-x, x].flatMap((across) => [-z, z].map((along) => box(across, 0, along, 0.5, height, 0.5)));

/** With y up and facing z. */
const THINGS = {
  chair: [...legs(2, 2, 4), box(0, 4, 0, 4.5, 0.5, 4.5), box(0, 4.5, -2.3, 4.5, 5, 0.5)],
  table: [...legs(5, 3, 7), box(0, 7, 0, 12, 0.5, 8)],
  dog: [...legs(1, 3, 3), box(0, 3, 0, 2.5, 2.5, 7), box(0, 5, 4.2, 1.5, 2, 2.5), box(0, 5, -4.5, 0.3, 0.3, 2)],
  lamp: [box(0, 0, 0, 4, 0.5, 4), box(0, 0.5, 0, 0.4, 8, 0.4), box(0, 8.5, 0, 3, 2, 3)],
  bracket: [box(0, 0, 0, 10, 1, 6), box(2, 1, 0.5, 2, 2, 2)],
};
const TURNS = { y: ([x, y, z]) => [x, y, z], z: ([x, y, z]) => [x, -z, y], x: ([x, y, z]) => [y, -x, z] };
const small = { width: 24 };

it.each(Object.keys(THINGS).flatMap((name) => ['y', 'z'].map((up) => [name, up])))(
  'stands a %s whose file has %s up, wherever its origin is',
  async (name, up) => {
    const file = boxesObj(THINGS[name], (point) => TURNS[up](point).map((value) => value - 31));
    const guessed = await renderModel(file, { ...small, up: 'auto' });
    expect(guessed.bytes).toEqual((await renderModel(file, { ...small, up })).bytes);
  },
);

it('takes a rarer axis on strong signs, in a scene too', async () => {
  const src = dataUri(boxesObj(THINGS.lamp, TURNS.x), 'model/obj');
  const [guessed, told] = await Promise.all(['auto', 'x'].map((up) => shoot([{ type: 'model', src, up }], small)));
  expect(guessed.bytes).toEqual(told.bytes);
});

it.each(['v 0 0 0\nv 1 0 0\nv 2 0 0\nl 1 2 3', 'v 1 1 1\np 1', boxesObj([box(0, -1, 0, 2, 2, 2)])])(
  "keeps the format's usual axis where the shape says nothing",
  async (file) => {
    expect((await renderModel(file, { ...small, up: 'auto' })).bytes).toEqual((await renderModel(file, small)).bytes);
  },
);
