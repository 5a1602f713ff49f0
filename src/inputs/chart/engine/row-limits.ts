// A few words of a spec can ask for any number of rows, so they are counted before they are made.
import type { Fields } from '../host.js';
import { current } from './current.js';
import { type Accessor, timeInterval } from './vega-internals.js';

type Estimate = (parameters: Fields, rows: Fields[]) => number;

const DEFAULT_STEPS = 200;

const listOf = <T>(parameter: unknown): T[] => (parameter ? ([parameter].flat() as T[]) : []);
const productOf = (sides: unknown): number => listOf<number>(sides).reduce((product, side) => product * side, 1);

function distinct(rows: Fields[], accessors: unknown): number {
  const keys = listOf<Accessor>(accessors);
  return keys.length ? new Set(rows.map((row) => keys.map((key) => key(row)).join('|'))).size : 1;
}

export const sequenceLength = (start: unknown, stop: unknown, step: unknown): number =>
  (Number(stop) - Number(start)) / (Number(step) || 1);

const curves: Estimate = ({ steps, minsteps, maxsteps, groupby }, rows) =>
  distinct(rows, groupby) * Math.max(Number(steps ?? minsteps ?? 0), Number(steps ?? maxsteps ?? DEFAULT_STEPS));
const cells: Estimate = ({ size, cellSize, groupby }, rows) =>
  (distinct(rows, groupby) * productOf(size)) / Number(cellSize ?? 4) ** 2;

/** A count is a number, or an interval of time such as {interval: "hour", step: 6}. */
const ticks: Estimate = ({ count, scale }) => {
  if (!count || typeof count === 'number') return Number(count);
  const { interval = count, step = 1 } = count as Fields;
  const domain = (scale as { domain(): number[] }).domain();
  const unit = timeInterval(String(interval));
  return unit ? Math.abs(Number(domain.at(-1)) - domain[0]) / Number(unit.offset(new Date(0), Number(step))) : 0;
};

const bins: Estimate = ({ bins, domain, schemeCount }) => {
  const { start = listOf(domain)[0], stop = listOf(domain).at(-1), step } = Object(bins);
  return step ? sequenceLength(start, stop, step) : Number(schemeCount);
};

/** For the transforms that can give more rows than they take. */
const ESTIMATES: Record<string, Estimate> = {
  sequence: ({ start, stop, step }) => sequenceLength(start, stop, step),
  cross: (_, rows) => rows.length ** 2,
  fold: ({ fields }, rows) => rows.length * listOf(fields).length,
  flatten: ({ fields }, rows) =>
    rows.reduce((sum, row) => sum + Math.max(...listOf<Accessor>(fields).map((list) => listOf(list(row)).length)), 0),
  impute: ({ groupby, key, keyvals }, rows) => distinct(rows, groupby) * (distinct(rows, key) + listOf(keyvals).length),
  aggregate: ({ cross, groupby }, rows) => (cross ? productOf(listOf(groupby).map((key) => distinct(rows, key))) : 0),
  pivot: ({ groupby, field, limit }, rows) => distinct(rows, groupby) * (Number(limit) || distinct(rows, field)),
  quantile: ({ groupby, probs, step }, rows) =>
    distinct(rows, groupby) * (listOf(probs).length || 1 / (Number(step) || 0.01)),
  graticule: ({ step, stepMinor, stepMajor }) =>
    Math.max(0, ...[step, stepMinor, stepMajor].flatMap(listOf<number>).map((degrees) => (360 / degrees) * 72)),
  density: curves,
  kde: curves,
  kde2d: cells,
  contour: cells,
};

/** What else can be many: the count, its name, and how many rows each costs. */
const OTHER_ESTIMATES: Record<string, [Estimate, string, number]> = {
  datajoin: [(_, rows) => rows.length, 'items of a mark', 1],
  facet: [({ key }, rows) => distinct(rows, key), 'groups of a facet', 40],
  axisticks: [ticks, 'ticks of an axis', 50],
  legendentries: [ticks, 'entries of a legend', 50],
  scale: [bins, 'bins of a scale', 50],
};

export function boundRows(transform: string, parameters: Fields, rows: Fields[]): void {
  const [estimate, counts, weight] = OTHER_ESTIMATES[transform] ?? [
    ESTIMATES[transform],
    `rows from the ${transform} transform`,
  ];
  const count = estimate?.(parameters, rows);
  if (count) current.host.spendRows(count, counts, weight);
}
