import { type Affine, multiply, translation } from '../geometry/2d/affine.js';
import { type Box, NOWHERE, overlaps, roundOut, shift, transformBox, union } from '../geometry/2d/box.js';
import { Path } from '../geometry/2d/path.js';
import type { ColorLayer } from './color-glyph.js';

/** What a document needs to embed a font. */
export interface FontProgram {
  name: string;
  /** The whole file, and the place in it of this face. */
  file: { bytes(): Uint8Array; index: number };
  weight: number;
  ascent: number;
  descent: number;
  advanceOf(id: number): number;
}

export interface Outline {
  path: Path;
  hull: Box;
  /** A colour glyph is drawn as these, and has no path. */
  layers?: ColorLayer[];
  /** Unless it is a bar of an underline. `slant` is that of an italic that is made up. */
  glyph?: { font: FontProgram; id: number; slant: number };
}

export interface PlacedGlyph {
  outline: Outline;
  x: number;
  y: number;
  /** The characters that it stands for; none for the later glyphs of a cluster. */
  text: string;
}

/** Each glyph is tested against this many groups at most, and a group that is filled at once holds this many. */
const MOST_APART = 400;

/** Shared outlines at their places, in ems. */
export class GlyphRun {
  /** From left to right, spaces too. */
  readonly all: PlacedGlyph[] = [];
  /** Those that have a path. */
  readonly glyphs: PlacedGlyph[] = [];
  readonly hull: Box = { ...NOWHERE };
  /** What it says, in the order of reading. */
  text = '';

  add(outline: Outline, x: number, y: number, text = ''): void {
    const placed = { outline, x, y, text };
    this.all.push(placed);
    if (!outline.path.verbs.length) return;
    this.glyphs.push(placed);
    const { hull } = this;
    hull.left = Math.min(hull.left, outline.hull.left + x);
    hull.top = Math.min(hull.top, outline.hull.top + y);
    hull.right = Math.max(hull.right, outline.hull.right + x);
    hull.bottom = Math.max(hull.bottom, outline.hull.bottom + y);
  }

  /** The glyphs in groups, of which no near neighbours touch the same pixel. */
  apart(deviceFromEm: Affine): PlacedGlyph[][] {
    const done: PlacedGlyph[][] = [];
    const groups: { box: Box; glyphs: PlacedGlyph[] }[] = [];
    for (const glyph of this.glyphs) {
      let box = roundOut(transformBox(deviceFromEm, shift(glyph.outline.hull, glyph.x, glyph.y)));
      let glyphs = [glyph];
      for (let i = groups.length - 1; i >= 0; i--) {
        if (!overlaps(box, groups[i].box)) continue;
        box = union(box, groups[i].box);
        glyphs = groups[i].glyphs.concat(glyphs);
        groups.splice(i, 1);
        i = groups.length;
      }
      groups.push({ box, glyphs });
      if (glyphs.length > MOST_APART) done.push(...groups.splice(-1).map((group) => group.glyphs));
      if (groups.length > MOST_APART) done.push(...groups.splice(0, MOST_APART / 2).map((group) => group.glyphs));
    }
    return done.concat(groups.map(({ glyphs }) => glyphs));
  }

  toPath(pathFromEm: Affine): Path {
    const path = new Path();
    for (const { outline, x, y } of this.glyphs) path.append(outline.path, multiply(pathFromEm, translation(x, y)));
    return path;
  }
}
