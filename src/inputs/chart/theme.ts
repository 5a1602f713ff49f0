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
export function paletteOn(name: ThemeName, given: unknown): Palette {
  const color = typeof given === 'string' ? tryParseColor(given) : undefined;
  if (!color) return PALETTES[name];
  const [brightness] = textOn(over(color, parseColor(PALETTES[name].background, '')));
  return PALETTES[brightness > 0.5 ? 'dark' : 'light'];
}

/**
 * From pale to deep in both themes, as in each library's own scheme. A chart that writes numbers on its cells chooses
 * their colours for that.
 */
export function rampOf({ accent }: Palette): { faint: string; pale: string; accent: string; deep: string } {
  const { background, text, tint, accent: middle } = PALETTES.light;
  const mixed = (color: string, share: number): string =>
    cssColor(mixColors(parseColor(color, ''), parseColor(middle, ''), share));
  // The deepest must still stand out from a dark page.
  const deep = mixed(text, accent === middle ? 0.3 : 0.65);
  return { faint: mixed(background, tint), pale: mixed(background, 0.3), accent: middle, deep };
}

export function themeConfig(name: ThemeName, language: Language, givenBackground: unknown): object {
  const palette = paletteOn(name, givenBackground);
  const { background, border, text, mutedText, line, neutral, series } = palette;
  const { faint, pale, accent, deep } = rampOf(palette);
  const ramp = [pale, accent, deep];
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
      heatmap: [faint, accent, deep],
      diverging: [PALETTES.light.series[1], PALETTES.light.surface, accent],
    },
    ...(language === 'Vega-Lite' && {
      view: { stroke: 'transparent' },
      boxplot: { median: { color: background } },
      errorbar: { rule: { color: line }, ticks: { color: line } },
    }),
  };
}
