import { mixColors, parseColor, type Rgba, toLinear } from '../../base/color.js';
import { PALETTES } from './palette.js';

export const DARK_TEXT = parseColor(PALETTES.light.text, '');
export const LIGHT_TEXT = parseColor(PALETTES.dark.text, '');
/** The luminance at which dark and light text have the same contrast. */
const MIDDLE_LUMINANCE = 0.2;

export const over = ([r, g, b, alpha]: Rgba, behind: Rgba): Rgba => mixColors(behind, [r, g, b, 1], alpha);

function luminanceOf(color: Rgba): number {
  const [r, g, b] = toLinear(color);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

export const textOn = (surface: Rgba): Rgba => (luminanceOf(surface) > MIDDLE_LUMINANCE ? DARK_TEXT : LIGHT_TEXT);

/** As WCAG defines it, from 1 to 21. */
export function contrastOf(a: Rgba, b: Rgba): number {
  const ratio = (luminanceOf(a) + 0.05) / (luminanceOf(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}
