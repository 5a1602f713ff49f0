// Bends placed text along a path, a letter at a time.
import { type Affine, multiply, scaling, translation } from '../geometry/2d/affine.js';
import { Path } from '../geometry/2d/path.js';
import type { PathRuler } from '../geometry/2d/path-ruler.js';
import { GlyphRun, type PlacedGlyph } from './glyph-run.js';

const advanceOf = ({ outline: { glyph } }: PlacedGlyph): number => glyph?.font.advanceOf(glyph.id) ?? 0;

/** The run's x is the distance from `offset` along the path, in ems of `size`. Letters beyond the ends are left out. */
export function runsAlong(
  whole: GlyphRun,
  size: number,
  ruler: PathRuler,
  offset: number,
): { run: GlyphRun; userFromEm: Affine }[] {
  const letters: PlacedGlyph[][] = [];
  const bars = whole.all.filter(({ outline }) => !outline.glyph);
  for (const glyph of whole.all.filter(({ outline }) => outline.glyph)) {
    // A mark stays with its letter.
    if (advanceOf(glyph) || !letters.length) letters.push([]);
    letters[letters.length - 1].push(glyph);
  }
  return letters.flatMap((glyphs) => {
    const [first] = glyphs;
    const middle = first.x + advanceOf(first) / 2;
    const frame = ruler.frameAt(offset + middle * size);
    if (!frame) return [];
    const run = new GlyphRun();
    for (const { outline, x, y, text } of glyphs) run.add(outline, x, y, text);
    for (const { outline, y } of bars.filter((bar) => Math.abs(bar.y - first.y) < 0.5)) {
      const path = new Path().append(outline.path, scaling(advanceOf(first) / (outline.hull.right || 1), 1));
      run.add({ path, hull: path.hull() }, first.x, y);
    }
    run.text = glyphs.map(({ text }) => text).join('');
    return [{ run, userFromEm: multiply(frame, scaling(size), translation(-middle, 0)) }];
  });
}
