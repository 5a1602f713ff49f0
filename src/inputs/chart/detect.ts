import { asBuffer, toUtf8 } from '../../base/encoding.js';
import { invalid } from '../../base/errors.js';
import type { Sample } from '../sample.js';
import type { ConfigLanguage, Fields, Language } from './host.js';
import { literalChartField } from './literal/signature.js';

const VEGA_LITE_FIELDS = ['mark', 'encoding', 'layer', 'facet', 'repeat', 'concat', 'hconcat', 'vconcat'];
const VEGA_FIELDS = ['marks', 'scales', 'axes', 'legends', 'signals'];

/** By its `$schema`, or else by its fields. */
export function languageOf(spec: Fields): Language | undefined {
  const named = /\bvega(-lite)?\/v?\d/.exec(String(spec.$schema));
  if (named) return named[1] ? 'Vega-Lite' : 'Vega';
  if (VEGA_LITE_FIELDS.some((name) => name in spec)) return 'Vega-Lite';
  return VEGA_FIELDS.some((name) => name in spec) ? 'Vega' : undefined;
}

/** Vega would pass over all the fields of the other language, and draw nothing. */
export function asNamed(spec: Fields, named: Language): Language {
  const [own, foreign] = named === 'Vega' ? [VEGA_FIELDS, VEGA_LITE_FIELDS] : [VEGA_LITE_FIELDS, VEGA_FIELDS];
  const field = foreign.find((name) => name in spec);
  if (!field || own.some((name) => name in spec)) return named;
  const other = named === 'Vega' ? 'Vega-Lite' : 'Vega';
  throw invalid(`/${field}`, `Is a field of ${other}, but the request names ${named}.`);
}

export const isChart = (sample: Sample): boolean =>
  sample.has(...VEGA_LITE_FIELDS, ...VEGA_FIELDS) && !sample.has('elements', 'objects', 'nodes', 'asset');

export const isVega = (sample: Sample): boolean => isChart(sample) && !sample.has(...VEGA_LITE_FIELDS);

const ECHARTS_FIELDS = ['series', 'baseOption', 'xAxis', 'graphic'];
const CONFIG_KEY =
  /\b(series|baseOption|xAxis|graphic)['"]?\s*:\s*[[{a-zA-Z]|\bdatasets['"]?\s*:\s*[[a-zA-Z]|^\s*\{\s*['"]?type\b/;

/** Spares a large Vega chart from being parsed twice. */
export const mayBeConfig = (body: Uint8Array): boolean => CONFIG_KEY.test(asBuffer(toUtf8(body)).toString('latin1'));

export function configLanguageOf(config: Fields): ConfigLanguage | undefined {
  if (languageOf(config)) return undefined;
  if (ECHARTS_FIELDS.some((name) => name in config)) return 'ECharts';
  return 'data' in config && ('type' in config || Array.isArray(Object(config.data).datasets)) ? 'Chart.js' : undefined;
}

const isOther = (sample: Sample): boolean => isChart(sample) || sample.has('elements', 'objects', 'nodes', 'asset');

export const isChartJs = (sample: Sample): boolean =>
  sample.isJson
    ? sample.has('data') && sample.has('type', 'options') && !isOther(sample)
    : literalChartField(sample.head) === 'datasets';

export const isECharts = (sample: Sample): boolean =>
  sample.isJson ? sample.has(...ECHARTS_FIELDS) && !isOther(sample) : literalChartField(sample.head) === 'series';
