// A palette as a theme of ECharts, which every setting of an option's own overrides.
import { util } from 'echarts';
import dark from 'echarts/lib/theme/dark.js';
import { PALETTES } from '../../../theme/palette.js';
import type { ConfigJob, Fields } from '../../host.js';
import { host } from '../../sandbox/globals.js';

const AXES = ['categoryAxis', 'valueAxis', 'timeAxis', 'logAxis'];

function colorsOf({ palette, ramp }: ConfigJob): Fields {
  if (!palette || !ramp) return {};
  const { background, surface, border, text, mutedText, line, series } = palette;
  const stroke = (color: string): Fields => ({ lineStyle: { color } });
  const axis = {
    axisLine: stroke(line),
    axisLabel: { color: mutedText },
    nameTextStyle: { color: mutedText },
    splitLine: stroke(border),
    splitArea: { areaStyle: { color: [`${surface}80`, 'transparent'] } },
  };
  const own = {
    ...Object.fromEntries(AXES.map((name) => [name, axis])),
    color: series,
    gradientColor: [ramp.faint, ramp.accent, ramp.deep],
    title: { textStyle: { color: text }, subtextStyle: { color: mutedText } },
    legend: { textStyle: { color: mutedText } },
    visualMap: { textStyle: { color: mutedText } },
    boxplot: { itemStyle: { color: background } },
    treemap: { itemStyle: { borderColor: background } },
    gauge: { axisLine: { lineStyle: { color: [[1, border]] } } },
    graph: { color: series },
    calendar: { itemStyle: { color: background, borderColor: border }, splitLine: stroke(line) },
  };
  if (background !== PALETTES.dark.background) return own;
  // Its own dark theme reaches the many small parts. With a colour for all text, labels would not adapt to their marks.
  const { textStyle, ...parts } = util.clone(dark);
  return util.merge(parts, own, true);
}

export function themeOf(job: ConfigJob): Fields {
  const theme = util.clone(colorsOf(job));
  if (!host.locale) return theme;
  const { format } = new Intl.NumberFormat(host.locale.tag, { maximumSignificantDigits: 12 });
  const numbers = { axisLabel: { formatter: format } };
  return util.merge(theme, { valueAxis: numbers, logAxis: numbers });
}
