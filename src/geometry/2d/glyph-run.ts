import { type Affine, multiply, translation } from './affine.js';
import { type Box, NOWHERE, shift, union } from './box.js';
import { Path } from './path.js';

export interface Outline {
  path: Path;
  hull: Box;
}

/** Shared outlines at their places, in ems. */
export class GlyphRun {
  readonly glyphs: { outline: Outline; x: number; y: number }[] = [];
  hull: Box = NOWHERE;

  add(outline: Outline, x: number, y: number): void {
    if (!outline.path.verbs.length) return;
    this.glyphs.push({ outline, x, y });
    this.hull = union(this.hull, shift(outline.hull, x, y));
  }

  toPath(pathFromEm: Affine): Path {
    const path = new Path();
    for (const { outline, x, y } of this.glyphs) path.append(outline.path, multiply(pathFromEm, translation(x, y)));
    return path;
  }
}
