import { renderChart } from '../../../src/index.js';
import { casesOf } from '../support.js';

const values = [3, 5, 2, 4, 1, 2, 4, 3].map((n, i) => ({
  step: i % 4,
  name: 'ABCD'[i % 4],
  kind: i < 4 ? 'old' : 'new',
  n,
}));
const [name, kind] = ['name', 'kind'].map((field) => ({ field }));
const [step, n] = ['step', 'n'].map((field) => ({ field, type: 'quantitative' }));
const view = (mark, encoding, more = {}) => ({ width: 100, height: 70, data: { values }, mark, encoding, ...more });
const chartJs = (type, dataset = {}, options = {}) => ({
  type,
  data: { labels: ['A', 'B', 'C'], datasets: [{ label: 'Sold', data: [3, 5, 2], ...dataset }] },
  options,
});
const COLORS = ['teal', 'tomato', 'gold'];
const SLICES = [5, 3, 2].map((value, i) => ({ name: 'ABC'[i], value }));

export const CASES = {
  ...casesOf(renderChart, {
    'stacked-bars': view('bar', { x: name, y: n, color: kind }),
    'grouped-bars': view('bar', { x: name, xOffset: kind, y: n, color: kind }),
    'rounded-stacks': view({ type: 'bar', cornerRadiusEnd: 6 }, { x: name, y: n, color: kind }),
    'rounded-rows-in-facets': view({ type: 'bar', cornerRadius: 6 }, { y: name, x: n, column: kind }, { width: 60 }),
    'smooth-lines': view({ type: 'line', point: true, interpolate: 'monotone' }, { x: step, y: n, strokeDash: kind }),
    'normalised-areas': view('area', { x: step, y: { ...n, stack: 'normalize' }, color: kind }),
    'symbols-on-a-log-scale': view('point', { x: step, y: { ...n, scale: { type: 'log' } }, shape: kind }),
    donut: view({ type: 'arc', innerRadius: 18 }, { theta: { ...n, aggregate: 'sum' }, color: name }),
    'heat-map': view('rect', { x: name, y: kind, color: n }),
    histogram: view('bar', { x: { ...n, bin: { step: 2 } }, y: { aggregate: 'count', title: 'Count' } }),
    'box-plot': view('boxplot', { y: kind, x: n }),
    'labels-in-a-layer': view(
      undefined,
      { x: name, y: { ...n, aggregate: 'sum', title: null } },
      {
        title: { text: 'Totals', subtitle: 'Both kinds' },
        layer: [
          { mark: 'bar' },
          { mark: { type: 'text', dy: 8, color: 'white' }, encoding: { text: { ...n, aggregate: 'sum' } } },
        ],
      },
    ),
    'dates-from-csv': view(
      'line',
      { x: { field: 'day', type: 'temporal' }, y: n },
      {
        width: 160,
        data: { format: { type: 'csv' }, values: 'day,n\n2024-01-01,1\n2024-03-01,4\n2024-06-01,2' },
      },
    ),
  }),
  'dark-theme': () => renderChart(view('bar', { x: name, y: n, color: kind }), { theme: 'dark' }),
  ...casesOf((config) => renderChart(config, { width: 220, height: 160, background: 'white' }), {
    'chartjs-bars': chartJs('bar', { backgroundColor: COLORS, borderRadius: 6 }, { indexAxis: 'y' }),
    'chartjs-filled-line': chartJs(
      'line',
      { fill: true, tension: 0.4, borderColor: 'teal' },
      { scales: { y: { min: 0 } } },
    ),
    'chartjs-radar': chartJs('radar', { borderColor: 'tomato' }, { scales: { r: { min: 0 } } }),
    'chartjs-2-doughnut': chartJs('doughnut', { backgroundColor: COLORS }, { legend: { position: 'right' } }),
    'echarts-line': {
      grid: { left: 30, top: 15, right: 10, bottom: 25 },
      xAxis: { data: ['A', 'B', 'C'] },
      yAxis: {},
      series: [{ type: 'line', step: 'middle', areaStyle: {}, data: [3, 5, 2] }],
    },
    'echarts-rose': { series: [{ type: 'pie', roseType: 'radius', radius: '60%', data: SLICES }] },
    'echarts-funnel': {
      series: [{ type: 'funnel', top: 10, bottom: 10, label: { position: 'inside' }, data: SLICES }],
    },
  }),
};
