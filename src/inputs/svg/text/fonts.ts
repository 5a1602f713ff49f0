// A style as the text engine takes it, and the baselines of its font.

import { featuresOf, fontStackOf, usedFontSize } from '../../../css/cascade/font.js';
import type { Style } from '../../../css/cascade/style.js';
import { resolved } from '../../../css/values/lengths.js';
import type { FontBook } from '../../../text/font-book.js';
import type { SpanStyle } from '../../../text/styled-text.js';
import { diagonalOf } from '../lengths.js';
import type { State } from '../state.js';
import type { TextSpan } from './characters.js';

type Baseline = Style['dominantBaseline'];

/** What SVG 1.1's `kerning` adds to the advance of every glyph. */
export const kerningOf = ({ style: { kerning }, viewport }: State): number =>
  kerning === 'auto' ? 0 : resolved(kerning, diagonalOf(viewport));

/** Its lengths are in user units. */
export function fontOf({ style, purpose, viewport }: State, fonts: FontBook): SpanStyle {
  const whole = diagonalOf(viewport);
  const stack = fontStackOf(style, fonts, purpose === 'clip');
  return {
    stack,
    size: usedFontSize(style, stack),
    letterSpacing: resolved(style.letterSpacing, whole),
    wordSpacing: resolved(style.wordSpacing, whole),
    lang: style.lang || undefined,
    features: featuresOf(style),
  };
}

/** How far a baseline lies above the alphabetic one. */
function heightOf(baseline: Baseline, { stack, size }: SpanStyle): number {
  const { ascent, descent, xHeight } = stack.primary;
  if (baseline === 'alphabetic') return 0;
  if (/before-edge|top/.test(baseline)) return ascent * size;
  if (/after-edge|bottom|ideographic/.test(baseline)) return -descent * size;
  const heights: Partial<Record<typeof baseline, number>> = {
    middle: xHeight / 2,
    central: (ascent - descent) / 2,
    hanging: ascent * 0.8,
    mathematical: ascent / 2,
  };
  return (heights[baseline] ?? 0) * size;
}

/** How far below the line of the text a span's alphabetic baseline lies. `usual` is what `auto` aligns. */
export function baselineOf(span: TextSpan, usual: Baseline, fontFor: (span: TextSpan) => SpanStyle): number {
  const { alignmentBaseline, dominantBaseline } = span.state.style;
  const baseline =
    alignmentBaseline === 'auto' || alignmentBaseline === 'baseline' ? dominantBaseline : alignmentBaseline;
  let drop = heightOf(baseline === 'auto' ? usual : baseline, fontFor(span));
  for (let inner = span; inner.parent; inner = inner.parent) {
    const { baselineShift } = inner.state.style;
    const { stack, size } = fontFor(inner);
    if (typeof baselineShift === 'number') drop -= baselineShift;
    else drop += stack.primary.metrics[baselineShift === 'sub' ? 'subscript' : 'superscript'] * size;
  }
  return drop;
}
