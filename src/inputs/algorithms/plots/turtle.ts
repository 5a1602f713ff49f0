import { type TSchema, Type } from '@sinclair/typebox';
import { optional, record, required, whole } from '../../../../schemas/fields.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { cosSin } from '../../../geometry/angle.js';
import { Figure } from '../figures/figure.js';
import { INK, named } from '../figures/style.js';
import { Coordinate, PointField } from '../inputs.js';
import { method } from '../method.js';

interface Command {
  forward?: number;
  move?: number;
  turn?: number;
  repeat?: number;
  grow?: number;
  branch?: Command[];
  commands?: Command[];
}

const ORIGIN: [number, number] = [0, 0];
const DEEPEST = 4;
const MOST_COMMANDS = 100_000;

function commandsAt(depth: number): TSchema {
  const inner = depth < DEEPEST && commandsAt(depth + 1);
  const nesting = inner
    ? [
        record({
          repeat: required(whole(0, MOST_COMMANDS), 'How many times.'),
          commands: required(inner, 'What is repeated.'),
          grow: optional(Coordinate, 'Added to each distance inside, on each round after the first.'),
        }),
        record({ branch: required(inner, 'Commands after which the turtle is put back where it was.') }),
      ]
    : [];
  return Type.Array(
    Type.Union([
      record({ forward: required(Coordinate, 'Draws this far ahead.') }),
      record({ move: required(Coordinate, 'Goes this far ahead without drawing.') }),
      record({ turn: required(Coordinate, 'Degrees to the left.') }),
      ...nesting,
    ]),
    { maxItems: 10_000 },
  );
}

export const turtle = method({
  summary: 'Draws by moves and turns that are relative to a heading.',
  input: record({
    commands: required(Type.Unsafe<Command[]>(commandsAt(1)), 'In order.'),
    start: optional(PointField, 'Default the origin.'),
    heading: optional(Coordinate, 'Degrees from +x towards +y. Default 0.'),
  }),
  example: { commands: [{ repeat: 100, grow: 0.05, commands: [{ forward: 0.05 }, { turn: 89.5 }] }] },
  run({ commands, start = ORIGIN, heading = 0 }, steps) {
    const polylines: Point[][] = [];
    let state: { position: Point; heading: number } = { position: start, heading };
    let count = 0;
    const obey = (list: Command[], extra: number): void => {
      count += list.length + 1;
      if (count > MOST_COMMANDS) throw overFixedLimit('turtle commands', count, MOST_COMMANDS);
      for (const { forward, move, turn = 0, repeat = 0, grow = 0, branch, commands: inner } of list) {
        const before = state;
        for (let round = 0; inner && round < repeat; round++) obey(inner, extra + grow * round);
        if (branch) obey(branch, extra);
        if (branch) state = before;
        if (inner || branch) continue;
        const [[cos, sin], distance] = [cosSin(state.heading), (forward ?? move ?? -extra) + extra];
        state = {
          position: distance
            ? [before.position[0] + distance * cos, before.position[1] + distance * sin]
            : before.position,
          heading: (state.heading + turn) % 360,
        };
        if (forward !== undefined && polylines.at(-1)?.at(-1) !== before.position) polylines.push([before.position]);
        if (forward !== undefined) polylines[polylines.length - 1].push(state.position);
        steps.add(state);
      }
    };
    obey(commands, 0);
    return { polylines, ...state };
  },
  figure: ({ start = ORIGIN }, { polylines, position }) =>
    new Figure(`It ends at ${named(position)}`)
      .lines(polylines, INK.result, 'trail', { strokeWidth: 1.25 })
      .dots([start], '#16a34a', 'start')
      .dots([position], INK.ideal, 'end'),
});
