import type { ChartQuery } from '../../../schemas/query.js';
import { invalid } from '../../base/errors.js';
import type { Picture } from '../../render/picture.js';
import { FontBook } from '../../text/font-book.js';
import type { Reader } from '../reader.js';
import type { Submission } from '../submission.js';
import { svgPicture } from '../svg/picture.js';
import { PALETTES } from '../theme/palette.js';
import { withReadableText } from '../theme/readable-text.js';
import { configLanguageOf, mayBeConfig } from './detect.js';
import { drawChart } from './draw-chart.js';
import { isFields, type Language } from './host.js';
import { drawConfig, parseConfig } from './read-config.js';
import { withStamps } from './stamps.js';

/** Undefined if the body is left for Vega. */
async function configPicture(
  { body, query, language, isQuickChart }: Submission,
  fonts: FontBook,
): Promise<Picture | undefined> {
  const named = language === 'Chart.js' || language === 'ECharts' ? language : undefined;
  if (!named && (language || !mayBeConfig(body))) return undefined;
  const options = query as ChartQuery;
  const config = await parseConfig(body, options, fonts.context);
  if (named && !isFields(config)) throw invalid('', `Must be an object: a chart in ${named}.`);
  const found = isFields(config) && (named ?? configLanguageOf(config));
  if (!found) return undefined;
  const { svg, background } = await drawConfig(config, found, options, fonts, isQuickChart);
  return svgPicture(svg, { scale: options.scale, background }, fonts);
}

async function vegaPicture({ body, query, language }: Submission, fonts: FontBook): Promise<Picture> {
  const options = query as ChartQuery;
  if (options.version) fonts.context.warnings.add('unused_option', 'version is only for Chart.js.');
  const { svg, stamps, background } = await drawChart(body, options, fonts, language as Language | undefined);
  const picture = await svgPicture(svg, { ...options, background: options.background ?? background }, fonts);
  if (!stamps.length) return picture;
  return {
    ...picture,
    async *displayList(frame) {
      for await (const items of picture.displayList(frame)) yield withStamps(items, stamps);
    },
  };
}

export const readChart: Reader = async (submission, context) => {
  context.subject = 'chart';
  const fonts = new FontBook(context);
  const { theme } = submission.query as ChartQuery;
  const picture = (await configPicture(submission, fonts)) ?? (await vegaPicture(submission, fonts));
  return withReadableText(picture, theme && PALETTES[theme], context);
};
