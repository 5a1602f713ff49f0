import { type Affine, multiply, translation } from '../geometry/2d/affine.js';
import { type Box, NOWHERE, shift, union } from '../geometry/2d/box.js';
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

/** Shared outlines at their places, in ems. */
export class GlyphRun {
  /** From left to right, spaces too. */
  readonly all: PlacedGlyph[] = [];
  /** Those that have a path. */
  readonly glyphs: PlacedGlyph[] = [];
  hull: Box = NOWHERE;
  /** What it says, in the order of reading. */
  text = '';

  add(outline: Outline, x: number, y: number, text = ''): void {
    const placed = { outline, x, y, text };
    this.all.push(placed);
    if (!outline.path.verbs.length) return;
    this.glyphs.push(placed);
    this.hull = union(this.hull, shift(outline.hull, x, y));
  }

  toPath(pathFromEm: Affine): Path {
    const path = new Path();
    for (const { outline, x, y } of this.glyphs) path.append(outline.path, multiply(pathFromEm, translation(x, y)));
    return path;
  }
}
