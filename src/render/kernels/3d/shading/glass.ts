// Glass without rays. What lies behind it has been drawn already, as a backdrop, and is looked up where the bent ray
// would leave the glass, as blurred as the glass is rough.
import { add, all, allX, allY, allZ, div, dot, first, least, mul, saturate, scale, sub, withW } from '../../lanes';
import { backgroundPixelAt } from '../background';
import type { Matrix } from '../matrix';
import type { Instance } from '../records';
import { type Footprints, forgetTaps } from '../textures/taps';
import { sample } from '../textures/texels';
import type { Texture } from '../textures/texture';
import { reflectionAt } from './environment';
import { exp, exp2, square } from './functions';
import { lighting } from './lighting';
import { anisotropy, baseColor, pbrFactors } from './material-sample';
import { passing } from './physical';
import { normal, toEye } from './surface';
import { mapTones } from './tone';
import { position } from './triangles';
import { laneOf, type Vectors } from './vectors';

/** What one point of glass does to a sample. */
@unmanaged
export class Pane {
  /** The share of each channel that passes. */
  filter: v128;
  /** What it sees of the backdrop, premultiplied. */
  behind: v128;
  /** The surroundings, which it shows in part where nothing is behind it, with that part as alpha. */
  surroundings: v128;
  /** 0 if it neither bends nor blurs, 1 if it bends, and 2 if it blurs. */
  distortion: i32;
  /** Of the background that it sees, if that is opaque; else 0. */
  backgroundPixel: u32;
}
export const PANE_BYTES = 64;

const BLURRED: f32 = 0.1;
/** Of the picture's side: the blur of the roughest glass is 1, and that of the smoothest is 2 to this power. */
const SHARPEST: f32 = -9;

@unmanaged
class Backdrop {
  texture: Texture;
  /** To the backdrop's u and v. */
  fromStage: Matrix;
  /** The picture's side, in u and in v. */
  pictureSide: v128;
  isClear: bool;
}
const backdrop = changetype<Backdrop>(memory.data(offsetof<Backdrop>(), 16));

const bent = changetype<Vectors>(memory.data(64, 16));
const footprints = changetype<Footprints>(memory.data(96, 16));
const texel = changetype<Vectors>(memory.data(64, 16));
/** Once it is found, it holds a colour for each point. */
const behind = changetype<Vectors>(memory.data(64, 16));
const room = changetype<Vectors>(memory.data(64, 16));

export function setBackdrop(texture: usize, matrix: usize, sideInU: f32, sideInV: f32, isClear: bool): void {
  backdrop.texture = changetype<Texture>(texture);
  backdrop.fromStage = changetype<Matrix>(matrix);
  backdrop.pictureSide = f32x4(sideInU, sideInV, 0, 0);
  backdrop.isClear = isClear;
}

/** In stage space. */
function thicknessOf(instance: Instance): v128 {
  const matrix = instance.stageFromMesh;
  const lengths = f32x4.sqrt(
    f32x4(first(dot(matrix.x, matrix.x)), first(dot(matrix.y, matrix.y)), first(dot(matrix.z, matrix.z)), 0),
  );
  if (first(anisotropy.w) >= 0) return mul(anisotropy.w, dot(lengths, all(1.0 / 3)));
  const sides = mul(sub(v128.load(instance.mesh.box, 12), v128.load(instance.mesh.box)), lengths);
  return f32x4.pmin(f32x4.pmin(allX(sides), allY(sides)), allZ(sides));
}

/** The index of refraction of red, green or blue. */
// @inline
export function iorOf(instance: Instance, channel: i32): f32 {
  const material = instance.material;
  return material.ior + (material.ior - 1) * 0.025 * material.dispersion * f32(channel - 1);
}

// @inline
function refract(ior: f32): void {
  const facing = saturate(normal.dot(toEye));
  const inside = f32x4.sqrt(saturate(sub(all(1), scale(sub(all(1), square(facing)), 1 / (ior * ior)))));
  bent.setScaled(toEye, all(-1 / ior));
  bent.addScaled(normal, sub(scale(facing, 1 / ior), inside));
}

