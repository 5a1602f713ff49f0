import { Type } from '@sinclair/typebox';
import { optional, record, required, Text, whole } from '../../../../schemas/fields.js';
import { invalid, pointerTo } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { cosSin } from '../../../geometry/angle.js';
import { Figure } from '../figures/figure.js';
import { counted, GREEN } from '../figures/style.js';
import { Coordinate } from '../inputs.js';
import { method } from '../method.js';

const MOST_SYMBOLS = 200_000;
const Symbols = Type.String({ maxLength: 200 });

export const lSystem = method({
  summary: 'Replaces all symbols by their rules, again and again, and gives the string to a turtle.',
  input: record({
    axiom: required(Symbols, 'F and G draw a unit ahead, f moves, + and - turn left and right, and [ ] make a branch.'),
    rules: required(Type.Record(Text, Symbols), 'What each symbol becomes.'),
    depth: required(whole(0, 24), 'How many times the rules are applied.'),
    angle: optional(Coordinate, 'The degrees of a turn. Default 25.'),
    heading: optional(Coordinate, 'Degrees from +x towards +y. Default 90.'),
  }),
  example: { axiom: 'X', rules: { X: 'F+[[X]-X]-F[-FX]+X', F: 'FF' }, depth: 5, heading: 70 },
  run({ axiom, rules, depth, angle = 25, heading = 90 }, steps) {
    const long = Object.keys(rules).find((symbol) => [...symbol].length !== 1);
    if (long !== undefined) throw invalid(pointerTo('/rules', long), 'A rule is for one symbol.');
    let string = axiom;
    for (let round = 0; round <= depth; round++) {
      if (round) string = Array.from(string, (symbol) => rules[symbol] ?? symbol).join('');
      if (string.length > MOST_SYMBOLS)
        throw overFixedLimit('symbols', string.length, MOST_SYMBOLS, 'Lower the depth.');
      steps.add({ depth: round, length: string.length, string: string.slice(0, 1000) });
    }
    let state: { at: Point; heading: number } = { at: [0, 0], heading };
    const [branches, segments] = [[] as (typeof state)[], [] as Point[][]];
    for (const symbol of string) {
      const { at } = state;
      if ('FGf'.includes(symbol)) {
        const [cos, sin] = cosSin(state.heading);
        state = { ...state, at: [at[0] + cos, at[1] + sin] };
        if (symbol !== 'f') segments.push([at, state.at]);
      } else if ('+-'.includes(symbol)) state = { at, heading: state.heading + (symbol === '+' ? angle : -angle) };
      else if (symbol === '[') branches.push(state);
      else if (symbol === ']') {
        if (!branches.length) throw invalid('/rules', 'The string closes a branch that it never opened.');
        state = branches.pop() as typeof state;
      }
    }
    return { string, segments };
  },
  figure: ({ axiom, rules, depth }, { segments }) =>
    new Figure(
      `From ${axiom}, ${depth} times: ${Object.entries(rules)
        .map((rule) => rule.join(' → '))
        .join(',  ')}`,
      { hasNoAxes: true },
    ).lines(segments, GREEN, counted(segments.length, 'segment'), { strokeWidth: 1.25 }),
});
