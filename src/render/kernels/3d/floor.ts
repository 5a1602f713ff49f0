// Paints an endless floor, which may fade into what the surface holds.
import { sourceOver } from '../2d/blend';
import { add, all, allX, allY, allZ, div, mul, pack, saturate, scale, sub, unpack } from '../lanes';
import type { Surface } from '../surface';
import { laneOf } from './shading/vectors';

/** The vectors take a pixel's x, y and 1 to a number. */
// @shared
@unmanaged
export class Floor {
  /** How far below the horizon it is, in pixels. */
  belowHorizon: v128;
  /** Over that, how far the floor has faded, from 0 to 1. */
  fade: v128;
  /** Premultiplied. */
  pixel: u32;
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;
}

// @inline
function valuesAt(row: v128, x: v128, y: v128): v128 {
  return add(add(mul(allX(row), x), mul(allY(row), y)), allZ(row));
}

// @inline
function layOver(at: usize, channels: v128): void {
  v128.store32_lane(at, sourceOver(i32x4.splat(pack(channels)), v128.load32_splat(at)), 0);
}

export function paintFloor(surface: usize, record: usize): void {
  const floor = changetype<Floor>(record);
  const color = unpack(floor.pixel);
  for (let y = floor.top; y < floor.bottom; y++) {
    for (let x = floor.left; x < floor.right; x += 4) {
      const columns = add(all(f32(x)), f32x4(0.5, 1.5, 2.5, 3.5));
      const below = valuesAt(floor.belowHorizon, columns, all(f32(y) + 0.5));
      const faded = saturate(div(valuesAt(floor.fade, columns, all(f32(y) + 0.5)), f32x4.pmax(all(1e-6), below)));
      const kept = sub(all(1), mul(mul(faded, faded), sub(all(3), add(faded, faded))));
      const cover = mul(kept, saturate(add(below, all(0.5))));
      for (let lane = 0; lane < min(4, floor.right - x); lane++)
        layOver(changetype<Surface>(surface).at(x + lane, y), scale(color, laneOf(cover, lane)));
    }
  }
}

/** Lays the world's mirror image over the surface, within which it must lie. */
export function layReflection(surface: usize, reflection: usize, opacity: f32): void {
  const image = changetype<Surface>(reflection);
  for (let y = image.top; y < image.top + image.height; y++) {
    for (let x = image.left; x < image.left + image.width; x++) {
      const pixel = load<u32>(image.at(x, y));
      if (pixel) layOver(changetype<Surface>(surface).at(x, y), scale(unpack(pixel), opacity));
    }
  }
}
