// From the bytes of a spec to SVG.
import type { ChartQuery } from '../../../schemas/query.js';
import { causeOf, invalid, quote, RequestError } from '../../base/errors.js';
import type { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { checkSpec, type Finding } from './check-spec.js';
import { countViews } from './count-views.js';
import { asNamed, languageOf } from './detect.js';
import { type DrawnChart, type Engine, isFields, type Language } from './host.js';
import { withEngine } from './realm.js';
import { hostFor } from './services.js';
import { themeConfig } from './theme.js';

const NEEDS_MARK = 'A view needs "mark" or a composition such as "layer" in Vega-Lite, or "marks" in Vega.';

/** Vega's own words are often about its insides, so what is known to be wrong with the spec comes first. */
function refusalOf(error: unknown, language: Language, [finding]: Finding[]): RequestError {
  if (error instanceof RequestError) return error;
  const said = causeOf(error).replace(/^\w*Error: |\.$/g, '');
  const cause = said.startsWith('Invalid specification') ? NEEDS_MARK : `${language} cannot draw it: ${said}.`;
  return finding ? invalid(finding.pointer, `${finding.message} ${cause}`) : invalid('', cause);
}

async function drawWith(
  engine: Engine,
  body: Uint8Array,
  query: ChartQuery,
  fonts: FontBook,
  named?: Language,
): Promise<DrawnChart> {
  const { context } = fonts;
  const { budget, warnings, resources } = context;
  const spec = parseJson(body, context, engine.parseJson);
  if (!isFields(spec)) throw invalid('', 'Must be an object: a chart in Vega-Lite, Vega, Chart.js or ECharts.');
  const known = named ? asNamed(spec, named) : languageOf(spec);
  const language = known ?? 'Vega-Lite';
  const findings = checkSpec(spec, language, budget);
  const unknownMark = findings.find(({ code }) => code === 'unknown_mark');
  if (unknownMark) throw invalid(unknownMark.pointer, unknownMark.message);
  if (!known) {
    const [{ pointer = '', message = '' } = {}] = findings;
    throw invalid(pointer, `${message} ${NEEDS_MARK} Chart.js needs "type" and "data", and ECharts "series".`.trim());
  }
  if (language === 'Vega-Lite') countViews(spec);
  for (const { code, pointer, message } of findings) warnings.add(code, `${pointer}: ${message}`);
  const background = query.background ?? spec.background ?? Object(spec.config).background;
  const config = JSON.stringify(query.theme ? themeConfig(query.theme, language, background) : {});
  const job = { spec, language, config, isThemed: Boolean(query.theme), container: query };
  const chart = await engine.draw(job, hostFor(fonts, query)).catch((error) => {
    throw refusalOf(error, language, findings);
  });
  if (chart.hasMarks) return chart;
  // It says why a URL could not be had.
  if (chart.unopenedUrl && resources.addressOf(chart.unopenedUrl)) resources.need(chart.unopenedUrl, '');
  if (chart.unopenedUrl !== undefined)
    throw invalid(
      '',
      `Its data is at ${quote(chart.unopenedUrl)}, and unlisted URLs and paths are never opened. Give it inline, as "values".`,
    );
  warnings.add('empty_chart', 'The chart has no marks to draw: its data is empty, or every row was left out.');
  return chart;
}

export const drawChart = (
  body: Uint8Array,
  query: ChartQuery,
  fonts: FontBook,
  named?: Language,
): Promise<DrawnChart> =>
  withEngine('vega', fonts.context, (engine: Engine) => drawWith(engine, body, query, fonts, named));
