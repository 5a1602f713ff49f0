// A style's font, as the text engine takes it.
import type { FontBook } from '../../text/font-book.js';
import type { FontStack } from '../../text/font-stack.js';
import type { Typeface } from '../../text/typeface.js';
import type { Style } from './style.js';

/** In pixels, rounded as browsers round them. */
export interface FontMetrics {
  ascent: number;
  descent: number;
  /** What `line-height: normal` is. */
  spacing: number;
}

export function fontStackOf(style: Style, fonts: FontBook, needsOutlines?: boolean): FontStack {
  const { fontFamily, fontWeight, fontVariationSettings, fontStretch } = style;
  return fonts.stack({
    fontFamily,
    fontWeight: fontVariationSettings || fontWeight,
    fontStyle: style.fontStyle ? 'italic' : 'normal',
    fontStretch,
    needsOutlines,
  });
}

export const usedFontSize = ({ fontSize, fontSizeAdjust }: Style, { primary }: FontStack): number =>
  fontSizeAdjust > 0 ? (fontSize * fontSizeAdjust) / (primary.xHeight || fontSizeAdjust) : fontSize;

export function featuresOf(style: Style): string[] {
  return [
    ...style.fontVariantCaps,
    ...style.fontVariantNumeric,
    ...style.fontVariantLigatures,
    ...style.fontVariantPosition,
    ...style.fontVariantEastAsian,
    ...(style.fontKerning && style.kerning === 'auto' ? [] : ['-kern']),
    ...style.fontFeatureSettings,
  ];
}

export function metricsOf(typeface: Typeface, size: number): FontMetrics {
  const [ascent, descent] = [Math.round(typeface.ascent * size), Math.round(typeface.descent * size)];
  return { ascent, descent, spacing: ascent + descent + Math.round(typeface.lineGap * size) };
}

export function lineHeightOf(style: Style, fonts: FontBook): number {
  const { lineHeight, fontSize } = style;
  if (typeof lineHeight === 'number') return lineHeight;
  return lineHeight.factor < 0
    ? metricsOf(fontStackOf(style, fonts).primary, fontSize).spacing
    : lineHeight.factor * fontSize;
}
