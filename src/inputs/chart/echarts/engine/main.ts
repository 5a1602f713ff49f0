// The entry of the script that scripts/chart-engine.mjs bundles with ECharts.
import '../../sandbox/globals.js';
import { type EChartsOption, init, setPlatformAPI } from 'echarts';
import { canvasTextWidth, countElement, engineOf, escaped } from '../../sandbox/config-engine.js';
import { host } from '../../sandbox/globals.js';
import { themeOf } from './theme.js';
import { spaceTimeLabels } from './time-labels.js';

interface SvgNode {
  tag: string;
  key?: string;
  attrs: Record<string, unknown>;
  children?: SvgNode[];
  text?: string;
}

interface SvgPainter {
  renderToVNode(options: object): SvgNode;
}

/** For a page that would bring the picture to life. */
const UNSEEN = /^(ecmeta_|class$|pointer-events$|baseProfile$)/;
const COLORS = ['fill', 'stroke', 'stop-color', 'flood-color'];
/** It leaves its own keywords on lines that have no width. */
const NOT_A_COLOR = /^(url\(#.*|source|target|gradient|inherit|auto)$/;
/** What it says only once in a realm, and what changes nothing in the picture. */
const UNHELPFUL =
  /DEPRECATED|containLabel|illegal color|thumbnail|keyframeAnimation|alignTicks|ticks may be not readable/;

/** ECharts would write its tree with no escapes in the attributes, where an option's strings stand. */
function svgOf(root: SvgNode): string {
  const [parts, colors] = [[] as string[], new Set<string>()];
  let count = 0;
  const write = ({ tag, attrs, children = [], text = '' }: SvgNode): void => {
    countElement(++count);
    const given = Object.entries(attrs).filter(([name, value]) => (value ?? false) !== false && !UNSEEN.test(name));
    for (const [name, value] of given) if (COLORS.includes(name)) colors.add(String(value));
    parts.push(`<${tag}${given.map(([name, value]) => ` ${name}="${escaped(value)}"`).join('')}>${escaped(text)}`);
    for (const child of children) if (child) write(child);
    parts.push(`</${tag}>`);
  };
  write(root);
  for (const color of colors) if (!NOT_A_COLOR.test(color)) host.checkColor(color);
  return parts.join('');
}

function report(...parts: unknown[]): void {
  const message = parts.join(' ').replace('[ECharts] ', '').slice(0, 300);
  if (!UNHELPFUL.test(message)) host.warn('chart_warning', message);
}

function localeOf(): 'EN' | object {
  if (!host.locale) return 'EN';
  const { months, shortMonths, days, shortDays } = JSON.parse(JSON.stringify(host.locale));
  return { time: { month: months, monthAbbr: shortMonths, dayOfWeek: days, dayOfWeekAbbr: shortDays } };
}

Object.assign(console, { warn: report, error: report });
setPlatformAPI({
  measureText: (text, font) => ({ width: canvasTextWidth(text ?? '', font || '12px sans-serif') }),
  // The SVG reader opens a data: URI, and warns of any other.
  loadImage: (src) => ({ src, width: 1, height: 1 }) as never,
});

export const { parseJson, draw, isReusable } = engineOf((job) => {
  const { config, width, height } = job;
  const chart = init(null, themeOf(job), { renderer: 'svg', ssr: true, width, height, locale: localeOf() as string });
  chart.setOption(config as EChartsOption);
  spaceTimeLabels(chart, Object(config.baseOption ?? config));
  const root = (chart.getZr().painter as unknown as SvgPainter).renderToVNode({ compress: true });
  // A plain background is the picture's own.
  root.children = root.children?.filter(({ key, attrs }) => key !== 'bg' || String(attrs.fill).startsWith('url('));
  const svg = svgOf(root);
  chart.dispose();
  return { svg };
});
