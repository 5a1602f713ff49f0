// A few words of a spec can ask for any number of rows, so they are counted before they are made.
import type { Fields } from '../host.js';
import { current } from './current.js';
import { type Accessor, bandwidthNRD, timeInterval } from './vega-internals.js';

type Estimate = (parameters: Fields, rows: Fields[]) => number;

const DEFAULT_STEPS = 200;

export const listOf = <T>(parameter: unknown): T[] => (parameter ? ([parameter].flat() as T[]) : []);
const productOf = (sides: unknown): number => listOf<number>(sides).reduce((product, side) => product * side, 1);

export function groupSizes(rows: Fields[], accessors: unknown): number[] {
  const keys = listOf<Accessor>(accessors);
  if (!keys.length) return [rows.length];
  const sizes = new Map<string, number>();
  for (const row of rows) {
    const group = keys.map((key) => key(row)).join('|');
    sizes.set(group, (sizes.get(group) ?? 0) + 1);
  }
  return [...sizes.values()];
}

const distinct = (rows: Fields[], accessors: unknown): number => groupSizes(rows, accessors).length;

export const sequenceLength = (start: unknown, stop: unknown, step: unknown): number =>
  (Number(stop) - Number(start)) / (Number(step) || 1);

export const curveSamples = ({ steps, minsteps, maxsteps }: Fields): number =>
  Number(steps) || Math.max(Number(minsteps) || 0, Number(maxsteps) || DEFAULT_STEPS);
const curves: Estimate = (parameters, rows) => distinct(rows, parameters.groupby) * curveSamples(parameters);

/** The grid is padded by the bandwidth, which if it is not given is about a tenth of the spread of the points. */
export const gridCells: Estimate = ({ size, cellSize, groupby, bandwidth, x, y }, rows) => {
  const cell = 2 ** Math.floor(Math.log2(Number(cellSize) || 4));
  const sides = [x, y].map((position, i) => {
    const given = Number(Array.isArray(bandwidth) ? (bandwidth[i] ?? bandwidth[0]) : bandwidth);
    const radius = given >= 0 || !position ? given || 0 : bandwidthNRD(rows, position as Accessor);
    return (listOf<number>(size)[i] + 2 * radius) / cell;
  });
  return distinct(rows, groupby) * productOf(sides);
};

/** Each line has a point for every `precision` degrees. */
const graticule: Estimate = ({ step, stepMinor, stepMajor, extent, extentMinor, extentMajor, precision }) => {
  const reach = Math.max(
    180,
    ...[extent, extentMinor, extentMajor].flat(2).map((degrees) => Math.abs(Number(degrees)) || 0),
  );
  const closest = Math.min(
    10,
    ...[step, stepMinor, stepMajor].flatMap(listOf<number>).filter((degrees) => degrees > 0),
  );
  return ((2 * reach) / closest) * (reach / (Number(precision) || 2.5));
};

/** A count is a number, or an interval of time such as {interval: "hour", step: 6}. */
const ticks: Estimate = ({ count, scale }) => {
  // A logarithmic scale has a tick at each multiple of a power.
  const base = Number((scale as { base?(): number }).base?.()) || 0;
  if (!count || typeof count === 'number') return Math.max(base, Number(count) || 0);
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
  graticule,
  density: curves,
  kde: curves,
  kde2d: gridCells,
  contour: gridCells,
};

/** What else can be many: the count, its name, and how many rows each costs. */
const OTHER_ESTIMATES: Record<string, [Estimate, string, number]> = {
  datajoin: [(_, rows) => rows.length, 'items of a mark', 1],
  facet: [({ key }, rows) => distinct(rows, key), 'groups of a facet', 40],
  axisticks: [ticks, 'ticks of an axis', 50],
  legendentries: [ticks, 'entries of a legend', 50],
  viewlayout: [({ layout }) => Number(Object(layout).columns), 'columns of a layout', 1],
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
