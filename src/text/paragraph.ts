// Cuts a paragraph into runs of one direction, script and face, and shapes any line of it.
import { createRequire } from 'node:module';
import { quote } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import type { FontStack } from './font-book.js';
import type { Glyph, Typeface } from './typeface.js';

interface Run {
  start: number;
  end: number;
  /** Odd levels run right to left. */
  level: number;
  script: number;
  typeface: Typeface;
}

interface Bidi {
  getEmbeddingLevels(text: string, direction?: 'ltr' | 'rtl'): { levels: Uint8Array };
}

const SCRIPTS =
  'Latn Grek Cyrl Arab Hebr Hani Hira Kana Hang Thai Laoo Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Tibt Mymr Khmr Mong Syrc Thaa Nkoo Ethi Armn Geor'
    .split(' ')
    .map((code) => new RegExp(`^\\p{Script=${code}}`, 'u'));
const PLAIN_ASCII = /^[ -~]*$/;
/** A character with its marks, selectors and joined emoji. Intl.Segmenter takes quadratic time on long text. */
const CLUSTER = /\p{RI}\p{RI}|.(?:[\p{M}\p{Emoji_Modifier}\u200c]|\u200d\p{Extended_Pictographic}?)*/gsu;

let bidi: Bidi | undefined;

function levelsOf(text: string, direction: 'ltr' | 'rtl' | undefined): Uint8Array {
  bidi ??= createRequire(import.meta.url)('bidi-js')() as Bidi;
  // The library looks at UTF-16 units, and would take the halves of an emoji for left-to-right letters.
  return bidi.getEmbeddingLevels(text.replace(/(?=[\u{10000}-\u{10ffff}])\p{So}/gu, '!!'), direction).levels;
}

function itemise(text: string, stack: FontStack, direction: 'ltr' | 'rtl' | undefined, warnings: Warnings): Run[] {
  const { primary } = stack;
  if (direction !== 'rtl' && PLAIN_ASCII.test(text) && [...text].every((letter) => stack.faceFor(letter) === primary)) {
    return [{ start: 0, end: text.length, level: 0, script: 0, typeface: primary }];
  }
  const levels = levelsOf(text, direction);
  const runs: Run[] = [];
  const missing = new Set<string>();
  for (const { 0: cluster, index: start } of text.matchAll(CLUSTER)) {
    const found = stack.faceFor(cluster);
    if (!found) missing.add(cluster);
    const run = {
      start,
      end: start + cluster.length,
      level: levels[start],
      script: SCRIPTS.findIndex((s) => s.test(cluster)),
      typeface: found ?? primary,
    };
    const last = runs.at(-1);
    if (
      last?.typeface === run.typeface &&
      last.level === run.level &&
      (run.script < 0 || last.script < 0 || last.script === run.script)
    ) {
      last.end = run.end;
      last.script = Math.max(last.script, run.script);
    } else runs.push(run);
  }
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
function inVisualOrder(runs: Run[]): Run[] {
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

export class Paragraph {
  private readonly runs: Run[];

  /** `spacing` is in ems. */
  constructor(
    readonly text: string,
    stack: FontStack,
    direction: 'ltr' | 'rtl' | undefined,
    private readonly spacing: number,
    warnings: Warnings,
  ) {
    this.runs = itemise(text, stack, direction, warnings);
  }

  /** The glyphs of one line, from left to right. */
  shape(start = 0, end = this.text.length): Glyph[] {
    const runs = inVisualOrder(this.runs.filter((run) => run.start < end && run.end > start));
    return runs.flatMap(({ typeface, level, ...run }) => {
      const glyphs = typeface.shape(
        this.text,
        Math.max(start, run.start),
        Math.min(end, run.end),
        level % 2 === 1,
        !this.spacing,
      );
      // Spacing would tear joined letters apart.
      if (!this.spacing || /\p{Script=Arabic}/u.test(this.text[run.start])) return glyphs;
      for (const [i, glyph] of glyphs.entries())
        if (glyphs[i + 1]?.cluster !== glyph.cluster) glyph.advance += this.spacing;
      return glyphs;
    });
  }
}
