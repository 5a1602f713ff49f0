// An image as a material uses it: placed, and wrapped or clamped.
import type { Edge } from '../../constants';
import { add, allX, allY, mul } from '../../lanes';
import { create } from '../../memory';
import type { Mipmaps } from './mipmaps';

@unmanaged
export class Texture {
  /** The columns of an affine map of u and v. */
  fromU: v128;
  fromV: v128;
  offset: v128;
  /** The image's sides as floats, the width first. */
  sides: v128;
  /** These four are also read as one vector. */
  wrapU: Edge;
  wrapV: Edge;
  isNearest: i32;
  usesSecondUvs: i32;
  maps: Mipmaps;
}

/** `transform` is three vectors of floats. */
export function newTexture(
  maps: usize,
  transform: usize,
  wrapU: Edge,
  wrapV: Edge,
  isNearest: bool,
  usesSecondUvs: bool,
): usize {
  const texture = create<Texture>();
  memory.copy(changetype<usize>(texture), transform, 48);
  texture.maps = changetype<Mipmaps>(maps);
  texture.sides = v128.load64_zero(texture.maps.levels);
  texture.wrapU = wrapU;
  texture.wrapV = wrapV;
  texture.isNearest = i32(isNearest);
  texture.usesSecondUvs = i32(usesSecondUvs);
  return changetype<usize>(texture);
}

/** The linear part of the texture's transform: u, and then v. */
// @inline
export function mappedU(texture: Texture, u: v128, v: v128): v128 {
  return add(mul(allX(texture.fromU), u), mul(allX(texture.fromV), v));
}

// @inline
export function mappedV(texture: Texture, u: v128, v: v128): v128 {
  return add(mul(allY(texture.fromU), u), mul(allY(texture.fromV), v));
}
