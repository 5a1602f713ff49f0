// Colours and strokes in device pixels. As on a plotter, a line's weight does not depend on the scale of the drawing.
import { linearFromSrgb, type Rgb, type Rgba, WHITE } from '../../base/color.js';
import { type Box, NOWHERE, overlaps, union } from '../../geometry/2d/box.js';
import { PLAIN_STROKE, type StrokeStyle } from '../../geometry/2d/stroke.js';
import type { Tint } from './marks.js';

/** A line type whose period is under this many widths of its line is drawn solid. */
const LEAST_PERIOD = 3;
/** Under this width in pixels, the shape of a cap or a join cannot be seen. */
const THIN = 2;
const SAME_COLOR = 0.06;
const DARK_LUMINANCE = 0.18;

export function foregroundOn(surface: Rgb | Rgba): Rgb {
  const [red, green, blue] = surface.map(linearFromSrgb);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue < DARK_LUMINANCE ? [1, 1, 1] : [0, 0, 0];
}

export class Inks {
  private readonly paper: Rgba;
  private readonly foreground: Rgb;
  /** Around all the areas that have been given a colour so far. */
  private filled = NOWHERE;

  /** `only` takes the place of every colour. */
  constructor(
    background: Rgba,
    private readonly only: Rgba | undefined,
  ) {
    this.paper = background[3] ? [background[0], background[1], background[2], 1] : WHITE;
    this.foreground = foregroundOn(this.paper);
  }

  of({ color, opacity }: Tint): Rgba {
    if (color === 'background') return this.paper;
    const [red, green, blue, alpha = 1] = this.only ?? (color === 'foreground' ? this.foreground : color);
    return [red, green, blue, alpha * opacity];
  }

  ofArea(tint: Tint, box: Box): Rgba {
    const color = this.of(tint);
    if (!this.isLikePaper(color)) this.filled = union(this.filled, box);
    return color;
  }

  /** Drawings are made on a black screen, so a white line is meant to be seen, unless it lies on a filled area. */
  ofLine(tint: Tint, box: Box): Rgba {
    const color = this.of(tint);
    const isLost = this.isLikePaper(color) && !overlaps(box, this.filled);
    return isLost ? this.of({ color: 'foreground', opacity: tint.opacity }) : color;
  }

  private isLikePaper(color: Rgba): boolean {
    return [0, 1, 2].every((channel) => Math.abs(color[channel] - this.paper[channel]) < SAME_COLOR);
  }
}

export const solidStroke = (width: number): StrokeStyle =>
  width < THIN
    ? { ...PLAIN_STROKE, width, cap: 'square', join: 'bevel' }
    : { ...PLAIN_STROKE, width, cap: 'round', join: 'round' };

/**
 * `lengths` are those of a line type, and `dot` the least length that shows. As in AutoCAD, a line starts and ends in
 * the middle of a dash, for which the pattern is stretched a little, and one that is too short for that is solid.
 */
export function dashed(style: StrokeStyle, lengths: readonly number[], lineLength: number, dot: number): StrokeStyle {
  const period = lengths.reduce((sum, length) => sum + Math.abs(length), 0);
  if (!(period >= LEAST_PERIOD * dot && lineLength >= period * 0.75)) return style;
  const stretch = lineLength < Infinity ? lineLength / Math.round(lineLength / period) / period : 1;
  const dashes = [0];
  for (const length of lengths) {
    if (length < 0 === (dashes.length % 2 === 1)) dashes.push(0);
    dashes[dashes.length - 1] += Math.abs(length) * stretch;
  }
  if (dashes.length % 2) dashes[0] += dashes.pop() as number;
  for (let i = 0; i < dashes.length; i += 2) {
    const taken = !i && lengths[0] < 0 && !dashes[0] ? 0 : Math.min(Math.max(0, dot - dashes[i]), dashes[i + 1]);
    dashes[i] += taken;
    dashes[i + 1] -= taken;
  }
  return { ...style, cap: 'butt', dashes, dashOffset: dashes[0] / 2 };
}
