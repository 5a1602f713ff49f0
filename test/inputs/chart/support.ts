import { createContext } from '../../../src/base/context.js';
import { renderChart } from '../../../src/index.js';
import { drawChart } from '../../../src/inputs/chart/draw-chart.js';
import { FontBook } from '../../../src/text/font-book.js';
import { pixelsOf } from '../../support.js';

export const ROWS = [
  { name: 'A', amount: 1 },
  { name: 'B', amount: 4 },
];

export const bars = (more = {}, y = {}) => ({
  data: { values: ROWS },
  mark: 'bar',
  encoding: { x: { field: 'name' }, y: { field: 'amount', type: 'quantitative', ...y } },
  ...more,
});

/** A Vega chart whose one label is the value of an expression. */
export const showing = (signal, more = {}) => ({
  marks: [{ type: 'text', encode: { enter: { text: { signal } } } }],
  ...more,
});

export const textsIn = (svg) => [...svg.matchAll(/>([^<]+)<\/t/g)].map(([, text]) => text);

export async function laidOut(spec, query = {}) {
  const context = createContext();
  const { svg } = await drawChart(Buffer.from(JSON.stringify(spec)), query, new FontBook(context));
  return { svg, texts: textsIn(svg), warnings: context.warnings.list() };
}

export async function drawn(spec, query = {}, settings = {}) {
  const image = await renderChart(spec, query, settings);
  return { ...image, ...(await pixelsOf(image.bytes)) };
}
