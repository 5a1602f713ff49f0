// The ray through each place in the tile, from the near plane at t = 0 to the far plane at t = 1.
import { add, scale } from '../lanes';

// @shared
@unmanaged
export class Rays {
  origin: v128;
  originPerX: v128;
  originPerY: v128;
  direction: v128;
  directionPerX: v128;
  directionPerY: v128;
  /** The direction towards a point is this, plus the point if the view is a perspective. */
  fromEye: v128;
  isPerspective: f32;
}

export const rays = changetype<Rays>(memory.data(offsetof<Rays>(), 16));

export function setRays(address: usize): void {
  memory.copy(changetype<usize>(rays), address, offsetof<Rays>());
}

// @inline
export function rayOrigin(x: f32, y: f32): v128 {
  return add(rays.origin, add(scale(rays.originPerX, x), scale(rays.originPerY, y)));
}

// @inline
export function rayDirection(x: f32, y: f32): v128 {
  return add(rays.direction, add(scale(rays.directionPerX, x), scale(rays.directionPerY, y)));
}
