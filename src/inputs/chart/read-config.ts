// From the bytes of a Chart.js config or an ECharts option to a picture.
import { isUtf8 } from 'node:buffer';
import type { ChartQuery } from '../../../schemas/query.js';
import { clockOf } from '../../base/clock.js';
import { tryParseColor } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { asBuffer, fromWindows1252, toUtf8 } from '../../base/encoding.js';
import { causeOf, invalid, RequestError } from '../../base/errors.js';
import type { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { prepareChartJs } from './chartjs/prepare.js';
import { checkNames, dropCode } from './check-config.js';
import type { ConfigLibrary } from './config-library.js';
import { prepareECharts } from './echarts/prepare.js';
import type { ConfigJob, ConfigLanguage, DrawnConfig, Engine, Fields } from './host.js';
import { withEngine } from './realm.js';
import { hostFor } from './services.js';
import { paletteOn, rampOf } from './theme.js';

const LIBRARIES: Record<ConfigLanguage, ConfigLibrary> = {
  'Chart.js': {
    width: 500,
    height: 300,
    data: /^\/data\/(datasets\/\d+\/data|labels)$|^\/options\/plugins\/tickFormat$|\/ticks\/format$/,
    named: /\/(scales|annotations|datalabels\/labels|animations|transitions)$/,
    prepare: prepareChartJs,
  },
  ECharts: {
    width: 600,
    height: 400,
    data: /\/(data|source|nodes|links|edges|encode|selected|selectedMap|nameMap|config|info|extra|inRange|outOfRange)$/,
    named: /\/rich$/,
    prepare: prepareECharts,
  },
};

/** JSON, or else an object literal. */
export async function parseConfig(body: Uint8Array, query: ChartQuery, context: Context): Promise<unknown> {
  try {
    return parseJson(body, context);
  } catch (error) {
    if (!body.length || (error as RequestError).code !== 'malformed_request') throw error;
  }
  const bytes = asBuffer(toUtf8(body));
  const text = isUtf8(bytes) ? bytes.toString() : fromWindows1252(bytes);
  const { parseLiteral } = await import('./literal/parse.js');
  return parseLiteral(text.replace(/[\0\cZ]\s*$/, ''), clockOf(query), context);
}

export async function drawConfig(
  config: Fields,
  language: ConfigLanguage,
  query: ChartQuery,
  fonts: FontBook,
  isQuickChart = false,
): Promise<{ svg: string; background: string }> {
  const { context } = fonts;
  const library = LIBRARIES[language];
  const ratio = library.width / library.height;
  const width = query.width ?? (query.height ? Math.round(query.height * ratio) : library.width);
  const height = query.height ?? Math.max(1, Math.round(width / ratio));
  context.budget.checkFrames(width * (query.scale ?? 1), height * (query.scale ?? 1), 1);
  dropCode(config, context);

  const page = Object(config.baseOption ?? config);
  const own = language === 'ECharts' ? page.backgroundColor : undefined;
  const given = query.background ?? (typeof own === 'string' && tryParseColor(own) ? own : undefined);
  const palette = query.theme && paletteOn(query.theme, given);
  const background = given ?? palette?.background ?? (isQuickChart ? 'none' : 'white');
  const host = hostFor(fonts, query);
  if (typeof own === 'string') host.checkColor(own);
  const { engine: name, hasMarks } = library.prepare(config, { query, palette, isQuickChart, host, context });
  checkNames(config, language, library, name, context);
  if (!hasMarks) context.warnings.add('empty_chart', 'The chart has no marks to draw: its data is empty.');
  // ECharts chooses the colours of its labels by it.
  if (language === 'ECharts' && (given || typeof own !== 'object')) page.backgroundColor = background;

  const job = JSON.stringify({ config, width, height, palette, ramp: palette && rampOf(palette) });
  const draw = (engine: Engine<ConfigJob, DrawnConfig>): Promise<DrawnConfig> =>
    engine.draw(engine.parseJson(job) as ConfigJob, host);
  const { svg } = await withEngine(name, context, draw).catch((error) => {
    if (error instanceof RequestError) throw error;
    throw invalid('', `${language} cannot draw it: ${causeOf(error).replace(/^\w*Error: |\.$/g, '')}.`);
  });
  return { svg, background };
}
