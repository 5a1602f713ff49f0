import { add, all, dot, first, least, most, mul, scale, sub } from '../../lanes';
import type { Instance } from '../records';
import { iorOf } from '../shading/glass';
import { baseColor, pbrFactors } from '../shading/material-sample';
import { faceNormal, normal, seenSide, toEye } from '../shading/surface';
import { edge1, edge2, position } from '../shading/triangles';
import { laneOf } from '../shading/vectors';
import { Path, takeMeanRoom } from './escape';
import { follow, type Ray } from './ray-stack';
import { scatteredAround } from './rough-refraction';
import { lifted } from './shadow-rays';
import { entryOf, exitNormal } from './thin-walls';

const SCATTERED_RAYS = 8;
/** From its second bounce within glass on, this share of a ray is followed. */
const KEPT_A_BOUNCE: f32 = 0.55;

/** Near a mesh's outline, a smooth normal can send a ray to the wrong side of its face. This turns it just far enough. */
// @inline
function keptOnSide(direction: v128, side: v128): v128 {
  return add(direction, mul(side, f32x4.pmax(all(0), sub(all(0.02), dot(direction, side)))));
}

/** The normal that a ray bounces off. */
// @inline
function facingAt(lane: i32): v128 {
  return first(dot(normal.lane(lane), toEye.lane(lane))) > 0 ? normal.lane(lane) : faceNormal.lane(lane);
}

// @inline
export function mirroredAt(lane: i32): v128 {
  const facing = facingAt(lane);
  return keptOnSide(sub(mul(facing, scale(dot(facing, toEye.lane(lane)), 2)), toEye.lane(lane)), faceNormal.lane(lane));
}

/** From 0 for glass that is traced as smooth. */
// @inline
export function scatteringAt(lane: i32): f32 {
  return least(1, most(0, laneOf(pbrFactors.y, lane) - 0.15) * 2.5);
}

/** The normal by which a ray leaves solid glass. */
function leavingAt(ray: Ray, lane: i32): v128 {
  const way = sub(position.lane(lane), ray.start);
  const longest = most(first(dot(edge1.lane(lane), edge1.lane(lane))), first(dot(edge2.lane(lane), edge2.lane(lane))));
  return exitNormal(ray.entry, facingAt(lane), faceNormal.lane(lane), Mathf.sqrt(first(dot(way, way)) / longest));
}

export function refract(owner: Instance, ray: Ray, lane: i32, weight: v128, channel: i32): void {
  // A map of thickness only stands in for the way that is traced here.
  const isThin = owner.material.thickness() === 0;
  const isLeaving = !isThin && laneOf(seenSide.backness, lane) < 0;
  const facing = isLeaving ? leavingAt(ray, lane) : facingAt(lane);
  const cosine = most(0, first(dot(facing, toEye.lane(lane))));
  const ior = iorOf(owner, channel ? channel - 1 : 1);
  const ratio: f32 = isLeaving ? ior : 1 / ior;
  const bentSquare = f32(1) - ratio * ratio * (f32(1) - cosine * cosine);
  const bentCosine = Mathf.sqrt(most(0, bentSquare));
  const slant = f32(1) - least(cosine, bentCosine);
  const headOn = owner.material.reflectance;
  const fresnel: f32 =
    ior === 1 ? 0 : bentSquare < 0 ? 1 : headOn + (f32(1) - headOn) * slant * slant * slant * slant * slant;
  const point = position.lane(lane);
  const side = faceNormal.lane(lane);
  const mirrored = scale(weight, fresnel * (ray.depth ? 1 : f32(1) - scatteringAt(lane)));
  const kept: f32 = isLeaving && ray.innerBounces ? KEPT_A_BOUNCE : 1;
  if (kept < 1) takeMeanRoom(ray.sample, point, scale(mirrored, 1 - kept));
  // Light that is trapped within glass goes on as if it had been bent.
  const mirroredPath = isLeaving ? Path.Refracted : Path.Reflected;
  const bounced = follow(ray, lifted(point, side), mirroredAt(lane), scale(mirrored, kept), mirroredPath, false);
  bounced.channel = u8(channel);
  bounced.innerBounces = ray.innerBounces + u8(isLeaving);
  const incoming = f32x4.neg(toEye.lane(lane));
  const direction = isThin
    ? incoming
    : keptOnSide(add(scale(incoming, ratio), scale(facing, ratio * cosine - bentCosine)), f32x4.neg(side));
  // A solid takes half of its colour at each face.
  const tint = isThin ? baseColor.lane(lane) : f32x4.sqrt(baseColor.lane(lane));
  const passed = mul(scale(weight, 1 - fresnel), tint);
  const spread = scatteringAt(lane) * least(1, ior * 2 - 2) * 0.25;
  const count = spread > 0 && !ray.depth ? SCATTERED_RAYS : 1;
  for (let index = 0; index < count; index++) {
    const strayed = count > 1 ? scatteredAround(direction, spread, index, count, point) : direction;
    const share = scale(passed, 1 / f32(count));
    const path = isThin && count === 1 ? Path.Straight : Path.Refracted;
    const bent = follow(ray, lifted(point, f32x4.neg(side)), strayed, share, path, isThin);
    bent.channel = u8(channel);
    if (!isThin && !isLeaving) bent.entry = entryOf(facing, side);
  }
}
