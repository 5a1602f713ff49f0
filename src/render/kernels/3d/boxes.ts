// Fills small triangles by testing every sample of their boxes. Edge functions are exact 32-bit integers, with the
// top-left rule. They are set up for a whole packet at once, and the search of a row has no branch but its end.
import { Sink } from '../constants';
import { add, all, div, mul, sub } from '../lanes';
import { packet } from './packet';
import { keepNearest, offsetX, offsetY, pixelAt, plot, sampleX, sampleY, sink, tileWidth } from './samples';

/** Wider triangles are quicker by spans, and taller ones could overflow. */
export const WIDEST_BOX = 20;
export const TALLEST_BOX = 96;

/**
 * For each edge: its value at the box's corner, and its change with a subpixel and then with a pixel, in x and in y.
 * Depth follows, with only the change for a pixel. Each is a vector, with a lane for each triangle.
 */
const planes = memory.data(3 * 80 + 48, 16);
const EDGE: usize = 80;
const DEPTH: usize = 3 * EDGE;

/**
 * `flip` is all ones where the triangle runs counterclockwise, which reverses the edge. The function is kept as its
 * distance below the largest integer, so that it is above any depth inside the edge, and wraps to below zero outside.
 */
// @inline
function setUpEdge(plane: usize, x0: v128, y0: v128, x1: v128, y1: v128, flip: v128): void {
  const zero = i32x4.splat(0);
  const perY = i32x4.sub(v128.xor(i32x4.sub(x0, x1), flip), flip);
  const perX = i32x4.sub(v128.xor(i32x4.sub(y1, y0), flip), flip);
  // Samples on an edge belong to the triangle only if it is a top or a left one.
  const tieBreak = v128.or(i32x4.gt_s(perX, zero), v128.and(i32x4.eq(perX, zero), i32x4.gt_s(perY, zero)));
  const onEdge = i32x4.sub(i32x4.splat(i32.MAX_VALUE), tieBreak);
  v128.store(plane, i32x4.sub(onEdge, i32x4.add(i32x4.mul(perX, x0), i32x4.mul(perY, y0))));
  v128.store(plane, perX, 16);
  v128.store(plane, perY, 32);
  v128.store(plane, i32x4.shl(perX, 8), 48);
  v128.store(plane, i32x4.shl(perY, 8), 64);
}

// @inline
function weighed(a: v128, b: v128, c: v128, d: v128, factor: v128): v128 {
  return mul(sub(mul(a, f32x4.convert_i32x4_s(b)), mul(c, f32x4.convert_i32x4_s(d))), factor);
}

/** Gives the lanes whose triangles have an area. */
// @inline
function setUpPlanes(): i32 {
  const left = i32x4.shl(packet.left, 8);
  const top = i32x4.shl(packet.top, 8);
  const x0 = i32x4.sub(packet.x0, left);
  const y0 = i32x4.sub(packet.y0, top);
  const x1 = i32x4.sub(packet.x1, left);
  const y1 = i32x4.sub(packet.y1, top);
  const x2 = i32x4.sub(packet.x2, left);
  const y2 = i32x4.sub(packet.y2, top);
  const across1 = i32x4.sub(x1, x0);
  const down1 = i32x4.sub(y1, y0);
  const across2 = i32x4.sub(x2, x0);
  const down2 = i32x4.sub(y2, y0);
  const area = i32x4.sub(i32x4.mul(across1, down2), i32x4.mul(across2, down1));
  const flip = i32x4.shr_s(area, 31);
  setUpEdge(planes, x0, y0, x1, y1, flip);
  setUpEdge(planes + EDGE, x1, y1, x2, y2, flip);
  setUpEdge(planes + 2 * EDGE, x2, y2, x0, y0, flip);
  const rise1 = sub(packet.z1, packet.z0);
  const rise2 = sub(packet.z2, packet.z0);
  const inverse = div(all(256), f32x4.convert_i32x4_s(area));
  const perX = weighed(rise1, down2, rise2, down1, inverse);
  const perY = weighed(rise2, across1, rise1, across2, inverse);
  v128.store(planes + DEPTH, weighed(perX, i32x4.neg(x0), perY, y0, all(1.0 / 256)));
  v128.store(planes + DEPTH, perX, 16);
  v128.store(planes + DEPTH, perY, 32);
  return i32x4.bitmask(i32x4.ne(area, i32x4.splat(0)));
}

