import { Type } from '@sinclair/typebox';
import { between, listOf, optional, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { outcode } from '../clipping/outcodes.js';
import { outlineAround } from '../ellipses/ellipse.js';
import { Figure } from '../figures/figure.js';
import { colorOf, counted, DASHED, GREEN, INK } from '../figures/style.js';
import { minus } from '../geometry/least-squares.js';
import { cornersOfWindow, listed, PointField, WindowField } from '../inputs.js';
import { method } from '../method.js';
import type { Impact } from './table.js';
import { Table } from './table.js';

const FRAMES = 48;
const Speed = between(-1000, 1000);

export const billiards = method({
  summary:
    'A ball slows steadily and is mirrored at the cushions. On striking k balls it stops, and each takes 1/k of its speed.',
  input: record({
    table: required(WindowField, 'The cushions.'),
    radius: optional(between(0.01, 1000), 'Of every ball. Default 1.'),
    balls: required(
      Type.Array(PointField, { minItems: 1, maxItems: 16 }),
      'Their centres. The first is the one that is shot.',
    ),
    shot: required(listOf<[number, number], typeof Speed>(Speed, 2), 'Its velocity.'),
    deceleration: required(between(0.01, 1000), 'The speed that is lost in a second.'),
  }),
  example: {
    table: { xMin: 0, yMin: 0, xMax: 32, yMax: 18 },
    balls: listed('4 5, 19 11, 26 14, 9 13'),
    shot: [10, -9.2],
    deceleration: 1.5,
  },
  run({ table, radius = 1, balls, shot, deceleration }, steps) {
    const limits = {
      xMin: table.xMin + radius,
      yMin: table.yMin + radius,
      xMax: table.xMax - radius,
      yMax: table.yMax - radius,
    };
    for (const [i, ball] of balls.entries()) {
      if (outcode(ball, limits)) throw invalid(`/balls/${i}`, 'Does not lie wholly on the table.');
      if (balls.slice(0, i).some((other) => Math.hypot(...minus(ball, other)) < 2 * radius * (1 - 1e-6)))
        throw invalid(`/balls/${i}`, 'Overlaps an earlier ball.');
    }
    const [game, events] = [new Table(limits, radius, deceleration), [] as Impact[]];
    const states = game.play(
      balls.map((position, i) => ({ position, velocity: i ? [0, 0] : shot })),
      (impact) => events.push(impact),
    );
    for (const event of events) steps.add(event);
    const end = states[states.length - 1];
    const frames = Array.from({ length: FRAMES }, (_, frame) => {
      const time = end.time * (frame / (FRAMES - 1));
      const state = states.findLast((each) => each.time <= time) ?? end;
      return { time, balls: state.balls.map((ball) => game.rolled(ball, time - state.time).position) };
    });
    return { events, resting: end.balls.map(({ position }) => position), frames };
  },
  figure: ({ table, radius = 1, balls }, { events, frames }) => ({
    frames: FRAMES,
    fps: 12,
    at(frame) {
      const { time, balls: now } = frames[frame];
      const past = events.filter((event) => event.time <= time);
      const figure = new Figure(`After ${time.toFixed(1)} s and ${counted(past.length, 'event')}`).areas(
        [cornersOfWindow(table)],
        GREEN,
        'table',
      );
      for (const [i, position] of now.entries()) {
        const trail = [balls[i], ...past.filter(({ ball }) => ball === i).map((event) => event.position), position];
        figure
          .lines([trail], INK.input, 'path', DASHED)
          .areas([outlineAround(balls[i], radius)], colorOf(i), undefined, { fillOpacity: 0 });
        figure.areas([outlineAround(position, radius)], colorOf(i), undefined, {
          fillOpacity: 1,
          stroke: INK.text,
          strokeWidth: 1,
        });
      }
      for (const [kind, color] of [
        ['cushion', INK.window],
        ['strike', INK.ideal],
      ])
        figure.dots(
          past.filter((event) => event.kind === kind).map(({ position }) => position),
          color,
          kind,
        );
      return figure;
    },
  }),
});
