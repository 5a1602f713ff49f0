import type { ChartQuery } from '../../../schemas/query.js';
import { FontBook } from '../../text/font-book.js';
import type { Reader } from '../reader.js';
import { svgPicture } from '../svg/picture.js';
import { drawChart } from './draw-chart.js';
import type { Language } from './host.js';
import { withStamps } from './stamps.js';

export const readChart: Reader = async ({ body, query, language }, context) => {
  const options = query as ChartQuery;
  context.subject = 'chart';
  const fonts = new FontBook(context);
  const { svg, stamps, background } = await drawChart(body, options, fonts, language as Language | undefined);
  const picture = await svgPicture(svg, { ...options, background: options.background ?? background }, fonts);
  if (!stamps.length) return picture;
  return {
    ...picture,
    async *displayList(frame) {
      for await (const items of picture.displayList(frame)) yield withStamps(items, stamps);
    },
  };
};
