// A line sweeps up through both polygons. Between two heights at which something happens, the active bounds keep their
// order, and those across which the result begins or ends are sides of its outlines.
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { Figure } from '../figures/figure.js';
import { colorOf, counted, GREEN, INK } from '../figures/style.js';
import { method, type Steps } from '../method.js';
import { distinct, middleOf } from '../plane.js';
import { type Bound, boundsOf, xOn } from './bounds.js';
import { outlinesCaption } from './figures.js';
import { BOOLEAN_EXAMPLE, BooleanInput, OPERATIONS, ringsOf } from './inputs.js';
import { type Edge, Vertices, woundLike } from './outlines.js';
import { SweepOutput } from './sweep-output.js';

interface Row {
  beam: [number, number];
  /** At its foot. */
  events: { kind: 'minimum' | 'maximum' | 'vertex' | 'crossing'; at: Point }[];
  /** The active edges, from left to right. */
  subject: Edge[];
  window: Edge[];
  /** How many sides of the result start and end at its foot. */
  started: number;
  ended: number;
}

/** Sorts a copy by the order at the top of a beam. Each exchange of neighbours is a crossing; these come from the lowest. */
function crossingsIn(active: Bound[], bottom: number, top: number, tolerance: number): Point[] {
  const lines = active.map(({ edge }) => [xOn(edge, bottom), xOn(edge, top)]);
  const crossings: Point[] = [];
  for (let i = 1; i < lines.length; i++) {
    for (let j = i; j > 0 && lines[j - 1][1] > lines[j][1] + tolerance; j--) {
      const [[a0, a1], [b0, b1]] = [lines[j - 1], lines[j]];
      const t = (b0 - a0) / (b0 - a0 + a1 - b1);
      crossings.push([a0 + (a1 - a0) * t, bottom + (top - bottom) * t]);
      [lines[j - 1], lines[j]] = [lines[j], lines[j - 1]];
    }
  }
  return crossings.filter(([, y]) => y > bottom + tolerance && y < top - tolerance).sort((p, q) => p[1] - q[1]);
}

/** The edges at which the result starts and stops, in turn. Edges that coincide are passed together. */
function sidesAt(active: Bound[], y: number, holds: (a: boolean, b: boolean) => boolean, tolerance: number): Edge[] {
  const [inside, sides] = [[false, false], [] as Edge[]];
  for (const [i, { owner, edge }] of active.entries()) {
    inside[owner] = !inside[owner];
    const isJoined = i + 1 < active.length && xOn(active[i + 1].edge, y) - xOn(edge, y) <= tolerance;
    if (!isJoined && holds(inside[0], inside[1]) !== (sides.length % 2 === 1)) sides.push(edge);
  }
  return sides;
}

function sweep(polygons: Point[][][], holds: (a: boolean, b: boolean) => boolean, steps: Steps<Row>): SweepOutput {
  const vertices = new Vertices(polygons.flat(2));
  const [output, { tolerance }] = [new SweepOutput(vertices), vertices];
  const minima = polygons.flatMap((rings, owner) => rings.flatMap((ring) => boundsOf(ring, owner)));
  const heights = [...new Set(polygons.flat(2).map(([, y]) => y))].sort((a, b) => a - b);
  let active: Bound[] = [];
  const orderAt = (y: number): Bound[] => active.sort((a, b) => xOn(a.edge, y) - xOn(b.edge, y));
  for (const [i, top] of heights.slice(1).entries()) {
    let [bottom, events] = [heights[i], [] as Row['events']];
    active = active.filter((bound) => {
      const at = bound.edge[1];
      const goesOn = bound.advance(bottom);
      if (at[1] === bottom) events.push({ kind: goesOn ? 'vertex' : 'maximum', at });
      return goesOn;
    });
    for (const bound of minima.filter(({ edges }) => edges[0][0][1] === bottom)) {
      active.push(bound);
      events.push({ kind: 'minimum', at: bound.edge[0] });
    }
    for (const at of [...crossingsIn(orderAt(bottom), bottom, top, tolerance), undefined]) {
      const end = at?.[1] ?? top;
      if (end - bottom > tolerance || !at) {
        const changes = output.band(sidesAt(orderAt((bottom + end) / 2), (bottom + end) / 2, holds, tolerance), bottom);
        const [subject, window] = [0, 1].map((k) => active.filter(({ owner }) => owner === k).map(({ edge }) => edge));
        steps.add({ beam: [bottom, end], events, subject, window, ...changes });
        [bottom, events] = [end, []];
      }
      if (at) events.push({ kind: 'crossing', at });
    }
  }
  output.band([], heights[heights.length - 1]);
  return output;
}

export const clipVatti = method({
  summary:
    'Sweeps scanbeams up through both polygons, keeping their bounds in order. It gives outlines and trapezoids.',
  input: BooleanInput,
  example: { ...BOOLEAN_EXAMPLE, operation: 'xor' },
  run({ polygon, window, operation = 'intersection' }, steps: Steps<Row>) {
    const polygons = [polygon, window].map(ringsOf);
    const output = sweep(polygons, OPERATIONS[operation], steps);
    return { ...woundLike(polygons[0], output.outlines()), trapezoids: output.trapezoids };
  },
  figure(input, result, steps) {
    const figure = new Figure('The inputs, and where the sweep stops')
      .areas(ringsOf(input.window), INK.window, 'window')
      .areas(ringsOf(input.polygon), INK.input, 'subject', { fillOpacity: 0.2 });
    const { left, top, right, bottom } = boxAround([input.polygon, input.window].flatMap(ringsOf).flat());
    const margin = (right - left) * 0.06;
    const levels = [...steps.map(({ beam }) => beam[0]), ...steps.slice(-1).map(({ beam }) => beam[1])].slice(0, 200);
    figure.lines(
      levels.map((y): Point[] => [
        [left - margin, y],
        [right + margin, y],
      ]),
      '#7c3aed',
      'scanbeams',
      { strokeWidth: 0.75 },
    );
    for (const [kind, color] of [
      ['minimum', GREEN],
      ['crossing', INK.ideal],
    ])
      figure.dots(
        distinct(steps.flatMap(({ events }) => events.flatMap((event) => (event.kind === kind ? [event.at] : [])))),
        color,
        kind,
        12,
      );
    const output = new Figure('The trapezoids, in the order in which they end').including([
      [left - margin, top],
      [right + margin, bottom],
    ]);
    for (const [i, corners] of result.trapezoids.slice(0, 500).entries()) {
      output.areas([corners], colorOf(i), undefined, { fillOpacity: 0.75, stroke: 'white', strokeWidth: 1 });
      const room = Math.min(
        corners[3][1] - corners[0][1],
        (corners[1][0] - corners[0][0] + corners[2][0] - corners[3][0]) / 2,
      );
      output.label(
        middleOf(corners),
        `${i + 1}`,
        INK.text,
        Math.min(room * 2, (right - left) / 10) || Number.MIN_VALUE,
      );
    }
    output.areas(result.polygons, INK.result, 'result', { fillOpacity: 0 });
    return new Figure(
      `${outlinesCaption(result.polygons)}, from ${counted(result.trapezoids.length, 'trapezoid')}`,
    ).showing(figure, output);
  },
});
