// Cuts a paragraph into runs of one direction, script and face, and shapes any line of it.
import { createRequire } from 'node:module';
import { quote } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import type { SpanStyle, StyledText } from './styled-text.js';
import type { Glyph, Typeface } from './typeface.js';

interface Run {
  start: number;
  end: number;
  /** Odd levels run right to left. */
  level: number;
  script: number;
  typeface: Typeface;
  style: SpanStyle;
  lang: string | undefined;
}

interface Levels {
  levels: Uint8Array;
  paragraphs: { level: number }[];
}

interface Bidi {
  getEmbeddingLevels(text: string, direction?: 'ltr' | 'rtl'): Levels;
}

const SCRIPTS =
  'Latn Grek Cyrl Arab Hebr Hani Hira Kana Hang Thai Laoo Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Tibt Mymr Khmr Mong Syrc Thaa Nkoo Ethi Armn Geor'
    .split(' ')
    .map((code) => new RegExp(`^\\p{Script=${code}}`, 'u'));
const NO_LIGATURES = ['-liga', '-clig'];
/** Spacing would tear the letters of these apart. */
const JOINED = /[\p{Script=Arabic}\p{Script=Devanagari}\p{Script=Bengali}\p{Script=Gurmukhi}]/u;
const PLAIN_ASCII = /^[ -~]*$/;
/** A character with its marks, selectors and joined emoji. Intl.Segmenter takes quadratic time on long text. */
const CLUSTER =
  /\p{RI}\p{RI}|.(?:[\p{M}\p{Emoji_Modifier}\u200c\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic}?)*/gsu;

/** Hebrew, Arabic and their neighbours, and the characters that change the direction. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

export const hasRightToLeft = (text: string): boolean => RIGHT_TO_LEFT.test(text);

let bidi: Bidi | undefined;

function levelsOf(text: string, direction: 'ltr' | 'rtl' | undefined): Levels {
  if (direction !== 'rtl' && !hasRightToLeft(text)) return { levels: new Uint8Array(text.length), paragraphs: [] };
  bidi ??= createRequire(import.meta.url)('bidi-js')() as Bidi;
  // The library looks at UTF-16 units, and would take the halves of an emoji for left-to-right letters.
  return bidi.getEmbeddingLevels(text.replace(/(?=[\u{10000}-\u{10ffff}])\p{So}/gu, '!!'), direction);
}

/** -1 for what belongs to no script. */
function scriptOf(cluster: string): number {
  if (cluster < '\x80') return /[a-z]/i.test(cluster[0]) ? 0 : -1;
  return SCRIPTS.findIndex((pattern) => pattern.test(cluster));
}

/** What the letters themselves tell of the language, where that decides the font. */
function guessLanguage({ text, spans }: StyledText): (cluster: string) => string | undefined {
  const eastAsian = /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(text)
    ? 'ja'
    : /\p{Script=Hangul}/u.test(text)
      ? 'ko'
      : undefined;
  // Joined letters must come from one font, so one that has them all is chosen.
  const { stack } = spans[0].style;
  const faces = new Set([...new Set(text.match(/\p{Script=Arabic}/gu))].map((letter) => stack.faceFor(letter)));
  return (cluster) => (faces.size > 1 && /\p{Script_Extensions=Arabic}/u.test(cluster) ? 'ar' : eastAsian);
}

/** Spans that differ only in how they are painted are shaped together, and so keep their kerning and their joins. */
const areShapedAlike = (a: SpanStyle, b: SpanStyle): boolean =>
  a === b ||
  (a.size === b.size &&
    a.letterSpacing === b.letterSpacing &&
    a.wordSpacing === b.wordSpacing &&
    `${a.features}` === `${b.features}` &&
    (a.objectWidth ?? b.objectWidth) === undefined);

