// Mipmapped textures: straight-alpha bytes, filtered in linear light, trilinearly, with extra taps where they are slanted.
import { Edge } from '../constants';
import { wrapIndex } from '../edge';
import {
  add,
  all,
  allW,
  allX,
  allY,
  div,
  first,
  least,
  mix,
  most,
  mul,
  pack,
  roundToInt,
  scale,
  sub,
  truncate,
  unpack,
  withW,
} from '../lanes';
import { allocate, create } from '../memory';
import { newSurface, type Surface } from '../surface';
import { decode, encode } from './srgb';

const MOST_TAPS: f32 = 8;
/** The samples of a pixel already blur a little, so textures are read a little sharper than its footprint. */
const SHARPNESS: f32 = 0.8;

@unmanaged
export class Texture {
  /** The columns of an affine map of u and v. */
  fromU: v128;
  fromV: v128;
  offset: v128;
  /** The number of levels, and then a Surface for each. */
  levels: usize;
  wrapU: Edge;
  wrapV: Edge;
  isNearest: i32;
  isColor: i32;
  usesSecondUvs: i32;
}

// @inline
function texelAt(at: usize, isColor: bool): v128 {
  return isColor ? decode(load<u32>(at)) : scale(unpack(load<u32>(at)), 1.0 / 255);
}

/** Weighted by alpha, so that the colour of what cannot be seen does not bleed in. */
// @inline
function weighted(at: usize, isColor: bool): v128 {
  const texel = texelAt(at, isColor);
  return isColor ? withW(mul(texel, add(allW(texel), all(1e-3))), texel) : texel;
}

function halve(source: Surface, isColor: bool): Surface {
  const half = changetype<Surface>(newSurface(0, 0, (source.width + 1) >> 1, (source.height + 1) >> 1));
  for (let y = 0; y < half.height; y++) {
    const upper = source.at(0, 2 * y);
    const lower = source.at(0, min(2 * y + 1, source.height - 1));
    for (let x = 0; x < half.width; x++) {
      const right = min(2 * x + 1, source.width - 1) << 2;
      const top = add(weighted(upper + (x << 3), isColor), weighted(upper + right, isColor));
      const mean = scale(add(top, add(weighted(lower + (x << 3), isColor), weighted(lower + right, isColor))), 0.25);
      const bytes = pack(scale(mean, 255));
      store<u32>(half.at(x, y), isColor ? encode(div(mean, add(allW(mean), all(1e-3)))) | (bytes & 0xff000000) : bytes);
    }
  }
  return half;
}

export function newMipmaps(surface: usize, isColor: bool): usize {
  const levels = allocate(33 * 4);
  let count = 1;
  let level = changetype<Surface>(surface);
  store<usize>(levels, surface, 4);
  while (level.width > 1 || level.height > 1) {
    level = halve(level, isColor);
    store<usize>(levels + (++count << 2), changetype<usize>(level));
  }
  store<i32>(levels, count);
  return levels;
}

/** `transform` is three vectors of floats. */
export function newTexture(
  levels: usize,
  transform: usize,
  wrapU: Edge,
  wrapV: Edge,
  isNearest: bool,
  isColor: bool,
  usesSecondUvs: bool,
): usize {
  const texture = create<Texture>();
  memory.copy(changetype<usize>(texture), transform, 48);
  texture.levels = levels;
  texture.wrapU = wrapU;
  texture.wrapV = wrapV;
  texture.isNearest = i32(isNearest);
  texture.isColor = i32(isColor);
  texture.usesSecondUvs = i32(usesSecondUvs);
  return changetype<usize>(texture);
}

// @inline
function levelOf(texture: Texture, index: i32): Surface {
  return changetype<Surface>(load<usize>(texture.levels + (index << 2), 4));
}

// @inline
function sizeOf(level: Surface): v128 {
  return f32x4(f32(level.width), f32(level.height), 0, 0);
}

function bilinear(texture: Texture, index: i32, uv: v128): v128 {
  const level = levelOf(texture, index);
  const place = f32x4.pmin(all(4e6), f32x4.pmax(all(-4e6), sub(mul(uv, sizeOf(level)), all(0.5))));
  const corner = f32x4.floor(place);
  let share = sub(place, corner);
  if (texture.isNearest && index === 0) share = f32x4.floor(add(share, all(0.5)));
  const x = i32x4.extract_lane(roundToInt(corner), 0);
  const y = i32x4.extract_lane(roundToInt(corner), 1);
  const left = wrapIndex(x, level.width, texture.wrapU) << 2;
  const right = wrapIndex(x + 1, level.width, texture.wrapU) << 2;
  const upper = level.at(0, wrapIndex(y, level.height, texture.wrapV));
  const lower = level.at(0, wrapIndex(y + 1, level.height, texture.wrapV));
  const isColor = texture.isColor !== 0;
  const top = mix(texelAt(upper + left, isColor), texelAt(upper + right, isColor), allX(share));
  return mix(top, mix(texelAt(lower + left, isColor), texelAt(lower + right, isColor), allX(share)), allY(share));
}

/** Picks the texture's own pair from (u, v, second u, second v), and applies the linear part of its transform. */
// @inline
export function mapped(texture: Texture, both: v128): v128 {
  const uv = texture.usesSecondUvs ? v128.shuffle<f32>(both, both, 2, 3, 2, 3) : both;
  return add(mul(texture.fromU, allX(uv)), mul(texture.fromV, allY(uv)));
}

// @inline
function lengthIn(level: Surface, step: v128): f32 {
  const texels = mul(step, sizeOf(level));
  const squares = mul(texels, texels);
  return Mathf.sqrt(first(add(squares, allY(squares)))) * SHARPNESS;
}

/** `perX` and `perY` are how the coordinates change from one pixel to the next. */
export function sample(texture: Texture, coordinates: v128, perX: v128, perY: v128): v128 {
  let uv = add(mapped(texture, coordinates), texture.offset);
  // Whole repeats go here, which spares each tap its divisions.
  uv = sub(
    uv,
    v128.and(
      f32x4.floor(uv),
      i32x4.eq(v128.load64_zero(changetype<usize>(texture), offsetof<Texture>('wrapU')), i32x4.splat(Edge.Repeat)),
    ),
  );
  const across = mapped(texture, perX);
  const down = mapped(texture, perY);
  const width = lengthIn(levelOf(texture, 0), across);
  const height = lengthIn(levelOf(texture, 0), down);
  const longer = least(1e9, most(1, most(width, height)));
  const taps = Mathf.floor(least(MOST_TAPS, most(1, longer / most(1, least(width, height)) + 0.5)));
  // The bits of a float are close to its logarithm.
  const detail = least(
    f32(load<i32>(texture.levels) - 1),
    most(0, f32(reinterpret<i32>(longer / taps) - 0x3f800000) / 8388608),
  );
  const index = truncate(detail);
  const coarser = detail - f32(index);
  const step = scale(width > height ? across : down, SHARPNESS / taps);
  let sum = all(0);
  for (let tap: f32 = 0; tap < taps; tap++) {
    const at = taps > 1 ? add(uv, scale(step, tap - (taps - 1) / 2)) : uv;
    const fine = bilinear(texture, index, at);
    sum = add(sum, coarser > 0.02 ? mix(fine, bilinear(texture, index + 1, at), all(coarser)) : fine);
  }
  return div(sum, all(taps));
}
