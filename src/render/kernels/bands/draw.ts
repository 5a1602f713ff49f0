// A draw is all that painting needs to know besides coverage: a paint, how it blends, and where it goes.
import type { Blend, Edge } from '../constants';
import { pack, scale, unpack } from '../lanes';
import type { Surface } from '../surface';

export enum PaintKind {
  Solid,
  Linear,
  Radial,
  Conic,
  Image,
  Corners,
  Layer,
}

@unmanaged
export class Draw {
  /** A solid colour with its alpha taken out: its red and blue, and its green and 255, as the words of every lane. */
  solidEven: v128;
  solidOdd: v128;
  color: u32;
  kind: PaintKind;
  target: Surface;
  /** Its alpha scales coverage. It spans the whole scissor box. */
  mask: Surface;
  mode: Blend;
  opacity: i32;
  /** Its place among the draws of its recording, from 1. */
  order: i32;
  /** Whether the paint hides all beneath it. */
  isOpaque: bool;
  // A solid colour needs nothing from here on.
  /** A gradient's table; a Surface; or corners as x and y floats and a colour, 12 bytes each. */
  data: usize;
  cornerCount: i32;
  edge: Edge;
  isSmooth: bool;
  /** A radial gradient's focus and focal radius, or a conic one's start and span. */
  first: f32;
  second: f32;
  third: f32;
  /** The projective map from device space to the paint's own. */
  uPerX: f64;
  uPerY: f64;
  u: f64;
  vPerX: f64;
  vPerY: f64;
  v: f64;
  wPerX: f64;
  wPerY: f64;
  w: f64;
}

/** Where coverage may be recorded, in whole pixels of the device. */
@unmanaged
class Scissor {
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;
}
export const scissor = changetype<Scissor>(memory.data(offsetof<Scissor>(), 16));

/** The draw that the host is setting up. */
export const next = changetype<Draw>(memory.data(offsetof<Draw>(), 16));

/** Where copies of the next draw and of its gradient's table were recorded; 0 if they have changed since. */
@unmanaged
class Copies {
  draw: Draw;
  table: usize;
}
export const copies = changetype<Copies>(memory.data(offsetof<Copies>(), 16));

// @inline
export function changeDraw(): Draw {
  copies.draw = changetype<Draw>(0);
  return next;
}

export function setTarget(surface: usize, mask: usize, left: i32, top: i32, right: i32, bottom: i32): void {
  changeDraw().target = changetype<Surface>(surface);
  next.mask = changetype<Surface>(mask);
  scissor.left = left;
  scissor.top = top;
  scissor.right = right;
  scissor.bottom = bottom;
}

export function setBlend(mode: Blend, opacity: i32): void {
  changeDraw().mode = mode;
  next.opacity = opacity;
}

/** Row by row. */
export function setPaintMatrix(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64, g: f64, h: f64, i: f64): void {
  changeDraw().uPerX = a;
  next.uPerY = b;
  next.u = c;
  next.vPerX = d;
  next.vPerY = e;
  next.v = f;
  next.wPerX = g;
  next.wPerY = h;
  next.w = i;
}

// @inline
function use(kind: PaintKind, data: usize, isOpaque: bool): void {
  changeDraw().kind = kind;
  next.data = data;
  next.isOpaque = isOpaque;
}

export function useSolid(color: u32): void {
  use(PaintKind.Solid, 0, color >>> 24 === 255);
  next.color = color;
  const straight = i32x4.splat(pack(scale(unpack(color), 255 / f32(max(1, color >>> 24)))) | 0xff000000);
  next.solidEven = v128.and(straight, i16x8.splat(255));
  next.solidOdd = i16x8.shr_u(straight, 8);
}

function useGradient(kind: PaintKind, table: usize, spread: Edge, isOpaque: bool, a: f32, b: f32, c: f32): void {
  use(kind, table, isOpaque);
  next.edge = spread;
  next.first = a;
  next.second = b;
  next.third = c;
}

/** The display list describes the space of each gradient. */
export function useLinearGradient(table: usize, spread: Edge, isOpaque: bool): void {
  useGradient(PaintKind.Linear, table, spread, isOpaque, 0, 0, 0);
}

export function useRadialGradient(table: usize, spread: Edge, isOpaque: bool, x: f32, y: f32, radius: f32): void {
  useGradient(PaintKind.Radial, table, spread, isOpaque && Mathf.sqrt(x * x + y * y) + radius < 0.99, x, y, radius);
}

export function useConicGradient(table: usize, spread: Edge, isOpaque: bool, start: f32, end: f32): void {
  useGradient(PaintKind.Conic, table, spread, isOpaque, start, end - start, 0);
}

/** Paint space is the surface's pixels, which must last until the draw has been played. So must corners. */
export function useImage(surface: usize, beyond: Edge, isSmooth: bool): void {
  use(PaintKind.Image, surface, false);
  next.edge = beyond;
  next.isSmooth = isSmooth;
}

export function useCorners(corners: usize, count: i32): void {
  use(PaintKind.Corners, corners, false);
  next.cornerCount = count;
}

/** The surface lies in device space, and is copied pixel for pixel. */
export function useLayer(surface: usize): void {
  use(PaintKind.Layer, surface, false);
}
