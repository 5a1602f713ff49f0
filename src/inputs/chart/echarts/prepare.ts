// Checks an ECharts option, and makes it a still picture.
import { invalid, quote } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Preparation, Prepared } from '../config-library.js';
import { type Fields, type Host, isFields } from '../host.js';
import { plainNumber } from '../tables/numbers.js';

const TYPES =
  `line bar pie scatter effectScatter radar tree treemap sunburst boxplot candlestick k heatmap parallel lines
  graph sankey funnel gauge pictorialBar themeRiver chord`.split(/\s+/);
const NEEDS_MAP = 'needs a map that a script has registered. Draw maps with Vega-Lite, which takes TopoJSON';
const REFUSED: Record<string, string> = { map: NEEDS_MAP, custom: 'needs a function, and code is never run' };
const LISTS = ['data', 'nodes', 'links', 'edges', 'source'];
/** The item, its element and its label. */
const ROWS_AN_ITEM = 6;
const MOST_REPEATS = 1000;

/** Each component may be one object or a list of them. */
function entriesOf(owner: Fields, name: string, pointer: string): [Fields, string][] {
  const part = owner[name] ?? [];
  return [part].flat().flatMap((item, i): [Fields, string][] => {
    const at = `${pointer}/${name}${Array.isArray(part) ? `/${i}` : ''}`;
    if (item !== null && !isFields(item)) throw invalid(at, 'Must be an object.');
    return item ? [[item, at]] : [];
  });
}

function checkType({ type }: Fields, pointer: string): void {
  if (TYPES.includes(type as string)) return;
  if (typeof type !== 'string') throw invalid(`${pointer}/type`, `Is required, and is one of ${TYPES.join(', ')}.`);
  if (Object.hasOwn(REFUSED, type)) throw invalid(`${pointer}/type`, `A ${type} series ${REFUSED[type]}.`);
  throw invalid(
    `${pointer}/type`,
    `ECharts has no series ${quote(type)}.${didYouMean(type, TYPES) || ` There are ${TYPES.join(', ')}.`}`,
  );
}

/** Otherwise the first frame is drawn, with a part of the points and some labels still to fade in. */
function holdStill(series: Fields): void {
  Object.assign(series, { animation: false, progressive: 0 });
  for (const name of ['markLine', 'markPoint', 'markArea']) if (isFields(series[name])) series[name].animation = false;
  if (series.type === 'graph') series.force = { ...Object(series.force), layoutAnimation: false };
}

/** With `interval`, the option has said which labels it wants. The engine spaces those of a time axis. */
function spaceLabels(axis: Fields): void {
  const label = Object(axis.axisLabel);
  if (axis.type === 'time') return;
  if (label.interval === undefined || label.interval === 'auto') axis.axisLabel = { hideOverlap: true, ...label };
}

/** Each of these is a loop that makes an element in every round. */
function checkCounts(part: unknown): void {
  if (typeof part !== 'object' || !part) return;
  for (const [key, value] of Object.entries(part)) {
    if (/^(splitNumber|symbolRepeat)$/.test(key) && Number(value) > MOST_REPEATS)
      throw overFixedLimit(`as a ${key}`, Number(value), MOST_REPEATS);
    if (!LISTS.includes(key)) checkCounts(value);
  }
}

/** ECharts would leave a gap for a number with a separator or a currency. */
function checkNumbers({ data }: Fields, pointer: string, host: Host): void {
  const values = Array.isArray(data) ? data.map((item) => (isFields(item) ? item.value : item)) : [];
  const isMisread = (value: unknown): value is string =>
    typeof value === 'string' && Number.isNaN(+value) && Boolean(plainNumber(value, '.') ?? plainNumber(value, ','));
  const misread = values.find(isMisread);
  if (misread) host.warn('unreadable_value', `${pointer}/data: ${quote(misread)} is not a number.`);
}

/** ECharts drops a link to a node that is not there. */
function checkLinks({ data, nodes = data, edges, links = edges }: Fields, pointer: string, host: Host): void {
  if (!Array.isArray(nodes) || !Array.isArray(links)) return;
  const names = new Set(nodes.map((node, i) => String(node?.id ?? node?.name ?? i)));
  const ends = links.flatMap((link) => [link?.source, link?.target]);
  const stray = ends.find((end) => typeof end === 'string' && !names.has(end));
  if (stray !== undefined)
    host.warn(
      'invalid_value',
      `${pointer}: A link is left out, as there is no node ${quote(stray)}.${didYouMean(stray.slice(0, 80), names)}`,
    );
}

function itemsIn(owner: Fields): number {
  const lengthOf = (list: unknown): number => (typeof list === 'object' && list ? Object.keys(list).length : 0);
  return LISTS.reduce((sum, name) => sum + lengthOf(owner[name]), 0);
}

export function prepareECharts(config: Fields, { query, host }: Preparation): Prepared {
  checkCounts(config);
  if (query.version) host.warn('unused_option', 'version is only for Chart.js.');
  const base: [Fields, string] = isFields(config.baseOption) ? [config.baseOption, '/baseOption'] : [config, ''];
  const media = entriesOf(config, 'media', '').flatMap(([entry, pointer]) => entriesOf(entry, 'option', pointer));
  let [items, hasFigures] = [0, false];
  for (const [option, pointer] of [base, ...entriesOf(config, 'options', ''), ...media]) {
    if (option.geo) throw invalid(`${pointer}/geo`, `It ${NEEDS_MAP}.`);
    option.animation = false;
    for (const [series, at] of entriesOf(option, 'series', pointer)) {
      // A step of a timeline only adds to the series of the base.
      if (option === base[0] || series.type) checkType(series, at);
      holdStill(series);
      checkNumbers(series, at, host);
      checkLinks(series, at, host);
      items += itemsIn(series);
      hasFigures ||= Boolean(series.markLine ?? series.markArea ?? series.markPoint);
    }
    for (const [dataset] of entriesOf(option, 'dataset', pointer)) items += itemsIn(dataset);
    for (const name of option === base[0] ? ['xAxis', 'yAxis', 'radiusAxis', 'singleAxis'] : [])
      for (const [axis] of entriesOf(option, name, pointer)) spaceLabels(axis);
    hasFigures ||= Boolean(option.graphic);
  }
  host.spendRows(items, 'items of data', ROWS_AN_ITEM);
  return { engine: 'echarts', hasMarks: items > 0 || hasFigures };
}
