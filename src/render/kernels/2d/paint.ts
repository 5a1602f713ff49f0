// Paints: each turns a span of device pixels into premultiplied colours. One paint is current at a time.
import { Edge } from '../constants';
import { wrapIndex } from '../edge';
import { add, all, div, mix, pack, saturate, scale, unpack } from '../lanes';
import { clearPixels, type Surface } from '../surface';
import { setGradient, shadeConic, shadeLinear, shadeRadial } from './gradient';

enum Kind {
  Solid,
  Linear,
  Radial,
  Conic,
  Image,
  Corners,
  Layer,
}

const MOST_TAPS = 16;

let kind = Kind.Solid;
let edge = Edge.Clamp;
/** An image's or layer's Surface, or corners as x and y floats and a colour, 12 bytes each. */
let data: usize = 0;
let cornerCount = 0;
let isSmooth = false;
/** Nine doubles, row by row: the projective map from device space to the paint's own. */
const matrix = memory.data(72, 16);

export let isSolid = true;
/** Whether it is a gradient that hides all beneath it. */
export let isOpaqueGradient = false;
export let solidColor: u32 = 0;

export function paintMatrix(): usize {
  return matrix;
}

function use(newKind: Kind, newData: usize, newEdge: Edge): void {
  kind = newKind;
  isSolid = newKind === Kind.Solid;
  isOpaqueGradient = false;
  data = newData;
  edge = newEdge;
}

export function useSolid(color: u32): void {
  use(Kind.Solid, 0, Edge.Clamp);
  solidColor = color;
}

/** The display list describes the space of each gradient. */
export function useLinearGradient(table: usize, spread: Edge, isOpaque: bool): void {
  use(Kind.Linear, 0, spread);
  setGradient(table, spread, 0, 0, 0);
  isOpaqueGradient = isOpaque;
}

export function useRadialGradient(table: usize, spread: Edge, isOpaque: bool, x: f32, y: f32, radius: f32): void {
  use(Kind.Radial, 0, spread);
  setGradient(table, spread, x, y, radius);
  isOpaqueGradient = isOpaque && Mathf.sqrt(x * x + y * y) + radius < 0.99;
}

export function useConicGradient(table: usize, spread: Edge, isOpaque: bool, start: f32, end: f32): void {
  use(Kind.Conic, 0, spread);
  setGradient(table, spread, start, end - start, 0);
  isOpaqueGradient = isOpaque;
}

/** Paint space is the surface's pixels. */
export function useImage(surface: usize, beyond: Edge, smooth: bool): void {
  use(Kind.Image, surface, beyond);
  isSmooth = smooth;
}

export function useCorners(corners: usize, count: i32): void {
  use(Kind.Corners, corners, Edge.Clamp);
  cornerCount = count;
}

/** The surface lies in device space, and is copied pixel for pixel. */
export function useLayer(surface: usize): void {
  use(Kind.Layer, surface, Edge.Clamp);
}

// @inline
function entry(index: usize): f64 {
  return load<f64>(matrix + (index << 3));
}

// @inline
function texel(x: i32, y: i32): v128 {
  const image = changetype<Surface>(data);
  return unpack(load<u32>(image.at(wrapIndex(x, image.width, edge), wrapIndex(y, image.height, edge))));
}

function bilinear(u: f64, v: f64): v128 {
  const left = Math.floor(u - 0.5);
  const top = Math.floor(v - 0.5);
  const across = all(f32(u - 0.5 - left));
  const x = i32(left);
  const y = i32(top);
  const upper = mix(texel(x, y), texel(x + 1, y), across);
  return mix(upper, mix(texel(x, y + 1), texel(x + 1, y + 1), across), all(f32(v - 0.5 - top)));
}

// @inline
function tapsAlong(du: f64, dv: f64): i32 {
  return min(max(i32(Math.sqrt(du * du + dv * dv) + 0.99), 1), MOST_TAPS);
}

/** Averages the pixel's whole footprint, so that a reduced image does not alias. */
function imageAt(u: f64, v: f64, w: f64): u32 {
  if (!isSmooth) return pack(texel(i32(Math.floor(u)), i32(Math.floor(v))));
  const uPerX = (entry(0) - u * entry(6)) / w;
  const vPerX = (entry(3) - v * entry(6)) / w;
  const uPerY = (entry(1) - u * entry(7)) / w;
  const vPerY = (entry(4) - v * entry(7)) / w;
  const columns = tapsAlong(uPerX, vPerX);
  const rows = tapsAlong(uPerY, vPerY);
  let sum = all(0);
  for (let row = 0; row < rows; row++) {
    const dy = (row + 0.5) / rows - 0.5;
    for (let column = 0; column < columns; column++) {
      const dx = (column + 0.5) / columns - 0.5;
      sum = add(sum, bilinear(u + dx * uPerX + dy * uPerY, v + dx * vPerX + dy * vPerY));
    }
  }
  return pack(scale(sum, 1 / f32(rows * columns)));
}

/** Mean value coordinates: barycentric in a triangle, and smooth in any other polygon. */
function cornersAt(u: f32, v: f32): u32 {
  let sum = all(0);
  let total: f32 = 0;
  let from = data + (cornerCount - 1) * 12;
  for (let to = data; to < data + cornerCount * 12; from = to, to += 12) {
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
  if (kind === Kind.Layer) return changetype<Surface>(data).at(x, y);
  if (kind === Kind.Solid) {
    clearPixels(row, count, solidColor);
    return row;
  }
  const rowU = entry(1) * (y + 0.5) + entry(2);
  const rowV = entry(4) * (y + 0.5) + entry(5);
  const rowW = entry(7) * (y + 0.5) + entry(8);
  if (kind <= Kind.Conic) {
    const u = entry(0) * (x + 0.5) + rowU;
    const v = f32(entry(3) * (x + 0.5) + rowV);
    if (kind === Kind.Linear) shadeLinear(u, entry(0), count, row);
    else if (kind === Kind.Radial) shadeRadial(f32(u), v, f32(entry(0)), f32(entry(3)), count, row);
    else shadeConic(f32(u), v, f32(entry(0)), f32(entry(3)), count, row);
    return row;
  }
  for (let i = 0; i < count; i++) {
    const centre = x + i + 0.5;
    const u = entry(0) * centre + rowU;
    const v = entry(3) * centre + rowV;
    let color: u32;
    if (kind === Kind.Corners) color = cornersAt(f32(u), f32(v));
    else {
      const w = entry(6) * centre + rowW;
      color = imageAt(u / w, v / w, w);
    }
    store<u32>(row + (i << 2), color);
  }
  return row;
}
