import { invalid } from '../../base/errors.js';
import type { Sample } from '../sample.js';
import type { Fields, Language } from './host.js';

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
