import type { ChartQuery } from '../../../schemas/query.js';
import { FontBook } from '../../text/font-book.js';
import type { Reader } from '../reader.js';
import { svgPicture } from '../svg/picture.js';
import { drawChart } from './draw-chart.js';

export const readChart: Reader = async ({ body, query }, context) => {
  const options = query as ChartQuery;
  const fonts = new FontBook(context);
  const { svg, background } = await drawChart(body, options, fonts);
  return svgPicture(svg, { ...options, background: options.background ?? background }, fonts);
};
