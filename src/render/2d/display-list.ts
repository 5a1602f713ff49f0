// What every 2D input resolves to: no defaults, references or strings are left, and transforms lead to device pixels.

import type { Bitmap } from '../../base/bitmap.js';
import type { Rgba } from '../../base/color.js';
import { type Affine, maxStretch, type Point } from '../../geometry/2d/affine.js';
import {
  type Box,
  EVERYWHERE,
  inflate,
  intersection,
  NOWHERE,
  shift,
  transformBox,
  union,
} from '../../geometry/2d/box.js';
import type { GlyphRun } from '../../geometry/2d/glyph-run.js';
import type { Homography } from '../../geometry/2d/homography.js';
import type { Path } from '../../geometry/2d/path.js';
import { PLAIN_STROKE, type StrokeStyle, strokeReach } from '../../geometry/2d/stroke.js';
import { Blend, type Edge } from '../kernels/constants.js';

export interface GradientStop {
  offset: number;
  color: Rgba;
}

/** Each paint but a colour has a space of its own, which the kernel's `paint.ts` describes. */
export type Paint =
  | { kind: 'color'; color: Rgba }
  | { kind: 'linear'; stops: GradientStop[]; spread: Edge; paintFromDevice: Homography }
  | { kind: 'radial'; stops: GradientStop[]; spread: Edge; focus: Point; paintFromDevice: Homography }
  | { kind: 'image'; image: Bitmap; source: Box; edge: Edge; isSmooth: boolean; paintFromDevice: Homography }
  | { kind: 'tile'; tile: Tile; isSmooth: boolean; paintFromDevice: Homography }
  | { kind: 'corners'; points: readonly Point[]; colors: Rgba[]; paintFromDevice: Homography };

/** Items that are drawn once, into pixels of their own, and repeated. */
export interface Tile {
  width: number;
  height: number;
  items: Item[];
}

export interface Ink {
  paint: Paint;
  opacity: number;
}

export interface Shape {
  kind: 'shape';
  path: Path;
  deviceFromPath: Affine;
  fill: Ink | undefined;
  isEvenOdd: boolean;
  stroke: Ink | undefined;
  strokeStyle: StrokeStyle;
  antialias: boolean;
  blend: Blend;
  /** Set if the path is this upright ellipse, whose one-pixel outline has a method of its own. */
  ellipse: { cx: number; cy: number; rx: number; ry: number; isCircle: boolean } | undefined;
}

/** Antialiased text with a fill and no stroke, whose glyphs can be reused. */
export interface Lettering {
  kind: 'lettering';
  run: GlyphRun;
  deviceFromEm: Affine;
  fill: Ink;
  blend: Blend;
}

export interface SeedFill {
  kind: 'seedFill';
  x: number;
  y: number;
  /** The colour that stops a boundary fill. Without it, the fill spreads over the seed's own colour. */
  boundary: Rgba | undefined;
  /** How far, from 0 to 255, a channel may differ and still match. */
  tolerance: number;
  connectivity: 4 | 8;
  fill: Ink;
  blend: Blend;
}

/** In device pixels. */
export interface Shadow {
  dx: number;
  dy: number;
  sigma: number;
  color: Rgba;
}

export interface Group {
  kind: 'group';
  items: Item[];
  opacity: number;
  blend: Blend;
  /** The alpha of these items is the clip. */
  clip?: Item[];
  shadow?: Shadow;
  /** Cached by `boundsOf`. */
  bounds?: Box;
}

export type Item = Shape | Lettering | SeedFill | Group;

/** In the order of painting. A long list comes in batches, so that it need never be held whole. */
export type DisplayList = AsyncIterable<readonly Item[]>;

export function filledShape(path: Path, deviceFromPath: Affine, paint: Paint): Shape {
  const fill = { paint, opacity: 1 };
  return {
    kind: 'shape',
    path,
    deviceFromPath,
    fill,
    isEvenOdd: false,
    stroke: undefined,
    strokeStyle: PLAIN_STROKE,
    antialias: true,
    blend: Blend.Normal,
    ellipse: undefined,
  };
}

export function plainGroup(items: Item[], clip?: Item[]): Group {
  return { kind: 'group', items, opacity: 1, blend: Blend.Normal, clip };
}

export const blurReach = (shadow: Shadow): number => Math.ceil(shadow.sigma * 3) + 1;

export function boundsOfAll(items: readonly Item[]): Box {
  return items.reduce((box, item) => union(box, boundsOf(item)), NOWHERE);
}

/** A box in device space that holds all that an item paints. */
export function boundsOf(item: Item): Box {
  if (item.kind === 'seedFill') return EVERYWHERE;
  if (item.kind === 'lettering') return inflate(transformBox(item.deviceFromEm, item.run.hull), 1);
  if (item.kind === 'shape') {
    const reach = item.stroke ? strokeReach(item.strokeStyle) * maxStretch(item.deviceFromPath) : 0;
    return inflate(transformBox(item.deviceFromPath, item.path.hull()), reach + 1);
  }
  if (!item.bounds) {
    const { clip, shadow } = item;
    const own = intersection(boundsOfAll(item.items), clip ? boundsOfAll(clip) : EVERYWHERE);
    item.bounds = shadow ? union(own, inflate(shift(own, shadow.dx, shadow.dy), blurReach(shadow))) : own;
  }
  return item.bounds;
}
