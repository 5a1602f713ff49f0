// What lies under a config's own settings: the colours of a theme, and the defaults and types that QuickChart adds.
import { cssColor, tryParseColor } from '../../../base/color.js';
import { type Fields, isFields } from '../host.js';
import type { Version } from './syntax.js';

export const TABLEAU_10 = '#4e79a7 #f28e2b #e15759 #76b7b2 #59a14f #edc948 #b07aa1 #ff9da7 #9c755f #bab0ac'.split(' ');
const ROUND = /pie|doughnut|polarArea/i;
const TRANSLUCENT = /line|radar|scatter|bubble/;

export const datasetsOf = (config: Fields): Fields[] => (config.data as Fields).datasets as Fields[];

/** Gives `target` whatever of `defaults` it leaves open. */
export function fillIn(target: Fields, defaults: Fields): void {
  for (const [key, value] of Object.entries(defaults)) {
    const own = target[key];
    if (isFields(own) && isFields(value)) fillIn(own, value);
    else target[key] ??= value;
  }
}

function halfClear(color: unknown): unknown {
  const rgba = typeof color === 'string' && tryParseColor(color);
  return rgba ? cssColor([rgba[0], rgba[1], rgba[2], rgba[3] / 2]) : undefined;
}

export function colorDatasets(config: Fields, colors: string[]): void {
  const { elements, backgroundColor, borderColor } = config.options as Fields;
  const shared = [{ backgroundColor, borderColor }, ...Object.values(Object(elements))].map((part) => Object(part));
  if (shared.some((part) => part.backgroundColor)) return;
  for (const [i, dataset] of datasetsOf(config).entries()) {
    const [type, color] = [String(dataset.type ?? config.type), colors[i % colors.length]];
    if (ROUND.test(type)) {
      const slices = Object.keys(Object(dataset.data)).map((_, j) => colors[j % colors.length]);
      dataset.backgroundColor ??= type === 'polarArea' ? slices.map(halfClear) : slices;
      continue;
    }
    // A data set with one colour of its own keeps to that.
    const own = dataset.borderColor ?? dataset.backgroundColor ?? color;
    if (!shared.some((part) => part.borderColor)) dataset.borderColor ??= own;
    dataset.backgroundColor ??= TRANSLUCENT.test(type) ? halfClear(own) : own;
  }
}

const hiddenAxes = (version: Version, x: Fields = {}, y: Fields = {}): Fields => {
  const [across, up] = [x, y].map((axis) => ({ display: false, ...axis }));
  return version === 2
    ? { legend: { display: false }, scales: { xAxes: [across], yAxes: [up] } }
    : { plugins: { legend: { display: false } }, scales: { x: across, y: up } };
};

function asSparkline(config: Fields, version: Version): void {
  config.type = 'line';
  const count = Math.max(0, ...datasetsOf(config).map(({ data }) => Object(data).length ?? 0));
  fillIn(config, {
    data: { labels: Array(count).fill('') },
    options: {
      ...hiddenAxes(version),
      layout: { padding: 2 },
      elements: { point: { radius: 0 }, line: { borderWidth: 1, tension: 0 } },
    },
  });
}

/** The first data set is what is done, and the second the whole, which is 100 unless it is given. */
function asProgressBar(config: Fields): void {
  config.type = 'horizontalBar';
  const datasets = datasetsOf(config);
  const [done = {}] = datasets;
  const labels = Object.keys(Object(done.data)).map(() => '');
  const isPercent = datasets.length < 2;
  if (isPercent) datasets.push({ data: labels.map(() => 100) });
  const [color] = TABLEAU_10;
  fillIn(datasets[1], {
    backgroundColor: 'transparent',
    borderColor: done.backgroundColor ?? color,
    borderWidth: 1,
    borderSkipped: false,
    datalabels: { display: false },
  });
  for (const dataset of datasets) fillIn(dataset, { categoryPercentage: 1, barPercentage: 0.9 });
  const max = [datasets[1].data].flat().reduce((most: number, value) => Math.max(most, Number(value)), 0);
  fillIn(config, {
    data: { labels },
    options: {
      ...hiddenAxes(2, { ticks: { min: 0, max } }, { stacked: true }),
      plugins: { datalabels: { color: '#fff' }, tickFormat: { suffix: isPercent ? '%' : '' } },
    },
  });
}

export function expandType(config: Fields, version: Version): void {
  if (config.type === 'sparkline') asSparkline(config, version);
  if (config.type === 'progressBar') asProgressBar(config);
}

export function addQuickChartDefaults(config: Fields, version: Version): void {
  const options = config.options as Fields;
  const type = String(config.type);
  if (/^(pie|doughnut)$/.test(type)) fillIn(options, { plugins: { datalabels: {} } });
  if (version === 4) return;
  if (/^(bar|line|scatter|bubble)$/.test(type)) options.scales ??= { yAxes: [{ ticks: { beginAtZero: true } }] };
  if (type === 'horizontalBar') options.scales ??= { xAxes: [{ ticks: { beginAtZero: true } }] };
  if (type === 'line') fillIn(options, { elements: { line: { tension: 0 } } });
}