/** The edge function at the samples of the box's first pixel. */
// @inline
function edgeAt(plane: usize): v128 {
  const inPixel = i32x4.add(
    i32x4.mul(v128.load32_splat(plane, 16), sampleX),
    i32x4.mul(v128.load32_splat(plane, 32), sampleY),
  );
  return i32x4.add(inPixel, v128.load32_splat(plane));
}

// @inline
function searchBoxes(lanes: i32, firstId: i32, isOpaque: bool): void {
  const rowBytes = tileWidth << 5;
  for (let waiting = lanes; waiting; waiting &= waiting - 1) {
    const plane = planes + (ctz(waiting) << 2);
    const box = changetype<usize>(packet) + (ctz(waiting) << 2);
    const left = load<i32>(box, 144);
    const boxBytes = (load<i32>(box, 176) - left) << 5;
    const lastRow = pixelAt(left, load<i32>(box, 192));
    const ids = i32x4.splat(firstId + ctz(waiting));
    const step0 = v128.load32_splat(plane, 48);
    const step1 = v128.load32_splat(plane, EDGE + 48);
    const step2 = v128.load32_splat(plane, 2 * EDGE + 48);
    const depthStep = v128.load32_splat(plane, DEPTH + 16);
    let row0 = edgeAt(plane);
    let row1 = edgeAt(plane + EDGE);
    let row2 = edgeAt(plane + 2 * EDGE);
    // Depth is stepped as a rise over the first corner, where rounding errors are too small to add up.
    const base = v128.load32_splat(box, 32);
    let rowRise = add(
      v128.load32_splat(plane + DEPTH),
      add(mul(depthStep, offsetX), mul(v128.load32_splat(plane, DEPTH + 32), offsetY)),
    );
    let row = pixelAt(left, load<i32>(box, 160));
    do {
      let edge0 = row0;
      let edge1 = row1;
      let edge2 = row2;
      let rise = rowRise;
      let pixel = row;
      const last = row + boxBytes;
      do {
        const depth = i32x4.min_s(i32x4.min_s(edge0, edge1), i32x4.min_s(edge2, add(base, rise)));
        if (isOpaque) keepNearest(pixel, depth, ids);
        else plot(pixel, i32x4.gt_s(depth, i32x4.splat(0)), depth, ids);
        edge0 = i32x4.add(edge0, step0);
        edge1 = i32x4.add(edge1, step1);
        edge2 = i32x4.add(edge2, step2);
        rise = add(rise, depthStep);
        pixel += 32;
      } while (pixel <= last);
      row0 = i32x4.add(row0, v128.load32_splat(plane, 64));
      row1 = i32x4.add(row1, v128.load32_splat(plane, EDGE + 64));
      row2 = i32x4.add(row2, v128.load32_splat(plane, 2 * EDGE + 64));
      rowRise = add(rowRise, v128.load32_splat(plane, DEPTH + 32));
      row += rowBytes;
    } while (row <= lastRow);
  }
}

function searchBoxesForFragments(lanes: i32, firstId: i32): void {
  searchBoxes(lanes, firstId, false);
}

/** Fills these lanes of the packet, whichever way they face. */
export function fillBoxes(lanes: i32, firstId: i32): void {
  const withArea = lanes & setUpPlanes();
  if (sink === Sink.Depth) searchBoxes(withArea, firstId, true);
  else searchBoxesForFragments(withArea, firstId);
}
