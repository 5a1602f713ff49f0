// Paints: each turns a span of device pixels into premultiplied colours. One paint is current at a time.
import type { Edge } from '../constants';
import { add, all, div, pack, saturate, scale, unpack } from '../lanes';
import { clearPixels, type Surface } from '../surface';
import { setGradient, shadeConic, shadeLinear, shadeRadial } from './gradient';
import { setImage, shadeImage } from './image';

enum Kind {
  Solid,
  Linear,
  Radial,
  Conic,
  Image,
  Corners,
  Layer,
}

@unmanaged
class Paint {
  kind: Kind;
  /** A layer's Surface, or corners as x and y floats and a colour, 12 bytes each. */
  data: usize;
  cornerCount: i32;
  isSolid: bool;
  /** Whether it is a gradient that hides all beneath it. */
  isOpaqueGradient: bool;
  solidColor: u32;
  /** The same colour with its alpha taken out: its red and blue, and its green and 255, as the words of every lane. */
  solidEven: v128;
  solidOdd: v128;
}
export const paint = changetype<Paint>(memory.data(offsetof<Paint>(), 16));

/** Nine doubles, row by row: the projective map from device space to the paint's own. */
const matrix = memory.data(72, 16);

export function paintMatrix(): usize {
  return matrix;
}

function use(newKind: Kind, newData: usize): void {
  paint.kind = newKind;
  paint.isSolid = newKind === Kind.Solid;
  paint.isOpaqueGradient = false;
  paint.data = newData;
}

export function useSolid(color: u32): void {
  use(Kind.Solid, 0);
  paint.solidColor = color;
  const straight = i32x4.splat(pack(scale(unpack(color), 255 / f32(max(1, color >>> 24)))) | 0xff000000);
  paint.solidEven = v128.and(straight, i16x8.splat(255));
  paint.solidOdd = i16x8.shr_u(straight, 8);
}

/** The display list describes the space of each gradient. */
export function useLinearGradient(table: usize, spread: Edge, isOpaque: bool): void {
  use(Kind.Linear, 0);
  setGradient(table, spread, 0, 0, 0);
  paint.isOpaqueGradient = isOpaque;
}

export function useRadialGradient(table: usize, spread: Edge, isOpaque: bool, x: f32, y: f32, radius: f32): void {
  use(Kind.Radial, 0);
  setGradient(table, spread, x, y, radius);
  paint.isOpaqueGradient = isOpaque && Mathf.sqrt(x * x + y * y) + radius < 0.99;
}

export function useConicGradient(table: usize, spread: Edge, isOpaque: bool, start: f32, end: f32): void {
  use(Kind.Conic, 0);
  setGradient(table, spread, start, end - start, 0);
  paint.isOpaqueGradient = isOpaque;
}

/** Paint space is the surface's pixels. */
export function useImage(surface: usize, beyond: Edge, smooth: bool): void {
  use(Kind.Image, 0);
  setImage(surface, beyond, smooth);
}

export function useCorners(corners: usize, count: i32): void {
  use(Kind.Corners, corners);
  paint.cornerCount = count;
}

/** The surface lies in device space, and is copied pixel for pixel. */
export function useLayer(surface: usize): void {
  use(Kind.Layer, surface);
}

// @inline
function entry(index: usize): f64 {
  return load<f64>(matrix + (index << 3));
}

/** Mean value coordinates: barycentric in a triangle, and smooth in any other polygon. */
function cornersAt(u: f32, v: f32): u32 {
  let sum = all(0);
  let total: f32 = 0;
  let from = paint.data + (paint.cornerCount - 1) * 12;
  for (let to = paint.data; to < paint.data + paint.cornerCount * 12; from = to, to += 12) {
    const ax = load<f32>(from) - u;
    const ay = load<f32>(from, 4) - v;
    const bx = load<f32>(to) - u;
    const by = load<f32>(to, 4) - v;
    const a = Mathf.sqrt(ax * ax + ay * ay);
    const b = Mathf.sqrt(bx * bx + by * by);
    const alongEdge = add(scale(unpack(load<u32>(from, 8)), b), scale(unpack(load<u32>(to, 8)), a));
    const onePlusCosine = a * b + ax * bx + ay * by;
    if (onePlusCosine <= a * b * 1e-6) return pack(div(alongEdge, all(a + b)));
    const weight = (ax * by - ay * bx) / onePlusCosine / (a * b);
    sum = add(sum, scale(alongEdge, weight));
    total += weight * (a + b);
  }
  const color = saturate(div(sum, all(total * 255)));
  return pack(scale(f32x4.pmin(color, v128.shuffle<f32>(color, color, 3, 3, 3, 3)), 255));
}

/** Returns where the span's colours are: `row`, or the layer that already holds them. */
export function shadeSpan(x: i32, y: i32, count: i32, row: usize): usize {
  if (paint.kind === Kind.Layer) return changetype<Surface>(paint.data).at(x, y);
  if (paint.kind === Kind.Solid) {
    clearPixels(row, count, paint.solidColor);
    return row;
  }
  const rowU = entry(1) * (y + 0.5) + entry(2);
  const rowV = entry(4) * (y + 0.5) + entry(5);
  const rowW = entry(7) * (y + 0.5) + entry(8);
  if (paint.kind <= Kind.Conic) {
    const u = entry(0) * (x + 0.5) + rowU;
    const v = f32(entry(3) * (x + 0.5) + rowV);
    if (paint.kind === Kind.Linear) shadeLinear(u, entry(0), count, row);
    else if (paint.kind === Kind.Radial) shadeRadial(f32(u), v, f32(entry(0)), f32(entry(3)), count, row);
    else shadeConic(f32(u), v, f32(entry(0)), f32(entry(3)), count, row);
    return row;
  }
  // In perspective, each pixel has a footprint of its own.
  const run = paint.kind === Kind.Image && entry(6) === 0 ? count : 1;
  for (let i = 0; i < count; i += run) {
    const centre = x + i + 0.5;
    const w = entry(6) * centre + rowW;
    const u = (entry(0) * centre + rowU) / w;
    const v = (entry(3) * centre + rowV) / w;
    if (paint.kind === Kind.Corners) store<u32>(row + (i << 2), cornersAt(f32(u), f32(v)));
    else {
      const uPerX = (entry(0) - u * entry(6)) / w;
      const vPerX = (entry(3) - v * entry(6)) / w;
      shadeImage(u, v, uPerX, vPerX, (entry(1) - u * entry(7)) / w, (entry(4) - v * entry(7)) / w, run, row + (i << 2));
    }
  }
  return row;
}
