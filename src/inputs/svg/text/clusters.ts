// Shapes a chunk of characters into the clusters that are placed one by one.
import type { Warnings } from '../../../base/warnings.js';
import { Paragraph } from '../../../text/paragraph.js';
import { widthOf } from '../../../text/placement.js';
import { type SpanStyle, StyledText } from '../../../text/styled-text.js';
import type { Glyph } from '../../../text/typeface.js';
import type { Character, TextSpan } from './characters.js';
import { kerningOf } from './fonts.js';

/** Glyphs that move as one. Lengths are in user units. */
export interface Cluster {
  /** The first that it stands for, and its place in the chunk. */
  character: Character;
  index: number;
  font: SpanStyle;
  glyphs: Glyph[];
  /** Of its glyphs, before they are turned. */
  width: number;
  /** The room that it takes along the line, without and with the spacing after it. */
  extent: number;
  advance: number;
  /** How much `lengthAdjust` widens it. */
  stretch: number;
  /** In degrees, against the line. What stands upright in vertical text has -90. */
  turn: number;
}

const UPRIGHT =
  /[\u1100-\u11ff\u2e80-\ua4cf\uac00-\ud7ff\uf900-\ufaff\ufe10-\ufe4f\uff01-\uff60\uffe0-\uffe7\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;

/** The Unicode controls that open and close what `unicode-bidi` asks for. */
function controlsOf({ state: { style } }: TextSpan): [string, string] {
  const isRtl = style.direction === 'rtl';
  if (style.unicodeBidi.endsWith('override')) return [isRtl ? '\u202e' : '\u202d', '\u202c'];
  if (style.unicodeBidi === 'embed') return [isRtl ? '\u202b' : '\u202a', '\u202c'];
  return style.unicodeBidi === 'normal'
    ? ['', '']
    : [style.unicodeBidi === 'plaintext' ? '\u2068' : isRtl ? '\u2067' : '\u2066', '\u2069'];
}

export function ancestryOf(span: TextSpan | undefined): TextSpan[] {
  return span ? [...ancestryOf(span.parent), span] : [];
}

function controlsBetween(from: TextSpan | undefined, to: TextSpan): string {
  const [left, entered] = [ancestryOf(from), ancestryOf(to)];
  const closing = left.filter((span) => !entered.includes(span)).map((span) => controlsOf(span)[1]);
  const opening = entered.filter((span) => !left.includes(span)).map((span) => controlsOf(span)[0]);
  return [...closing.reverse(), ...opening].join('');
}

const KERNED_PAIR = /^[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}]{2}$/u;

/** Shaping stops where a word changes its size or weight, but the first letter's font still knows how the two fit. */
function kerningAcross(
  glyph: Glyph,
  nextGlyph: Glyph | undefined,
  { text, span }: Character,
  next: Character | undefined,
  fontFor: (span: TextSpan) => SpanStyle,
): number {
  if (!next || !nextGlyph || next.span === span || next.dx || next.dy || !KERNED_PAIR.test(text + next.text)) return 0;
  const [style, other, { size, lang, features }] = [span.state.style, next.span.state.style, fontFor(span)];
  const { typeface, id } = glyph;
  const isCut = size !== fontFor(next.span).size || typeface !== nextGlyph.typeface;
  const isOneWord = (['fontFamily', 'fontStyle', 'baselineShift'] as const).every((key) => style[key] === other[key]);
  if (!isCut || !isOneWord) return 0;
  const [first] = typeface.shape(text + next.text, 0, text.length + next.text.length, { lang, features });
  return first.id === id ? (first.advance - typeface.advanceOf(id)) * size : 0;
}

/** From left to right. */
export function clustersOf(
  chunk: Character[],
  isVertical: boolean,
  fontFor: (span: TextSpan) => SpanStyle,
  warnings: Warnings,
): Cluster[] {
  const standsUp = ({ text, span }: Character): boolean => {
    const { textOrientation } = span.state.style;
    return isVertical && (textOrientation === 'upright' || (textOrientation === 'mixed' && UPRIGHT.test(text)));
  };
  const indexAt = new Map<number, number>();
  let offset = 0;
  const parts = chunk.map((character, i): [string, SpanStyle] => {
    const { text, span } = character;
    const controls = span === chunk[i - 1]?.span ? '' : controlsBetween(chunk[i - 1]?.span, span);
    indexAt.set(offset, i).set(offset + controls.length, i);
    offset += controls.length + text.length;
    const font = fontFor(span);
    return [controls + text, standsUp(character) ? { ...font, features: ['vert', '-liga', '-kern'] } : font];
  });
  const glyphs = new Paragraph(StyledText.of(parts), chunk[0].span.state.style.direction, warnings).shape();
  const clusters: Cluster[] = [];
  for (let from = 0, to = 0; from < glyphs.length; from = to) {
    const index = indexAt.get(glyphs[from].cluster) ?? 0;
    while (to < glyphs.length && (indexAt.get(glyphs[to].cluster) ?? 0) === index) to++;
    const [own, character, font] = [glyphs.slice(from, to), chunk[index], parts[index][1]];
    const turn = isVertical ? -90 * Number(standsUp(character)) : character.span.state.style.glyphOrientationHorizontal;
    const spacing = own.reduce((sum, glyph) => sum + (glyph.spacing ?? 0), 0);
    const width = widthOf(own) - spacing;
    const { ascent, descent } = font.stack.primary;
    const natural = turn % 180 ? font.size * (UPRIGHT.test(character.text) ? 1 : ascent + descent) : width;
    const kerning = turn ? 0 : kerningAcross(own[own.length - 1], glyphs[to], character, chunk[index + 1], fontFor);
    const extent = natural + kerning + kerningOf(character.span.state);
    // Joined letters are not spaced, but their words are.
    const advance = extent + (character.text === ' ' ? font.letterSpacing : spacing);
    clusters.push({ character, index, font, glyphs: own, width, extent, advance, stretch: 1, turn });
  }
  return clusters;
}
