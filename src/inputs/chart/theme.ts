// A palette as Vega's configuration. Text is set through styles, which every setting of a spec's own overrides.

import type { ThemeName } from '../../../schemas/query.js';
import { cssColor, mixColors, parseColor, tryParseColor } from '../../base/color.js';
import { over, textOn } from '../theme/contrast.js';
import { PALETTES, type Palette } from '../theme/palette.js';
import type { Language } from './host.js';

const FILLED = ['arc', 'area', 'rect', 'symbol', 'trail'];
const STROKED = ['line', 'path', 'shape'];

function markConfig({ accent, text, line, fontFamily: font }: Palette, language: Language): object {
  if (language === 'Vega')
    return {
      ...Object.fromEntries(FILLED.map((mark) => [mark, { fill: accent }])),
      ...Object.fromEntries(STROKED.map((mark) => [mark, { stroke: accent }])),
      rule: { stroke: line },
      text: { font, fill: text },
    };
  return { font, mark: { color: accent }, rule: { color: line }, text: { color: text } };
}

/** A background that is given may be of the other theme's kind, on which this one's text could not be read. */
function paletteOn(name: ThemeName, given: unknown): Palette {
  const color = typeof given === 'string' ? tryParseColor(given) : undefined;
  if (!color) return PALETTES[name];
  const [brightness] = textOn(over(color, parseColor(PALETTES[name].background, '')));
  return PALETTES[brightness > 0.5 ? 'dark' : 'light'];
}

export function themeConfig(name: ThemeName, language: Language, givenBackground: unknown): object {
  const palette = paletteOn(name, givenBackground);
  const { background, surface, border, text, mutedText, line, accent, neutral, series } = palette;
  const accented = (color: string, share: number): string =>
    cssColor(mixColors(parseColor(color, ''), parseColor(accent, ''), share));
  const [faint, strong] = [accented(background, palette.tint), accented(text, 0.3)];
  const ramp = [accented(background, 0.3), accent, strong];
  return {
    ...markConfig(palette, language),
    background,
    padding: 12,
    style: {
      'guide-label': { fontSize: 11, fill: mutedText },
      'guide-title': { fontSize: 12, fontWeight: 'normal', fill: text },
      'group-title': { fontSize: 15, fill: text },
      'group-subtitle': { fontSize: 12, fill: mutedText },
    },
    title: { anchor: 'start', offset: 12, subtitlePadding: 4 },
    axis: { domainColor: line, tickColor: line, gridColor: border, gridOpacity: 0.7, labelPadding: 4, titlePadding: 8 },
    legend: { gradientStrokeColor: border, symbolBaseStrokeColor: neutral, rowPadding: 4 },
    range: {
      category: series,
      ordinal: ramp,
      ramp,
      heatmap: [faint, accent, strong],
      diverging: [series[1], surface, accent],
    },
    ...(language === 'Vega-Lite' && {
      view: { stroke: 'transparent' },
      boxplot: { median: { color: background } },
      errorbar: { rule: { color: line }, ticks: { color: line } },
    }),
  };
}
