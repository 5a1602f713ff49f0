import { expect, it } from 'vitest';
import { EVERYWHERE } from '../../../src/geometry/2d/box.js';
import { Path } from '../../../src/geometry/2d/path.js';
import { parsePath, parsePathUpToError } from '../../../src/geometry/2d/path-syntax.js';
import { boxOfPolygons, polygonsOf } from '../../../src/geometry/2d/polygons.js';
import { tightBoxOf } from '../../../src/geometry/2d/tight-box.js';
import { randomFrom } from '../../support.js';

function randomData(seed, segments) {
  const { real, pick } = randomFrom(seed);
  const numbers = (count) => Array.from({ length: count }, () => real(-50, 50).toFixed(2)).join(pick([' ', ',', ', ']));
  const segment = () => {
    const [letter, count] = pick(Object.entries({ L: 2, H: 1, V: 1, C: 6, S: 4, Q: 4, T: 2, A: 0, Z: 0, M: 2 }));
    const rest = letter === 'A' ? `${numbers(3)} ${pick([0, 1])}${pick([0, 1])} ${numbers(2)}` : numbers(count);
    return pick([letter, letter.toLowerCase()]) + rest;
  };
  return `M${numbers(2)}${Array.from({ length: segments }, segment).join('')}`;
}

it('reads numbers as JavaScript does', () => {
  const { real, pick } = randomFrom(1);
  const spellings = [
    '0',
    '-0',
    '+.5',
    '5.',
    '1e3',
    '1E-3',
    '-2.5e+2',
    '1e-400',
    '0e999',
    '0.30000000000000004',
    `0.${'0'.repeat(30)}7`,
  ];
  for (let i = 0; i < 500; i++)
    spellings.push(real(-1e4, 1e4)[pick(['toFixed', 'toExponential'])](pick([0, 3, 9, 19])));
  for (const text of spellings) {
    const [read] = parsePath(`M${text} 0`, '').values;
    if (text.length < 16) expect(read + 0, text).toBe(Number(text) + 0);
    else expect(Math.abs(read - Number(text)), text).toBeLessThanOrEqual(Math.abs(Number(text)) * 5e-16);
  }
});

it.each([
  ['L1 1', 'M or m at character 1', 0],
  ['M1 1L2', 'a number at character 7', 1],
  ['M1 1L2 2é', 'a command at character 9', 2],
  ['M1 1L2 2\0 3', 'a number at character 9', 2],
  ['M1 1L1e16 2', 'within ±1e15 at character 6', 1],
  ['M1 1A1 1 0 2 0 3 3', 'an arc flag, 0 or 1 at character 12', 1],
  ['M1 1z 4', 'a command at character 7', 2],
])('keeps what comes before the fault in %j, and names it', (text, message, verbs) => {
  const { path, error } = parsePathUpToError(text);
  expect(error.message).toContain(message);
  expect(path.verbs).toHaveLength(verbs);
});

it('reads a path of many batches as its parts, with the hull that its values have', () => {
  const parts = Array.from({ length: 60 }, (_, seed) => randomData(seed, 100));
  const whole = parsePath(parts.join(' '), '');
  expect(whole.values).toEqual(parts.flatMap((part) => parsePath(part, '').values));
  expect(whole.hull()).toEqual(new Path(whole.verbs, whole.values).hull());
});

it('finds in closed form the box that a fine flattening has', () => {
  for (let seed = 0; seed < 200; seed++) {
    const [path, transform] = [parsePath(randomData(seed, 3), ''), [1, 0.3, -0.6, 2, 5, 7]];
    const flattened = boxOfPolygons(polygonsOf(path, { transform, visible: EVERYWHERE, tolerance: 1e-4 }));
    for (const [side, value] of Object.entries(tightBoxOf(path, transform)))
      expect(value).toBeCloseTo(flattened[side], 2);
  }
});
