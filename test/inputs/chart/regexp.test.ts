// The matcher, against JavaScript's own.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { countedRegExp } from '../../../src/inputs/chart/engine/regexp/counted-regexp.js';

let steps = 0;
const Counted = countedRegExp({
  programs: () => new Map(),
  spend(more) {
    steps += more;
  },
});

const { pattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', 'B', '.', '\\w', '\\s', '[^a]', '[a-é]', '😀', '\\1'),
    fc.tuple(fc.constantFrom('(', '(?:'), tie('pattern')).map(([open, inner]) => `${open}${inner})`),
  ),
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', '^', '$', '\\b', '\\B'),
    fc
      .tuple(tie('atom'), fc.constantFrom('', '*', '+', '?', '*?', '+?', '{2}', '{1,2}?'))
      .map((parts) => parts.join('')),
    fc.tuple(fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'), tie('pattern')).map(([open, inner]) => `${open}${inner})`),
  ),
  pattern: fc
    .array(
      fc.array(tie('term'), { maxLength: 3 }).map((terms) => terms.join('')),
      { minLength: 1, maxLength: 2 },
    )
    .map((choices) => choices.join('|')),
}));

it('replaces and splits as JavaScript does', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'a', 'b', 'B', ' ', '\n', 'é'), maxLength: 9 });
  const results = (form, text) => [text.replace(form, '<$&|$1|$2>'), text.split(form)];
  fc.assert(
    fc.property(pattern, fc.constantFrom('', 'g', 'gi', 'gms', 'gu', 'y'), texts, (rest, flags, text) => {
      const source = `(a?)(?:${rest})`;
      expect(results(new Counted(source, flags), text)).toEqual(results(new RegExp(source, flags), text));
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 2000), seed: Number(process.env.FUZZ_START ?? 1) },
  );
});

it.each([
  [/\B(?=(\d{3})+(?!\d))/g, '1234567', ','],
  [/(?<year>\d{4})-(?<month>\d\d)/, 'in 2024-05', '$<month>/$<year>'],
  [/(?<=😀)./gu, 'a😀😀b', '[$&]'],
  [/\p{Lu}/gu, 'aÉ𝐀', '_'],
])('replaces %s', (form, text, replacement) => {
  expect(text.replace(new Counted(form), replacement)).toBe(text.replace(form, replacement));
});

it.each(['(a+)+$', '(a|a)*b', 'a*a*a*b', '(.*a){9}b'])('takes steps in proportion to the text for %s', (source) => {
  const [short, long] = [1000, 10_000].map((length) => {
    steps = 0;
    expect(new Counted(source).test(`${'a'.repeat(length)}!`)).toBe(false);
    return steps;
  });
  expect(long / short).toBeLessThan(11);
});
