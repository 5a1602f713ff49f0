// A piece of text in one format, which TEXT and MTEXT both come down to.
import { type Affine, multiply } from '../../../geometry/2d/affine.js';
import { transformBox } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { radians } from '../../../geometry/angle.js';
import type { DxfColor } from '../../dxf-file/colors.js';
import type { Tint } from '../marks.js';
import type { Plotter } from '../plotter.js';
import type { Font, Typesetter } from './typesetter.js';

export interface Format {
  font: Font;
  height: number;
  widthFactor: number;
  slant: number;
  tracking: number;
  /** In place of the entity's. */
  color?: DxfColor;
  isUnderlined?: boolean;
  isOverlined?: boolean;
  isStruck?: boolean;
  /** Where it stands beside taller text: 0 on the baseline, 1 in the middle, 2 at the top. */
  alignment?: number;
}

export interface Piece {
  text: string;
  format: Format;
}

/** In heights. */
export const RULE_THICKNESS = 0.07;
const RULES = [
  ['isUnderlined', -0.22],
  ['isOverlined', 1.15],
  ['isStruck', 0.45],
] as const;
const SYMBOLS: Record<string, string> = { c: 'Ø', d: '°', p: '±', '%': '%' };

/** The codes that start with %%, but for those that switch rules on and off. */
export const withSymbols = (text: string): string =>
  text.replace(/%%([cdp%]|\d{3})/gi, (_, code: string) => SYMBOLS[code.toLowerCase()] ?? numbered(Number(code)));

/** Fonts of strokes have the three symbols at 127 to 129. */
const numbered = (code: number): string => '°±Ø'[code - 127] ?? String.fromCharCode(Math.max(code, 32));

/** A file holds a control character as a caret and a letter, and a caret as one with a space. */
export const withControls = (text: string): string =>
  text.replace(/\^([ IJM])/g, (_, letter: string) =>
    letter === ' ' ? '^' : String.fromCharCode(letter.charCodeAt(0) - 64),
  );

export const widthOf = ({ text, format }: Piece, typesetter: Typesetter): number =>
  typesetter.shape(text, format.font, format.tracking).width * format.height * format.widthFactor;

/** Its baseline starts at (x, y). */
export function plotPiece(
  piece: Piece,
  x: number,
  y: number,
  viewFromText: Affine,
  inherited: Tint,
  plotter: Plotter,
): void {
  const { text, format } = piece;
  const { font, height, widthFactor, slant, color } = format;
  const { run } = plotter.typesetter.shape(text, font, format.tracking);
  const [size, tint] = [height * font.emsAHeight, color ? { color, opacity: inherited.opacity } : inherited];
  const viewFromEm = multiply(viewFromText, [size * widthFactor, 0, -size * Math.tan(radians(slant)), -size, x, y]);
  if (run.all.length && text.trim()) {
    const hull = run.glyphs.length ? run.hull : { left: 0, top: -1, right: 1, bottom: 0 };
    plotter.add({ kind: 'text', run, viewFromEm, tint, box: transformBox(viewFromEm, hull) });
  }
  for (const [rule, rise] of RULES) {
    if (!format[rule]) continue;
    const bar = new Path().rect(x, y + rise * height, widthOf(piece, plotter.typesetter), RULE_THICKNESS * height);
    plotter.fill(bar, tint, viewFromText);
  }
}
