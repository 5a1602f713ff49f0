import { mixColors, parseColor, type Rgba, toLinear } from '../../base/color.js';
import { PALETTES } from './palette.js';

const DARK_TEXT = parseColor(PALETTES.light.text, '');
const LIGHT_TEXT = parseColor(PALETTES.dark.text, '');
/** The luminance at which dark and light text have the same contrast. */
const MIDDLE_LUMINANCE = 0.2;

export const over = ([r, g, b, alpha]: Rgba, behind: Rgba): Rgba => mixColors(behind, [r, g, b, 1], alpha);

export function textOn(surface: Rgba): Rgba {
  const [r, g, b] = toLinear(surface);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b > MIDDLE_LUMINANCE ? DARK_TEXT : LIGHT_TEXT;
}
