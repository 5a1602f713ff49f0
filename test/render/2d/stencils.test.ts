// Small text is averaged from stencils. Drawn twelve times as large it is filled as paths, which is the reference.
import { expect, it } from 'vitest';
import { draw, randomFrom } from '../../support.js';

const FINER = 12;

it.each([1, 2, 3, 4, 5, 6])('places reused glyphs as their outlines lie, seed %i', async (seed) => {
  const { real, pick } = randomFrom(seed);
  const text = {
    type: 'text',
    text: 'Wavy fig\nسلام 1111',
    x: real(-9, 50),
    y: real(3, 90),
    fontSize: real(9, 30),
    textDecoration: pick(['none', 'underline']),
    transform: [{ rotate: pick([0, 0, real(-40, 40)]), about: [48, 48] }],
  };
  const [ours, fine] = [await draw([text]), await draw([text], {}, { scale: FINER })];
  const reference = Array(96 * 96).fill(0);
  for (let at = 0; at < fine.width * fine.height; at++)
    reference[Math.floor(at / fine.width / FINER) * 96 + Math.floor((at % fine.width) / FINER)] +=
      fine.data[at * 4 + 3] / FINER ** 2;
  const errors = reference.flatMap((alpha, i) => (alpha || ours.data[i * 4 + 3] ? [ours.data[i * 4 + 3] - alpha] : []));
  expect(errors.length).toBeGreaterThan(50);
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(5);
  expect(ours.area / (fine.area / FINER ** 2)).toBeCloseTo(1, 1);
});

it('draws every letter when there are more sizes than room for stencils', async () => {
  const line = (i) => ({ type: 'text', text: 'ABCDEFGHKMNOPQRSW', x: 2, y: 36 + i * 40, fontSize: 39 + i / 1000 });
  const { where } = await draw(
    Array.from({ length: 14 }, (_, i) => line(i)),
    { width: 520, height: 560 },
  );
  const inked = where((pixel) => pixel[3] > 127);
  const counts = Array.from({ length: 14 }, (_, i) => inked.filter(([, y]) => Math.floor((y - 5) / 40) === i).length);
  expect(Math.min(...counts) / Math.max(...counts)).toBeGreaterThan(0.96);
});
