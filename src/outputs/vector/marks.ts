// The part of a display list that both SVG and PDF can say. Lengths are device pixels.

import type { Rgba } from '../../base/color.js';
import type { Affine, Point } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Path } from '../../geometry/2d/path.js';
import type { StrokeStyle } from '../../geometry/2d/stroke.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { StoredJpeg } from '../../images/jpeg.js';
import type { Filter, GradientStop, Group } from '../../render/2d/display-list.js';
import { Blend, type Edge } from '../../render/kernels/constants.js';
import type { GlyphRun } from '../../text/glyph-run.js';

/** It runs from one circle to another. A linear one runs from x = 0 to x = 1. */
export interface Gradient {
  kind: 'linear' | 'radial';
  stops: GradientStop[];
  spread: Edge;
  focus: Point;
  focalRadius: number;
  deviceFromPaint: Affine;
}

export interface Pattern {
  kind: 'pattern';
  cell: { width: number; height: number; marks: Mark[] };
  deviceFromPaint: Affine;
}

export interface Brush {
  /** A colour here is opaque. */
  paint: { kind: 'color'; color: Rgba } | Gradient | Pattern;
  opacity: number;
}

export interface PathMark {
  kind: 'path';
  /** Of lines and cubics. */
  path: Path;
  deviceFromPath: Affine;
  fill?: Brush;
  isEvenOdd: boolean;
  stroke?: Brush;
  strokeStyle: StrokeStyle;
  antialias: boolean;
  role?: string;
}

/** With no fill it is unseen, and only there to be searched and copied. */
export interface TextMark {
  kind: 'text';
  run: GlyphRun;
  deviceFromEm: Affine;
  fill?: Brush;
}

/** With a `tint`, it is of that one colour, and its greys are its alpha. */
export type ImageFile = NonNullable<EncodedImage['file']> & { width: number; height: number; tint?: Rgba } & Partial<
    Pick<StoredJpeg, 'profile' | 'isInverted'>
  >;

export interface ImageMark {
  kind: 'image';
  file: ImageFile;
  deviceFromImage: Affine;
  isSmooth: boolean;
}

/** Its effects act in the order of a display list's group. */
export interface GroupMark {
  kind: 'group';
  marks: Mark[];
  /** It holds all that is painted. */
  box: Box;
  opacity: number;
  blend: Blend;
  isIsolated?: boolean;
  filter?: Filter & { region: Box };
  clip?: PathMark;
  mask?: { marks: Mark[]; isLuminance: boolean };
  link?: string;
  structure?: Group['structure'];
}

export type Mark = PathMark | TextMark | ImageMark | GroupMark;

export interface Page {
  /** In the request's pixels. */
  width: number;
  height: number;
  scale: number;
  background: Rgba;
  marks: Mark[];
}

export const groupOf = (marks: Mark[], box: Box, effects: Partial<GroupMark>): GroupMark => ({
  kind: 'group',
  marks,
  box,
  opacity: 1,
  blend: Blend.Normal,
  ...effects,
});

/** Those in groups, masks and patterns too. */
export function* allMarks(marks: Mark[], cells = new Set<Pattern['cell']>()): Iterable<Mark> {
  for (const mark of marks) {
    yield mark;
    if (mark.kind === 'group') yield* allMarks([...mark.marks, ...(mark.mask?.marks ?? [])], cells);
    else if (mark.kind !== 'image')
      for (const paint of [mark.fill?.paint, mark.kind === 'path' ? mark.stroke?.paint : undefined])
        if (paint?.kind === 'pattern' && !cells.has(paint.cell))
          yield* allMarks(paint.cell.marks, cells.add(paint.cell));
  }
}