/** Sets `behind` from where `bent` leaves the glass. Four taps around the middle one hide the squares of a coarse level. */
function lookBehind(thickness: v128, blur: v128): void {
  bent.setScaled(bent, thickness);
  bent.addScaled(position, all(1));
  const matrix = changetype<usize>(backdrop.fromStage);
  const w = f32x4.pmax(all(1e-6), add(bent.dotOne(matrix + 12, 16), v128.load32_splat(matrix + 60)));
  const u = div(add(bent.dotOne(matrix, 16), v128.load32_splat(matrix + 48)), w);
  const v = div(add(bent.dotOne(matrix + 4, 16), v128.load32_splat(matrix + 52)), w);
  footprints.uPerX = scale(mul(allX(backdrop.pictureSide), blur), 0.7);
  footprints.vPerY = scale(mul(allY(backdrop.pictureSide), blur), 0.7);
  const reach = v128.and(blur, f32x4.ge(blur, all(0.004)));
  const count = v128.any_true(reach) ? 5 : 1;
  memory.fill(changetype<usize>(behind), 0, 64);
  for (let tap = 0, turn = all(0); tap < count; tap++) {
    footprints.u = add(u, mul(reach, allX(mul(backdrop.pictureSide, turn))));
    footprints.v = add(v, mul(reach, allY(mul(backdrop.pictureSide, turn))));
    forgetTaps();
    sample(backdrop.texture, footprints, texel);
    behind.addScaled(texel, all(1 / f32(count)));
    behind.w = add(behind.w, scale(texel.w, 1 / f32(count)));
    turn = tap ? mul(v128.shuffle<f32>(turn, turn, 1, 0, 2, 3), f32x4(-1, 1, 0, 0)) : f32x4(0.45, 0.2, 0, 0);
  }
  behind.scatter(changetype<usize>(behind));
}

/** Writes a Pane for each of the four points that have just been shaded. */
export function findPanes(instance: Instance, panes: usize): void {
  const material = instance.material;
  const thickness = thicknessOf(instance);
  const path = scale(thickness, -lighting.worldUnit);
  const absorption = material.absorption;
  passing.set(
    mul(passing.x, exp(mul(path, allX(absorption)))),
    mul(passing.y, exp(mul(path, allY(absorption)))),
    mul(passing.z, exp(mul(path, allZ(absorption)))),
  );
  const roughness = scale(pbrFactors.y, least(1, material.ior * 2 - 2));
  const blur = exp2(scale(sub(all(1), roughness), SHARPEST));
  const isSolid = f32x4.gt(thickness, all(0));
  // Light that is bent far comes from beside the picture, and frosted glass gathers it from all around.
  const slant = scale(square(sub(all(1), saturate(normal.dot(toEye)))), least(1, material.ior * 2 - 2));
  const rim = v128.and(isSolid, slant);
  const haze = add(mul(roughness, add(all(0.5), slant)), v128.and(isSolid, all(0.1)));
  const share = saturate(backdrop.isClear ? add(rim, haze) : rim);
  refract(material.ior);
  // Rough glass also scatters the light that falls on it, which gives it a lit side.
  room.copy(bent);
  room.mixIn(normal, roughness);
  reflectionAt(room, room, roughness);
  room.setScaled(room, add(all(1), scale(roughness, 0.3)));
  mapTones(room, lighting.toneMapping, lighting.exposure);
  for (let lane = 0; lane < 4; lane++) {
    const pane = changetype<Pane>(panes + lane * PANE_BYTES);
    pane.filter = scale(passing.lane(lane), laneOf(baseColor.w, lane));
    pane.surroundings = scale(withW(room.lane(lane), all(1)), laneOf(share, lane));
    pane.distortion = changetype<usize>(backdrop.texture)
      ? laneOf(roughness, lane) > BLURRED
        ? 2
        : i32(laneOf(thickness, lane) > 0)
      : 0;
    pane.behind = all(0);
    pane.backgroundPixel = backgroundPixelAt(add(position.lane(lane), scale(bent.lane(lane), laneOf(thickness, lane))));
  }
  if (!changetype<usize>(backdrop.texture)) return;
  const isSplit = material.dispersion > 0;
  for (let channel = i32(!isSplit), last = 1 + i32(isSplit); channel <= last; channel++) {
    refract(iorOf(instance, channel));
    lookBehind(thickness, blur);
    const own = !isSplit ? all(1) : f32x4(f32(channel === 0), f32(channel === 1), f32(channel === 2), 1.0 / 3);
    for (let lane = 0; lane < 4; lane++) {
      const pane = changetype<Pane>(panes + lane * PANE_BYTES);
      if (pane.distortion) pane.behind = add(pane.behind, mul(v128.load(changetype<usize>(behind) + (lane << 4)), own));
    }
  }
}
