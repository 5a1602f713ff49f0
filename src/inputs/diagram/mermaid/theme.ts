// Our palettes as Mermaid's theme variables, and the background that Mermaid leaves to the page.
import type { MermaidConfig } from 'mermaid';
import type { ThemeName } from '../../../../schemas/query.js';
import { cssColor, mixColors, parseColor, tryParseColor, WHITE } from '../../../base/color.js';
import { over, textOn } from '../../theme/contrast.js';
import { PALETTES, type Palette } from '../../theme/palette.js';

/** A share of a hue, mixed into the background. */
type Mixer = (hue: string, share?: number) => string;

const TABLEAU = '#4e79a7 #f28e2c #e15759 #76b7b2 #59a14f #edc949 #af7aa1 #ff9da7 #9c755f #bab0ab'.split(' ');
/** What Mermaid's dark themes expect behind them. */
const DARK_BACKGROUNDS = new Map([
  ['dark', '#13141f'],
  ['classic-dark', '#333333'],
  ['neo-dark', '#333333'],
  ['redux-dark', '#333333'],
  ['redux-dark-color', '#333333'],
]);

/** A source names its theme at the top of its configuration, or in the section for its type. */
export const themeIn = (config: object): string | undefined =>
  [...Object.values(config), config].find((section) => typeof section?.theme === 'string')?.theme;

export function backgroundFor(config: MermaidConfig): string {
  const { background, darkMode = config.darkMode } = config.themeVariables ?? {};
  if (typeof background === 'string' && tryParseColor(background)) return background;
  return DARK_BACKGROUNDS.get(config.theme ?? '') ?? (darkMode === true ? '#333333' : '#ffffff');
}

function sharedColors(palette: Palette, soft: Mixer): [color: string, names: string][] {
  const { background, surface, border, text, mutedText, line, accent, neutral, series } = palette;
  const [, , , red, , yellow] = series;
  return [
    [background, 'background edgeLabelBackground compositeBackground altSectionBkgColor sequenceNumberColor'],
    [surface, 'tertiaryColor clusterBkg altBackground compositeTitleBackground emSwimlaneBackgroundOdd'],
    [border, 'clusterBorder frameBorder secondaryBorderColor tertiaryBorderColor gridColor emSwimlaneBackgroundStroke'],
    [text, 'primaryTextColor textColor nodeTextColor titleColor noteTextColor'],
    [text, 'secondaryTextColor tertiaryTextColor'],
    [text, 'taskTextColor taskTextDarkColor taskTextOutsideColor critTextColor'],
    [line, 'lineColor signalColor'],
    [line, 'actorLineColor doneTaskBorderColor'],
    [mutedText, 'emSwimlaneLabelColor'],
    [soft(accent), 'primaryColor mainBkg activeTaskBkgColor'],
    [soft(accent, 0.8), 'primaryBorderColor nodeBorder taskBorderColor activeTaskBorderColor'],
    [soft(accent, 0.4), 'taskBkgColor sectionBkgColor sectionBkgColor2'],
    [soft(neutral), 'secondaryColor excludeBkgColor'],
    [soft(neutral, 0.3), 'doneTaskBkgColor'],
    [soft(red, 0.4), 'critBkgColor'],
    [red, 'critBorderColor vertLineColor'],
    [soft(yellow), 'noteBkgColor railroadTerminalFill'],
    [soft(yellow, 0.8), 'noteBorderColor railroadTerminalStroke'],
  ];
}

/** `own` is the source's variables. Where it sets the first of a list, Mermaid is left to derive the others. */
export function configFor(name: ThemeName, type: string, own: object): MermaidConfig {
  const palette = PALETTES[name];
  const { background, border, text, series, tint, fontFamily } = palette;
  const soft: Mixer = (hue, share = tint) =>
    cssColor(mixColors(parseColor(background, ''), parseColor(hue, ''), share));
  const hues = Array.from({ length: 12 }, (_, i) => series[i % series.length]);
  const [blue, orange, teal, red, purple] = series.map((hue) => soft(hue, 0.35));
  const themeVariables: Record<string, unknown> = {
    dropShadow: 'none',
    strokeWidth: 1.5,
    borderColorArray: hues,
    bkgColorArray: hues.map((hue) => soft(hue, tint * 0.6)),
    plotColorArray: series,
    radar: { graticuleColor: border, graticuleOpacity: 0.12, curveOpacity: 0.25 },
    cynefin: { complexBg: teal, complicatedBg: blue, chaoticBg: red, clearBg: orange, confusionBg: purple },
  };
  for (const [color, list] of sharedColors(palette, soft)) {
    const names = list.split(' ');
    if (!(names[0] in own)) for (const variable of names) themeVariables[variable] = color;
  }
  for (const [i, hue] of hues.entries()) {
    // Radar charts draw these translucent, and the other types put text on them.
    themeVariables[`cScale${i}`] = type === 'radar' ? hue : soft(hue, 0.45);
    if (!(`cScale${i}` in own)) themeVariables[`cScaleLabel${i}`] = text;
    if (i < 8) Object.assign(themeVariables, { [`git${i}`]: hue, [`fillType${i}`]: soft(hue) });
  }
  const theme = name === 'dark' ? 'dark' : 'default';
  return { theme, fontFamily, themeVariables, journey: { actorColours: series } };
}

export const textColorOn = (background: string): string => cssColor(textOn(over(parseColor(background, ''), WHITE)));

/** A Sankey diagram's colours are no variables, and its bands are multiplied into the page, so a dark one hides them. */
export function recoloredSankey(svg: string, background: string, name: ThemeName | undefined): string {
  const isDark = textColorOn(background) === PALETTES.dark.text;
  const visible = isDark ? svg.replaceAll(' style="mix-blend-mode:multiply"', '') : svg;
  if (!name) return visible;
  return visible.replace(/(?<==")#\w{6}(?=")/g, (color) => PALETTES[name].series[TABLEAU.indexOf(color)] ?? color);
}