function itemise(styled: StyledText, levels: Uint8Array | undefined, warnings: Warnings): Run[] {
  const [{ style: first }] = styled.spans;
  if (!levels && styled.text && styled.spans.length === 1 && first.stack.startsWithAscii)
    return [
      {
        start: 0,
        end: styled.text.length,
        level: 0,
        script: 0,
        typeface: first.stack.primary,
        style: first,
        lang: first.lang,
      },
    ];
  const runs: Run[] = [];
  const missing = new Set<string>();
  const guess = levels && guessLanguage(styled);
  const { text } = styled;
  const add = (cluster: string, start: number): void => {
    const style = styled.styleAt(start);
    const { stack, lang, objectWidth } = style;
    const found = objectWidth === undefined ? stack.faceFor(cluster, lang ?? guess?.(cluster)) : stack.primary;
    if (!found) missing.add(cluster);
    const [typeface, level, last] = [found ?? stack.primary, levels?.[start] ?? 0, runs.at(-1)];
    const script = levels ? scriptOf(cluster) : 0;
    const isOneScript = last && (script < 0 || last.script < 0 || last.script === script);
    if (
      isOneScript &&
      last.typeface === typeface &&
      last.level === level &&
      last.lang === lang &&
      areShapedAlike(last.style, style)
    ) {
      last.end = start + cluster.length;
      last.script = Math.max(last.script, script);
    } else runs.push({ start, end: start + cluster.length, level, script, typeface, style, lang });
  };
  if (levels) for (const { 0: cluster, index } of text.matchAll(CLUSTER)) add(cluster, index);
  else for (let i = 0; i < text.length; i++) add(text[i], i);
  if (missing.size) {
    const name = (cluster: string): string =>
      `U+${cluster.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')} ${quote(cluster)}`;
    const more = missing.size > 5 ? ` and ${missing.size - 5} more` : '';
    warnings.add(
      'missing_glyph',
      `No font has ${[...missing].slice(0, 5).map(name).join(', ')}${more}. Add one with RASTERD_FONT_DIR, or with fonts if the body is JSON.`,
    );
  }
  return runs;
}

/** Rule L2 of the bidirectional algorithm: from the deepest level up, reverse each stretch that is at least as deep. */
export function inVisualOrder<T extends { level: number }>(runs: T[]): T[] {
  for (let level = runs.reduce((most, run) => Math.max(most, run.level), 0); level > 0; level--) {
    for (let start = 0; start < runs.length; start++) {
      let end = start;
      while (end < runs.length && runs[end].level >= level) end++;
      for (let low = start, high = end - 1; low < high; low++, high--)
        [runs[low], runs[high]] = [runs[high], runs[low]];
      start = end;
    }
  }
  return runs;
}

export class Paragraph<Style extends SpanStyle = SpanStyle> {
  readonly text: string;
  readonly isRightToLeft: boolean;
  private readonly runs: Run[];
  private whole: Glyph[] | undefined;

  constructor(
    readonly styled: StyledText<Style>,
    direction: 'ltr' | 'rtl' | undefined,
    warnings: Warnings,
  ) {
    this.text = styled.text;
    const bidi = direction !== 'rtl' && PLAIN_ASCII.test(this.text) ? undefined : levelsOf(this.text, direction);
    this.isRightToLeft = direction ? direction === 'rtl' : bidi?.paragraphs[0]?.level === 1;
    this.runs = itemise(styled, bidi?.levels, warnings);
  }

  /** The glyphs of one line, from left to right, in ems of the text as a whole. They must not be changed. */
  shape(start = 0, end = this.text.length): Glyph[] {
    const isWhole = start === 0 && end === this.text.length;
    if (isWhole && this.whole) return this.whole;
    const runs = this.runs.filter((run) => run.start < end && run.end > start);
    const shapeRun = (run: Run): Glyph[] => this.shapeRun(run, Math.max(start, run.start), Math.min(end, run.end));
    // V8's flatMap takes longer than HarfBuzz does.
    const glyphs = runs.length === 1 ? shapeRun(runs[0]) : inVisualOrder(runs).flatMap(shapeRun);
    if (isWhole) this.whole = glyphs;
    return glyphs;
  }

  /** In the order of the text, each with its glyphs from left to right. They are the caller's own. */
  shapedRuns(): { start: number; end: number; level: number; glyphs: Glyph[] }[] {
    return this.runs.map((run) => ({
      start: run.start,
      end: run.end,
      level: run.level,
      glyphs: this.shapeRun(run, run.start, run.end),
    }));
  }

  private shapeRun({ typeface, level, style, lang }: Run, start: number, end: number): Glyph[] {
    const { size, letterSpacing, wordSpacing, objectWidth } = style;
    if (objectWidth !== undefined)
      return [{ typeface, id: 0, cluster: start, text: '', advance: objectWidth, dx: 0, dy: 0 }];
    const features = letterSpacing ? [...NO_LIGATURES, ...(style.features ?? [])] : style.features;
    const glyphs = typeface.shape(this.text, start, end, { isRightToLeft: level % 2 === 1, lang, features });
    if (size === 1 && !letterSpacing && !wordSpacing) return glyphs;
    const spacing = JOINED.test(this.text.slice(start, start + 2)) ? 0 : letterSpacing;
    for (const [i, glyph] of glyphs.entries()) {
      glyph.spacing = glyphs[i + 1]?.cluster === glyph.cluster ? 0 : spacing;
      const gap = glyph.spacing + (glyph.text === ' ' || glyph.text === '\u00a0' ? wordSpacing : 0);
      glyph.advance = glyph.advance * size + gap;
      glyph.dx *= size;
      glyph.dy *= size;
    }
    return glyphs;
  }
}
