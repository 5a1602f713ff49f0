// Depth as a light sees it. A map is a tile whose four samples a pixel are used as two by two texels.
import { add, all, allW, allX, allY, allZ, div, dot, first, mul, roundToInt, scale, sub } from '../lanes';
import { allocate, create } from '../memory';
import type { Matrix } from './records';
import { pixelAt, tileHeight, tileWidth } from './samples';

@unmanaged
export class ShadowMap {
  /** To x and y in texels, depth and w. */
  mapFromStage: Matrix;
  /** Rows of `side` floats. */
  depths: usize;
  side: i32;
  /** The size of a texel in stage space, where w is 1. */
  texelSize: f32;
}

export function newShadowMap(side: i32, matrix: usize, texelSize: f32): usize {
  const map = create<ShadowMap>();
  map.mapFromStage = changetype<Matrix>(matrix);
  map.depths = allocate(f64(side * side) * 4);
  map.side = side;
  map.texelSize = texelSize;
  return changetype<usize>(map);
}

/** Copies the current tile's depths into the map, and returns where they are. */
export function captureDepths(address: usize): usize {
  const map = changetype<ShadowMap>(address);
  for (let y = 0; y < tileHeight; y++) {
    for (let x = 0; x < tileWidth; x++) {
      const texel = map.depths + ((y * map.side + x) << 3);
      store<u64>(texel, load<u64>(pixelAt(x, y)));
      store<u64>(texel + (map.side << 2), load<u64>(pixelAt(x, y), 8));
    }
  }
  return map.depths;
}

/** The share of the light that reaches a point, over four by four texels. */
export function unshadowed(map: ShadowMap, position: v128, normal: v128): f32 {
  // The point is lifted off its own surface by more than the filter reaches.
  const lift = map.texelSize * 2.5 * first(allW(map.mapFromStage.move(position)));
  const clip = map.mapFromStage.move(add(position, scale(normal, lift)));
  const place = div(clip, allW(clip));
  const start = sub(place, all(1.5));
  const corner = f32x4.floor(start);
  const last = f32(map.side - 4);
  const isOnMap =
    first(allW(clip)) > 0 &&
    first(corner) >= 0 &&
    first(corner) <= last &&
    first(allY(corner)) >= 0 &&
    first(allY(corner)) <= last;
  if (!isOnMap) return 1;
  const share = sub(start, corner);
  const columns = add(f32x4(1, 1, 1, 0), mul(allX(share), f32x4(-1, 0, 0, 1)));
  const whole = roundToInt(corner);
  const at = map.depths + ((i32x4.extract_lane(whole, 1) * map.side + i32x4.extract_lane(whole, 0)) << 2);
  const depth = f32x4.pmax(all(0), allZ(place));
  let sum = all(0);
  for (let row = 0; row < 4; row++) {
    const weight = row === 0 ? sub(all(1), allY(share)) : row === 3 ? allY(share) : all(1);
    sum = add(sum, v128.and(mul(columns, weight), f32x4.ge(depth, v128.load(at + ((row * map.side) << 2)))));
  }
  return first(add(dot(sum, all(1)), allW(sum))) / 9;
}
