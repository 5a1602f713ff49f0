// Checks an ECharts option, and makes it a still picture.
import { invalid, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Preparation, Prepared } from '../config-library.js';
import { type Fields, isFields } from '../host.js';

const TYPES =
  `line bar pie scatter effectScatter radar tree treemap sunburst boxplot candlestick k heatmap parallel lines
  graph sankey funnel gauge pictorialBar themeRiver chord`.split(/\s+/);
const NEEDS_MAP = 'needs a map that a script has registered. Draw maps with Vega-Lite, which takes TopoJSON';
const REFUSED: Record<string, string> = { map: NEEDS_MAP, custom: 'needs a function, and code is never run' };
const LISTS = ['data', 'nodes', 'links', 'edges', 'source'];
/** The item, its element and its label. */
const ROWS_AN_ITEM = 6;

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

/** With `interval`, the option has said which labels it wants. */
function spaceLabels(axis: Fields): void {
  const label = Object(axis.axisLabel);
  if (label.interval === undefined || label.interval === 'auto') axis.axisLabel = { hideOverlap: true, ...label };
}

function itemsIn(owner: Fields): number {
  const lengthOf = (list: unknown): number => (typeof list === 'object' && list ? Object.keys(list).length : 0);
  return LISTS.reduce((sum, name) => sum + lengthOf(owner[name]), 0);
}

export function prepareECharts(config: Fields, { query, host }: Preparation): Prepared {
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
