// Random values that a schema allows, rich in the numbers and strings that break things.
import { dereference } from '../../src/validation/validate.js';

const NUMBERS = [0, 1, -1, 0.5, 2, 3, 90, 180, 360, 1e-9, 1e-300, 1e-308, 5e-324, -1e-308, 1e6, -1e6, 1e15, -1e15];
const PATHS = [
  'M1 1h20v20z',
  'M0 0C30 0 0 30 30 30S9 9 9 9',
  'M5 5a9 4 30 1 1 .1 0z',
  'M0 0',
  'M2 2L2 2',
  'M0 0Q1e15 1e15 9 9T5 5',
  'M0 0A1e-9 1e15 0 0 0 9 9',
  '',
];
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAIAAAP8AAAAAACwAAAAAAQABAAACAkQBADs=';
const STRINGS = {
  d: PATHS,
  src: [PIXEL, PIXEL, 'data:,OFF%0A3 1 0%0A0 0 0%0A1 0 0%0A0 1 0%0A3 0 1 2'],
  texture: [PIXEL],
  transform: ['rotate(30 5 5)', 'scale(0)', 'skewX(90)', 'translate(3) scale(2,-1)'],
  text: ['Ag', '', ' ', 'a b\nc', 'مرحبا x', '\ud800', '\u200d\u0301', '👍🏽 漢字'],
  grid: ['#..', '.##', '...'],
  fontFamily: ['serif', 'none'],
};
STRINGS.grids = STRINGS.grid;
const COLORS = ['red', '#0f08', 'transparent', 'white', 'red', 'blue', 'linear-gradient(9deg, red, #00f8 80%)'];
const IMAGE_SIDES = ['width', 'height'];

export function arbitrary(schema, random, depth = 0, key = '') {
  const {
    anyOf,
    type,
    enum: values,
    properties,
    patternProperties,
    required = [],
    items,
    examples,
    minItems = 0,
    maxItems = 99,
    ...bounds
  } = dereference(schema);
  const { pick, whole, real, list } = random;
  if (anyOf) return arbitrary(pick(anyOf), random, depth, key);
  if (values || 'const' in bounds) return values ? pick(values) : bounds.const;
  if (type === 'boolean') return pick([true, false]);
  if (bounds.pattern) return pick(examples);
  if (type === 'string') return pick(STRINGS[key] ?? (examples ? COLORS : ['a', 'b']));
  if (type === 'array') {
    const count = ['positions', 'indices'].includes(key)
      ? 6 * whole(0, 3)
      : minItems + whole(depth < 2 ? 1 : 0, depth > 6 ? 0 : 3);
    return list(Math.min(maxItems, count), () => arbitrary(items, random, depth + 1, key));
  }
  if (patternProperties)
    return Object.fromEntries(
      ['a', 'b'].map((name) => [name, arbitrary(Object.values(patternProperties)[0], random, depth + 1)]),
    );
  if (type === 'object') {
    const entries = Object.entries(properties);
    const isWanted = (name) =>
      required.includes(name) ||
      (!depth && IMAGE_SIDES.includes(name)) ||
      (depth < 7 && real(0, 1) < Math.min(0.4, 3 / entries.length));
    return Object.fromEntries(
      entries
        .filter(([name]) => isWanted(name))
        .map(([name, field]) => [name, arbitrary(field, random, depth + 1, name)]),
    );
  }
  const {
    minimum = bounds.exclusiveMinimum + (bounds.exclusiveMinimum ? 1e-12 : 5e-324) || -1e15,
    maximum = bounds.exclusiveMaximum - 1e-9 || 1e15,
  } = bounds;
  // Counts are kept small, since only time would come of large ones.
  const value =
    type === 'integer'
      ? whole(-1, IMAGE_SIDES.includes(key) ? 40 : 5)
      : pick([pick(NUMBERS), real(-3, 30), real(0, 2), whole(0, 9)]);
  return Math.min(key === 'scale' && maximum < 100 ? 2 : maximum, Math.max(minimum, value));
}

/** The same JSON or text with a few characters changed, dropped or repeated. */
export function mutated(text, { whole, pick }) {
  let result = text;
  for (let edits = whole(1, 3); edits > 0; edits--) {
    const [at, length] = [whole(0, result.length), whole(0, 4)];
    result =
      result.slice(0, at) +
      pick(['', '-', '.', 'e9', '0', ' ', ',', '(', 'z', result.slice(at, at + length).repeat(2)]) +
      result.slice(at + length);
  }
  return result;
}
