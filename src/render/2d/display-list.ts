// What every 2D input resolves to: no defaults, references or strings are left, and transforms lead to device pixels.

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
import type { Homography } from '../../geometry/2d/homography.js';
import type { Path } from '../../geometry/2d/path.js';
import { PLAIN_STROKE, type StrokeStyle, strokeReach } from '../../geometry/2d/stroke.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { GlyphRun } from '../../text/glyph-run.js';
import { Blend, type Edge } from '../kernels/constants.js';
import type { FilterOf } from './filters/filter.js';
import { filteredBounds } from './filters/reach.js';

/** Colours are mixed with straight alpha, as in SVG and PDF. */
export interface GradientStop {
  offset: number;
  color: Rgba;
}

interface Gradient {
  stops: GradientStop[];
  spread: Edge;
  paintFromDevice: Homography;
}

/** Each paint but a colour has a space of its own. */
export type Paint =
  | { kind: 'color'; color: Rgba }
  /** From x = 0 to x = 1. */
  | (Gradient & { kind: 'linear' })
  /** From the circle at the focus to the unit circle. If the first is not inside the second, they make a cone. */
  | (Gradient & { kind: 'radial'; focus: Point; focalRadius: number })
  /** About the origin, between two angles that are given in turns from +x towards +y. */
  | (Gradient & { kind: 'conic'; start: number; end: number })
  /** In the pixels of the image, from the corner of `source`. */
  | { kind: 'image'; image: EncodedImage; source: Box; edge: Edge; isSmooth: boolean; paintFromDevice: Homography }
  | { kind: 'tile'; tile: Tile; isSmooth: boolean; paintFromDevice: Homography }
  | { kind: 'corners'; points: readonly Point[]; colors: Rgba[]; paintFromDevice: Homography };

/** Items that are drawn once, into pixels of their own, and repeated. Paints share a tile by identity. */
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
  /** What the line stands for in a technical drawing, by which a plotter picks its pen. */
  role?: string;
  /** Set if the path is the outline of text, which a document then keeps for search. */
  text?: { run: GlyphRun; deviceFromEm: Affine };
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
  /** What casts it is not itself drawn. */
  isAlone?: boolean;
}

/** A part of a document's logical structure, such as a heading or a cell, by PDF's names for them. */
export interface Structure {
  role: string;
  parent: Structure | undefined;
  /** Its place in the order of reading. */
  order: number;
  alt?: string;
  lang?: string;
  /** For a cell, the rows and columns that it spans. */
  spans?: [number, number];
}

export type Filter = FilterOf<Item[]>;

/** Its effects act in this order: filter, clip, mask, shadow, and last opacity with blend. */
export interface Group {
  kind: 'group';
  items: Item[];
  opacity: number;
  blend: Blend;
  filter?: Filter;
  /** The alpha of these items is the clip. */
  clip?: Item[];
  /** The brightness or the alpha of these items multiplies the alpha of the group as a whole. */
  mask?: { items: Item[]; isLuminance: boolean };
  shadow?: Shadow;
  /** Blend modes inside it see nothing that lies outside it. */
  isIsolated?: boolean;
  /** Where a click on it leads, as it was given. The writers decide which links are safe. */
  link?: string;
  /** The part of the document that it is content of, and its own place in the order of reading. */
  structure?: { parent: Structure; order: number };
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

/** Every list of items that a group holds. */
export function partsOf({ items, clip, mask, filter }: Group): Item[][] {
  const images = filter?.primitives.flatMap((primitive) => (primitive.kind === 'image' ? [primitive.items] : []));
  return [items, clip ?? [], mask?.items ?? [], ...(images ?? [])];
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
    const { filter, clip, mask, shadow } = item;
    const content = boundsOfAll(item.items);
    const own = [clip, mask?.items].reduce(
      (box, cut) => (cut ? intersection(box, boundsOfAll(cut)) : box),
      filter ? filteredBounds(filter, content) : content,
    );
    item.bounds = shadow ? union(own, inflate(shift(own, shadow.dx, shadow.dy), blurReach(shadow))) : own;
  }
  return item.bounds;
}

/** A lone fill or stroke can take its element's opacity itself, and so needs no layer. */
export function absorbOpacity(items: Item[], opacity: number): boolean {
  const [shape] = items;
  if (items.length !== 1 || shape.kind === 'group' || shape.kind === 'seedFill') return false;
  if (shape.kind === 'lettering') {
    shape.fill = { paint: shape.fill.paint, opacity: shape.fill.opacity * opacity };
    return true;
  }
  if (shape.fill && shape.stroke) return false;
  const key = shape.fill ? 'fill' : 'stroke';
  const ink = shape[key];
  shape[key] = ink && { paint: ink.paint, opacity: ink.opacity * opacity };
  return true;
}

/** So can it take the blend mode, if that is all that a group adds to it. */
export function blendedAlone({ items, filter, clip, mask, shadow, opacity, blend }: Group): Shape | undefined {
  const [shape] = items;
  if (items.length !== 1 || filter || clip || mask || shadow || opacity < 1 || shape.kind !== 'shape') return undefined;
  return shape.blend === Blend.Normal && shape.antialias && !(shape.fill && shape.stroke)
    ? { ...shape, blend }
    : undefined;
}
