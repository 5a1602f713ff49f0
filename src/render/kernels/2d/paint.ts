// Paints: each turns a span of device pixels into premultiplied colours.
import { type Draw, PaintKind } from '../bands/draw';
import { add, all, div, pack, saturate, scale, unpack } from '../lanes';
import { clearPixels, type Surface } from '../surface';
import { shadeConic, shadeLinear, shadeRadial } from './gradient';
import { shadeImage } from './image';

/** Mean value coordinates: barycentric in a triangle, and smooth in any other polygon. */
function cornersAt(draw: Draw, u: f32, v: f32): u32 {
  let sum = all(0);
  let total: f32 = 0;
  let from = draw.data + (draw.cornerCount - 1) * 12;
  for (let to = draw.data; to < draw.data + draw.cornerCount * 12; from = to, to += 12) {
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
export function shadeSpan(draw: Draw, x: i32, y: i32, count: i32, row: usize): usize {
  if (draw.kind === PaintKind.Layer) return changetype<Surface>(draw.data).at(x, y);
  if (draw.kind === PaintKind.Solid) {
    clearPixels(row, count, draw.color);
    return row;
  }
  const rowU = draw.uPerY * (y + 0.5) + draw.u;
  const rowV = draw.vPerY * (y + 0.5) + draw.v;
  const rowW = draw.wPerY * (y + 0.5) + draw.w;
  if (draw.kind <= PaintKind.Conic) {
    const u = draw.uPerX * (x + 0.5) + rowU;
    const v = f32(draw.vPerX * (x + 0.5) + rowV);
    if (draw.kind === PaintKind.Linear) shadeLinear(u, draw.uPerX, count, row);
    else if (draw.kind === PaintKind.Radial) shadeRadial(f32(u), v, f32(draw.uPerX), f32(draw.vPerX), count, row);
    else shadeConic(f32(u), v, f32(draw.uPerX), f32(draw.vPerX), count, row);
    return row;
  }
  // In perspective, each pixel has a footprint of its own.
  const run = draw.kind === PaintKind.Image && draw.wPerX === 0 ? count : 1;
  for (let i = 0; i < count; i += run) {
    const centre = x + i + 0.5;
    const w = draw.wPerX * centre + rowW;
    const u = (draw.uPerX * centre + rowU) / w;
    const v = (draw.vPerX * centre + rowV) / w;
    if (draw.kind === PaintKind.Corners) store<u32>(row + (i << 2), cornersAt(draw, f32(u), f32(v)));
    else {
      const uPerX = (draw.uPerX - u * draw.wPerX) / w;
      const vPerX = (draw.vPerX - v * draw.wPerX) / w;
      shadeImage(
        u,
        v,
        uPerX,
        vPerX,
        (draw.uPerY - u * draw.wPerY) / w,
        (draw.vPerY - v * draw.wPerY) / w,
        run,
        row + (i << 2),
      );
    }
  }
  return row;
}
