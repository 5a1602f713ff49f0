// One-pixel strokes without antialiasing: Bresenham lines, and midpoint circles and ellipses.
import { overFixedLimit } from '../../../base/limits.js';
import { apply, maxStretch, type Point } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import { contoursIn, polygonsOf } from '../../../geometry/2d/polygons.js';
import type { Shape } from '../display-list.js';
import { midpointCircle, midpointEllipse, mirrorQuadrant } from './conics.js';
import { bresenham } from './line.js';

const LARGEST_RADIUS = 2 ** 22;
const CURVE_TOLERANCE = 0.25;

/** `step` counts pixels along the contour, which is what dashes measure here. */
type Plot = (x: number, y: number, step: number) => void;

export function isOnePixelWide(shape: Shape): boolean {
  return shape.strokeStyle.width * maxStretch(shape.deviceFromPath) < 1.5;
}

// A transform's rounding must not drop a whole coordinate into the pixel before it.
const floor = (value: number): number => Math.floor(value + 1e-9);

function plotEllipse({ ellipse, deviceFromPath: m }: Shape, plot: Plot): boolean {
  if (!ellipse) return false;
  const [ux, uy, vx, vy] = [m[0] * ellipse.rx, m[1] * ellipse.rx, m[2] * ellipse.ry, m[3] * ellipse.ry];
  const [rx, ry] = [Math.hypot(ux, vx), Math.hypot(uy, vy)];
  const isUpright = Math.abs(ux * uy + vx * vy) <= rx * ry * 1e-12;
  if (!isUpright) return false;
  if (Math.max(rx, ry) > LARGEST_RADIUS) {
    throw overFixedLimit('pixels of radius in a pixel-exact outline', Math.max(rx, ry), LARGEST_RADIUS);
  }
  const [cx, cy] = apply(m, ellipse.cx, ellipse.cy).map(floor);
  const isCircle = ellipse.isCircle && floor(rx) === floor(ry);
  let step = 0;
  mirrorQuadrant(isCircle ? midpointCircle(floor(rx)) : midpointEllipse(floor(rx), floor(ry)), (x, y) =>
    plot(cx + x, cy + y, step++),
  );
  return true;
}

function plotPolylines(shape: Shape, visible: Box, box: Box, plot: Plot): void {
  const transform = shape.deviceFromPath;
  const polygons = polygonsOf(shape.path, { transform, visible, tolerance: CURVE_TOLERANCE / maxStretch(transform) });
  contoursIn(polygons).forEach((contour, index) => {
    const corners = contour.map(([x, y]): Point => [floor(x), floor(y)]);
    if (polygons.closed[index]) corners.push(corners[0]);
    let travelled = 0;
    for (let i = 1; i < corners.length; i++) {
      const [from, to] = [corners[i - 1], corners[i]];
      bresenham(from, to, (x, y, step) => plot(x, y, travelled + step), box);
      travelled += Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]));
    }
  });
}

function dashTest(dashes: readonly number[]): (distance: number) => boolean {
  const pattern = dashes.length % 2 ? [...dashes, ...dashes] : dashes;
  const period = pattern.reduce((sum, length) => sum + length, 0);
  return (distance) => {
    let into = distance - Math.floor(distance / period) * period;
    let index = 0;
    while (into > 0 && into >= pattern[index] && index < pattern.length - 1) into -= pattern[index++];
    return index % 2 === 0;
  };
}

/** Emits each pixel once, however often the path passes it, so that `xor` and translucent colours come out even. */
export function onePixelOutline(
  shape: Shape,
  visible: Box,
  box: Box,
  emit: (y: number, firstX: number, lastX: number) => void,
): void {
  const { dashes, dashOffset } = shape.strokeStyle;
  const isOnDash = dashes && dashTest(dashes);
  const pixelLength = 1 / maxStretch(shape.deviceFromPath);
  const seen = new Map<number, Uint8Array>();
  const plot: Plot = (x, y, step) => {
    if (x < box.left || x >= box.right || y < box.top || y >= box.bottom) return;
    if (isOnDash && !isOnDash(dashOffset + (step + 0.5) * pixelLength)) return;
    // One bit a pixel, in tiles of 16 by 16 that are made as they are met.
    const key = ((y - box.top) >> 4) * 4096 + ((x - box.left) >> 4);
    const tile = seen.get(key) ?? new Uint8Array(32);
    const bit = ((y - box.top) & 15) * 16 + ((x - box.left) & 15);
    if (tile[bit >> 3] & (1 << (bit & 7))) return;
    tile[bit >> 3] |= 1 << (bit & 7);
    seen.set(key, tile);
    emit(y, x, x);
  };
  if (!plotEllipse(shape, plot)) plotPolylines(shape, visible, box, plot);
}
