// The work that each of Vega's transforms is about to do, which may be far more than the rows that it takes or gives.
import type { Fields } from '../host.js';
import { current } from './current.js';
import { curveSamples, gridCells, groupSizes, listOf } from './row-limits.js';
import type { Accessor, Operator } from './vega-internals.js';

type Estimate = (parameters: Fields, rows: Fields[]) => number;

const STEPS_A_RUN = 200;
/** An item is encoded, measured and drawn. */
const STEPS_A_ROW: Record<string, number> = { datajoin: 300, sieve: 0, collect: 1 };
const BOOTSTRAP_SAMPLES = 1000;
/** These give the rows that they take. */
const KEEPS_ROWS =
  /^(formula|collect|sieve|relay|window|joinaggregate|stack|bin|timeunit|extent|identifier|project|lookup)$/;

const sumOf = <T>(items: T[], count: (item: T) => number): number => items.reduce((sum, item) => sum + count(item), 0);
const rowSteps = (name: string): number => STEPS_A_ROW[name] ?? 10;

function forceSteps({ force, iterations = 1, theta = 0.9, links }: Fields, nodes: number): number {
  const nearby = Math.min(nodes, (8 * Math.log2(nodes + 1)) / (Number(theta) ** 2 || 1e-9));
  if (force === 'nbody') return nodes * nearby * 4;
  if (force === 'collide') return Number(iterations) * (nodes * nearby * 3 + 20);
  return force === 'link' ? Number(iterations) * (listOf(links).length * 5 + 5) : nodes * 2;
}

/** What each row of a group or a frame costs, each time that these are worked out. */
const measureSteps = (ops: unknown): number =>
  sumOf(listOf<string>(ops), (op) =>
    /^ci[01]$/.test(op) ? BOOTSTRAP_SAMPLES : /^(median|q[13]|distinct|values)$/.test(op) ? 3 : 0,
  );

function kernelsOf(distribution: unknown, rows: Fields[]): number {
  const { function: name, from = rows, distributions } = Object(distribution);
  return name === 'kde' ? listOf(from).length : 1 + sumOf(listOf(distributions), (part) => kernelsOf(part, rows));
}

const gridsOf = (field: unknown, rows: Fields[]): number =>
  sumOf(rows, (row) => {
    const { width, height } = Object(field ? (field as Accessor)(row) : row);
    return Math.abs(width * height) + 100;
  });

const aggregate: Estimate = ({ ops }, rows) => rows.length * (measureSteps(ops) + listOf(ops).length);

/** Each with what the caller can lower. */
const ESTIMATES: Record<string, [Estimate, string]> = {
  force: [
    ({ iterations, forces }, rows) =>
      (Number(iterations) || 300) *
      (20 + rows.length * 3 + sumOf(listOf<Fields>(forces), (force) => forceSteps(force, rows.length))),
    'iterations and nodes',
  ],
  loess: [
    ({ groupby, bandwidth }, rows) =>
      sumOf(groupSizes(rows, groupby), (size) => size * size * (Number(bandwidth) || 0.3) * 2),
    'rows and bandwidth',
  ],
  regression: [
    ({ groupby, method, order = 3 }, rows) =>
      method === 'poly'
        ? sumOf(groupSizes(rows, groupby), (size) => Number(order) ** 2 * (size * 4 + Number(order)))
        : 0,
    'order and rows',
  ],
  kde: [(parameters, rows) => rows.length * curveSamples(parameters) * 2, 'steps and rows'],
  density: [
    (parameters, rows) => kernelsOf(parameters.distribution, rows) * curveSamples(parameters) * 2,
    'steps and rows',
  ],
  contour: [
    (parameters, rows) =>
      (listOf(parameters.values).length || gridCells(parameters, rows) + 100) *
      (listOf(parameters.thresholds).length || Number(parameters.count) || 10) *
      5,
    'count and size',
  ],
  isocontour: [
    ({ field, thresholds, levels }, rows) =>
      gridsOf(field, rows) * (listOf(thresholds).length || Number(levels) || 10) * 5,
    'levels and cells',
  ],
  heatmap: [({ field }, rows) => gridsOf(field, rows) * 50, 'cells'],
  wordcloud: [
    ({ size = [500, 500], spiral }, rows) => {
      const [width, height] = listOf<number>(size);
      const reach = Math.hypot(width, height) * Math.max(1, height / width);
      return width * height + rows.length * (spiral === 'rectangular' ? reach ** 2 / 2 : reach * 40);
    },
    'words and size',
  ],
  label: [
    ({ size, anchor, offset }, rows) =>
      listOf<number>(size).reduce((area, side) => area * side, 1) +
      rows.length * listOf(anchor).concat(listOf(offset)).length * 50,
    'labels and size',
  ],
  window: [
    ({ groupby, frame, ops }, rows) => {
      if (!measureSteps(ops)) return rows.length * listOf(ops).length * 5;
      const [before, after] = (frame ?? [null, 0]) as (number | null)[];
      // A frame that holds the whole group is worked out once.
      const width = before === null && after === null ? 1 : (after ?? Infinity) - (before ?? -Infinity) + 1;
      return measureSteps(ops) * sumOf(groupSizes(rows, groupby), (size) => size * Math.min(size / 2, width));
    },
    'rows and frame',
  ],
  aggregate: [aggregate, 'rows and measures'],
  joinaggregate: [aggregate, 'rows and measures'],
  pivot: [
    ({ field, limit }, rows) => rows.length * (Number(limit) || groupSizes(rows, field).length) * 2,
    'rows and columns',
  ],
};

const foreseen = new WeakSet<Operator>();

/** The steps of the transforms that are sure to get the same rows. */
function stepsAhead(start: Operator, rows: number): number {
  let steps = 0;
  const reached = new Set([start]);
  for (const operator of reached) {
    foreseen.add(operator);
    const name = operator.transformName ?? '';
    steps += rows * rowSteps(name);
    if (!KEEPS_ROWS.test(name)) continue;
    for (const target of operator._targets ?? []) if (target.source === operator) reached.add(target);
  }
  return steps;
}

export function boundSteps(operator: Operator, name: string, parameters: Fields, rows: Fields[]): void {
  const { work } = current;
  const [estimate, factors = 'rows'] = ESTIMATES[name] ?? [];
  if (rows.length > 1000 && !foreseen.has(operator))
    work.foresee('steps', stepsAhead(operator, rows.length), `the transforms and marks of ${rows.length} rows`);
  const cause = name === 'datajoin' ? 'the items of a mark' : `the ${factors} of the ${name} transform`;
  work.spend('steps', STEPS_A_RUN + rows.length * rowSteps(name) + (estimate?.(parameters, rows) || 0), cause);
}
