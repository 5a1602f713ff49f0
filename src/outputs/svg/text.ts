// Text as outlines, which need no font, and again as unseen characters for search and screen readers.
import { type Affine, multiply, scaling } from '../../geometry/2d/affine.js';
import type { Path, Verb } from '../../geometry/2d/path.js';
import type { GlyphRun, Outline } from '../../text/glyph-run.js';
import { advanceOf, linesOf } from '../vector/lines.js';
import { decimal, matrixText, pathText } from '../vector/numbers.js';
import type { Definitions } from './definitions.js';
import { escaped } from './markup.js';

/** That of most TrueType fonts, whose points are then whole numbers. */
const UNITS = 2048;
/** Browsers lay very small type out badly, whatever its transform. */
const FONT_SIZE = 100;

export const pathData = (path: Path, matrix: Affine, places: number): string =>
  pathText(path, matrix, places, (verb: Verb, numbers) => 'MLQCAZ'[verb] + numbers);

export class Glyphs {
  private readonly ids = new Map<Outline, string>();

  constructor(private readonly definitions: Definitions) {}

  /** `fill` is the attributes of a colour. */
  outlinesOf({ glyphs }: GlyphRun, pageFromEm: Affine, fill: string): string {
    const uses = glyphs.map(({ outline, x, y }) => {
      const id =
        this.ids.get(outline) ?? this.definitions.add('path', `d="${pathData(outline.path, scaling(UNITS), 1)}"/>`);
      this.ids.set(outline, id);
      const down = Math.round((y - glyphs[0].y) * UNITS);
      return `<use xlink:href="${id}" x="${decimal(x * UNITS, 0)}"${down ? ` y="${down}"` : ''}/>`;
    });
    const matrix = multiply(pageFromEm, [1 / UNITS, 0, 0, 1 / UNITS, 0, glyphs[0]?.y ?? 0]);
    return uses.length ? `<g transform="matrix(${matrixText(matrix)})" ${fill}>${uses.join('')}</g>\n` : '';
  }
}

export function hiddenText(run: GlyphRun, pageFromEm: Affine): string {
  const lines = linesOf(run);
  const given = run.text.split('\n');
  const words = given.length === lines.length ? given : [given.join(' ')];
  const transform = matrixText(multiply(pageFromEm, scaling(1 / FONT_SIZE)));
  const elements = words.map((text, i) => {
    if (!text.trim() || !lines[i]) return '';
    const [first, last] = [lines[i][0], lines[i][lines[i].length - 1]];
    const [x, y, length] = [first.x, first.y, Math.abs(last.x + advanceOf(last) - first.x)].map((ems) =>
      decimal(ems * FONT_SIZE, 0),
    );
    const fit = `textLength="${length}" lengthAdjust="spacingAndGlyphs"`;
    return `<text transform="matrix(${transform})" x="${x}" y="${y}" ${fit} font-size="${FONT_SIZE}" fill-opacity="0">${escaped(text)}</text>\n`;
  });
  return elements.join('');
}
