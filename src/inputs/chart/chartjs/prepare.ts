// Checks a Chart.js config, and gives it the defaults of the request.
import { invalid, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Preparation, Prepared } from '../config-library.js';
import { type Fields, type Host, isFields } from '../host.js';
import { addQuickChartDefaults, colorDatasets, datasetsOf, expandType, fillIn, TABLEAU_10 } from './defaults.js';
import { TYPES, type Version, versionOf, warnOfOtherSyntax } from './syntax.js';

const PLUGINS =
  'legend title subtitle tooltip filler decimation colors datalabels annotation tickFormat doughnutlabel outlabels'.split(
    ' ',
  );
/** The controller, the element and the options of one point. */
const ROWS_A_POINT = 4;

function checkShape(config: Fields): void {
  config.options ??= {};
  for (const name of ['data', 'options']) if (!isFields(config[name])) throw invalid(`/${name}`, 'Must be an object.');
  const { datasets, labels = [] } = config.data as Fields;
  if (!Array.isArray(datasets)) throw invalid('/data/datasets', 'Must be a list, such as [{"data": [1, 2]}].');
  if (labels !== null && !Array.isArray(labels)) throw invalid('/data/labels', 'Must be a list.');
  for (const [i, dataset] of datasets.entries()) {
    if (!isFields(dataset)) throw invalid(`/data/datasets/${i}`, 'Must be an object.');
    dataset.data ??= [];
    if (typeof dataset.data !== 'object') throw invalid(`/data/datasets/${i}/data`, 'Must be a list.');
  }
  if (config.type === 'donut') config.type = 'doughnut';
  config.type ??= datasets[0]?.type;
}

function checkType(type: unknown, pointer: string, version: Version): void {
  const known = TYPES[version];
  if (known.includes(type as string)) return;
  if (typeof type !== 'string') throw invalid(pointer, `Is required, and is one of ${known.join(', ')}.`);
  const hint = TYPES[2].includes(type)
    ? ' Set version=2 in the query.'
    : didYouMean(type, known) || ` There are ${known.join(', ')}.`;
  throw invalid(pointer, `Chart.js ${version} has no type ${quote(type)}.${hint}`);
}

/** Whether there is anything to draw. */
function checkValues(config: Fields, host: Host): boolean {
  const { labels } = config.data as Fields;
  const lists = datasetsOf(config).map(({ data }) => Object.values(data as object));
  host.spendRows(
    lists.reduce((sum, { length }) => sum + length, 0),
    'points of data',
    ROWS_A_POINT,
  );
  const hasOtherValues = /"(time|timeseries|category)"|Labels"/.test(
    JSON.stringify([config.options, Object.keys(config.data as Fields)]),
  );
  for (const [i, values] of lists.entries()) {
    const pointer = `/data/datasets/${i}/data`;
    const unreadable = values.find((value) => typeof value === 'string' && value !== 'NaN' && Number.isNaN(+value));
    if (unreadable && !hasOtherValues)
      host.warn('unreadable_value', `${pointer}: ${quote(unreadable)} is not a number.`);
    const isByLabel = Array.isArray(datasetsOf(config)[i].data) && values.some((value) => typeof value === 'number');
    const count = Array.isArray(labels) ? labels.length : 0;
    if (
      isByLabel &&
      /^(bar|horizontalBar|line|radar)$/.test(String(config.type)) &&
      values.length > count &&
      !hasOtherValues
    )
      host.warn(
        'invalid_value',
        `${pointer}: Has ${values.length} values, but /data/labels has ${count}, so the rest have no place.`,
      );
  }
  return lists.some((values) => values.some((value) => value !== null));
}

function choosePlugins(config: Fields, version: Version, host: Host): void {
  const options = config.options as Fields;
  const plugins = isFields(options.plugins) ? options.plugins : {};
  options.plugins = plugins;
  for (const name of Object.keys(plugins).filter((name) => !PLUGINS.includes(name))) {
    const message = `/options/plugins: There is no plug-in ${quote(name)}.${didYouMean(name, PLUGINS)}`;
    if (plugins[name]) host.warn('unknown_property', message);
    delete plugins[name];
  }
  const isAsked =
    [config.plugins].flat().includes('datalabels') || datasetsOf(config).some(({ datalabels }) => datalabels);
  if (plugins.datalabels === true) plugins.datalabels = {};
  plugins.datalabels ??= isAsked && {};
  if (version === 4) return;
  options.annotation ??= plugins.annotation;
  if (!String(config.type).startsWith('outlabeled')) plugins.outlabels ??= false;
  const { annotations } = Object(options.annotation);
  if (isFields(annotations)) Object(options.annotation).annotations = Object.values(annotations);
}

export function prepareChartJs(config: Fields, { query, palette, isQuickChart, host, context }: Preparation): Prepared {
  checkShape(config);
  const version = query.version ? (query.version === 2 ? 2 : 4) : versionOf(config);
  checkType(config.type, '/type', version);
  for (const [i, { type }] of datasetsOf(config).entries())
    if (type) checkType(type, `/data/datasets/${i}/type`, version);
  warnOfOtherSyntax(config, version, context.warnings);
  const isOwnType = !/^(sparkline|progressBar|radialGauge)$/.test(String(config.type));
  expandType(config, version);
  const hasMarks = checkValues(config, host);
  if (isQuickChart) addQuickChartDefaults(config, version);
  // Version 4 has colours of its own, and version 2 only grey.
  if (palette || (version === 2 && (isQuickChart || !isOwnType))) colorDatasets(config, palette?.series ?? TABLEAU_10);
  if (palette) fillIn(config, { options: { layout: { padding: 12 } } });
  choosePlugins(config, version, host);
  return { engine: `chartjs-${version}`, hasMarks };
}
