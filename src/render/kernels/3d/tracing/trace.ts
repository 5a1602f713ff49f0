// Whitted's ray tracing: shadow rays to each light, and a reflected and a refracted ray from each hit. Rays that have
// hit something wait on a stack, each with the share of its sample that it carries, and are shaded four at a time.
import { Output, Shading } from '../../constants';
import { add, all, allW, dot, first, least, mix, most, mul, normalize, scale, sub } from '../../lanes';
import { rayDirection as eyeDirection, rayOrigin as eyeOrigin, rays } from '../rays';
import { type Instance, instanceOf, owns } from '../records';
import { exp } from '../shading/functions';
import { iorOf } from '../shading/glass';
import { lighting } from '../shading/lighting';
import { baseColor, pbrFactors } from '../shading/material-sample';
import { mirroring } from '../shading/physical';
import { isGlass, output, shaded, shadeSurface } from '../shading/shade';
import { faceNormal, findSurface, normal, seenSide, toEye } from '../shading/surface';
import {
  edge1,
  edge2,
  loadTriangles,
  meetRays,
  position,
  rayDirection,
  rayStart,
  stepAcross,
  stepDown,
} from '../shading/triangles';
import { laneOf } from '../shading/vectors';
import { colorOf, leaveWorld, Path, SAMPLE_BYTES, type Sample, takeMeanRoom } from './escape';
import { hit, intersect } from './intersect';
import { scatteredAround } from './rough-refraction';
import { FAR, lifted } from './shadow-rays';
import { entryOf, exitNormal } from './thin-walls';

const DEEPEST = 20;
/** Rays that could change a pixel by less than this are not followed. */
const FAINTEST: f32 = 0.004;
const MOST_EYE_RAYS = 256;
const MOST_RAYS = MOST_EYE_RAYS + 4096;
const LOOKAHEAD = 12;
const SCATTERED_RAYS = 8;
/** From its second bounce within glass on, this share of a ray is followed. */
const KEPT_A_BOUNCE: f32 = 0.55;
/** As roughnesses, within the levels of the environment that the host provides. */
const BLUR_A_BOUNCE: f32 = 0.03;
const WIDEST_BLUR: f32 = 0.222;

@unmanaged
class Ray {
  start: v128;
  direction: v128;
  /** To the rays of the next pixels, where it hits. */
  stepAcross: v128;
  stepDown: v128;
  weight: v128;
  /** If it has just entered solid glass, what `entryOf` gives; else its w is negative. */
  entry: v128;
  id: i32;
  sample: Sample;
  /** Of the surface that it has hit. */
  roughness: f32;
  depth: u8;
  path: u8;
  /** Once dispersion has split it: 1 for red, 2 for green and 3 for blue. */
  channel: u8;
  /** How often it has been mirrored within glass. */
  innerBounces: u8;
}
const RAY_BYTES = 112;

const stack = memory.data(MOST_RAYS * RAY_BYTES, 16);
const samples = memory.data(MOST_EYE_RAYS * SAMPLE_BYTES, 16);
/** The four rays in hand, their ids, and the share of each one's reflection that is not traced. */
const four = memory.data(4 * RAY_BYTES, 16);
const ids = memory.data(16, 16);
const unmirrored = memory.data(16, 16);

@unmanaged
class Tracer {
  rayCount: i32;
  sampleCount: i32;
}
const tracer = changetype<Tracer>(memory.data(offsetof<Tracer>(), 16));

// @inline
function stackTop(): usize {
  return stack + tracer.rayCount * RAY_BYTES;
}

/** The queue holds few enough pixels that there is always room. */
export function addEyeRay(id: i32, x: f32, y: f32, colors: usize, mask: i32): void {
  const sample = changetype<Sample>(samples + tracer.sampleCount++ * SAMPLE_BYTES);
  sample.color = all(0);
  sample.light = all(0);
  sample.escaped = all(0);
  sample.direction = normalize(eyeDirection(x, y));
  sample.colors = colors;
  sample.mask = mask;
  const ray = changetype<Ray>(stackTop());
  tracer.rayCount++;
  ray.start = eyeOrigin(x, y);
  ray.direction = eyeDirection(x, y);
  ray.weight = all(1);
  ray.id = id;
  ray.sample = sample;
  ray.depth = 0;
  ray.path = u8(Path.Straight);
  ray.channel = 0;
  ray.innerBounces = 0;
  ray.entry = all(-1);
}

// @inline
function isFaint(weight: v128): bool {
  return !(i32x4.bitmask(f32x4.gt(weight, all(FAINTEST))) & 7);
}

/** Follows a ray that `from` gives rise to. Gives its record, which is spare if it is faint or meets nothing. */
function follow(from: Ray, start: v128, direction: v128, weight: v128, path: Path, skipsBacks: bool): Ray {
  const ray = changetype<Ray>(stackTop());
  if (isFaint(weight)) return ray;
  const mayGoOn = i32(from.depth) < DEEPEST && tracer.rayCount < MOST_RAYS - 1;
  if (mayGoOn) intersect(start, direction, FAR, skipsBacks);
  if (!mayGoOn || !hit.id) {
    // Each curved face spreads a pixel's rays wider, and one ray alone would find specks of the lamps.
    const blur = least(WIDEST_BLUR, from.roughness + f32(from.depth) * BLUR_A_BOUNCE);
    leaveWorld(from.sample, start, direction, weight, max(path, i32(from.path)), mayGoOn ? blur : WIDEST_BLUR);
    return ray;
  }
  memory.copy(stackTop(), changetype<usize>(from), RAY_BYTES);
  tracer.rayCount++;
  ray.start = start;
  ray.direction = direction;
  ray.weight = weight;
  ray.entry = all(-1);
  ray.id = hit.id;
  ray.depth++;
  ray.path = u8(max(path, i32(from.path)));
  return ray;
}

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
function mirroredAt(lane: i32): v128 {
  const facing = facingAt(lane);
  return keptOnSide(sub(mul(facing, scale(dot(facing, toEye.lane(lane)), 2)), toEye.lane(lane)), faceNormal.lane(lane));
}

/** Polished metal mirrors what is in the way of its reflection, in place of the environment. */
function findUnmirrored(owner: Instance, lane: i32): f32 {
  const polish = laneOf(pbrFactors.x, lane) * most(0, f32(1) - laneOf(pbrFactors.y, lane) * 2.5);
  if (!(polish > 0) || owner.material.shading !== Shading.Pbr || output.kind !== Output.Color) return 1;
  intersect(lifted(position.lane(lane), faceNormal.lane(lane)), mirroredAt(lane), FAR, false);
  return hit.id ? 1 - polish : 1;
}

/** From 0 for glass that is traced as smooth. */
// @inline
function scatteringAt(lane: i32): f32 {
  return least(1, most(0, laneOf(pbrFactors.y, lane) - 0.15) * 2.5);
}

/** The normal by which a ray leaves solid glass. */
function leavingAt(ray: Ray, lane: i32): v128 {
  const way = sub(position.lane(lane), ray.start);
  const longest = most(first(dot(edge1.lane(lane), edge1.lane(lane))), first(dot(edge2.lane(lane), edge2.lane(lane))));
  return exitNormal(ray.entry, facingAt(lane), faceNormal.lane(lane), Mathf.sqrt(first(dot(way, way)) / longest));
}

function refract(owner: Instance, ray: Ray, lane: i32, weight: v128, channel: i32): void {
  // A map of thickness only stands in for the way that is traced here.
  const isThin = first(allW(owner.material.anisotropy)) === 0;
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

function scatter(owner: Instance, ray: Ray, lane: i32, distance: f32): void {
  const material = owner.material;
  const point = position.lane(lane);
  const side = faceNormal.lane(lane);
  const opacity = laneOf(baseColor.w, lane);
  let weight = ray.weight;
  ray.roughness = laneOf(pbrFactors.y, lane);
  if (material.isGroundShadow) {
    // Its black is meant to be laid over sRGB.
    follow(
      ray,
      lifted(point, f32x4.neg(side)),
      ray.direction,
      scale(weight, (1 - opacity) * (1 - opacity)),
      Path.Straight,
      true,
    );
    return;
  }
  if (isGlass(owner) && ray.depth && laneOf(seenSide.backness, lane) < 0)
    weight = mul(weight, exp(scale(material.absorption, -distance * lighting.worldUnit)));
  follow(ray, lifted(point, f32x4.neg(side)), ray.direction, scale(weight, 1 - opacity), Path.Straight, true);
  const reflectivity: f32 = output.kind === Output.Color ? material.reflectivity : 0;
  const tint = mix(all(1), baseColor.lane(lane), all(laneOf(pbrFactors.x, lane)));
  follow(
    ray,
    lifted(point, side),
    mirroredAt(lane),
    mul(scale(weight, opacity * reflectivity), tint),
    Path.Mirrored,
    false,
  );
  weight = scale(weight, 1 - reflectivity);
  ray.sample.color = add(ray.sample.color, mul(weight, v128.load(shaded + (lane << 4))));
  weight = scale(weight, opacity);
  const transmission: f32 = isGlass(owner) ? laneOf(pbrFactors.w, lane) * (1 - laneOf(pbrFactors.x, lane)) : 0;
  const traced = f32(1) - transmission - load<f32>(unmirrored + (lane << 2));
  if (traced > 0)
    follow(
      ray,
      lifted(point, side),
      mirroredAt(lane),
      mul(scale(weight, traced), mirroring.lane(lane)),
      Path.Reflected,
      false,
    );
  if (!(transmission > 0)) return;
  weight = scale(weight, transmission);
  if (!(material.dispersion > 0) || ray.channel) refract(owner, ray, lane, weight, ray.channel);
  else
    for (let channel = 0; channel < 3; channel++)
      refract(owner, ray, lane, v128.and(weight, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(channel))), channel + 1);
}

/** Takes the top ray and up to three more that hit the same instance. Gives their number; spare lanes repeat the first. */
function takeRays(owner: Instance): i32 {
  let count = 0;
  for (
    let at = stackTop() - RAY_BYTES, seen = 0;
    at >= stack && count < 4 && seen < LOOKAHEAD;
    at -= RAY_BYTES, seen++
  ) {
    if (!owns(owner, changetype<Ray>(at).id)) continue;
    memory.copy(four + count++ * RAY_BYTES, at, RAY_BYTES);
    tracer.rayCount--;
    if (at !== stackTop()) memory.copy(at, stackTop(), RAY_BYTES);
  }
  for (let lane = 0; lane < 4; lane++) {
    if (lane >= count) memory.copy(four + lane * RAY_BYTES, four, RAY_BYTES);
    store<i32>(ids + (lane << 2), changetype<Ray>(four + lane * RAY_BYTES).id);
  }
  return count;
}

function shadeRays(): void {
  const owner = instanceOf(changetype<Ray>(stackTop() - RAY_BYTES).id);
  const count = takeRays(owner);
  loadTriangles(owner, ids);
  rayStart.gatherAll(four, RAY_BYTES);
  rayDirection.gatherAll(four + 16, RAY_BYTES);
  const distances = meetRays();
  for (let lane = 0; lane < 4; lane++) {
    const ray = changetype<Ray>(four + lane * RAY_BYTES);
    if (ray.depth) continue;
    ray.stepAcross = add(rays.originPerX, scale(rays.directionPerX, laneOf(distances, lane)));
    ray.stepDown = add(rays.originPerY, scale(rays.directionPerY, laneOf(distances, lane)));
  }
  stepAcross.gatherAll(four + 32, RAY_BYTES);
  stepDown.gatherAll(four + 48, RAY_BYTES);
  findSurface(owner);
  for (let lane = 0; lane < 4; lane++) {
    // Smooth glass traces all of its own reflection.
    const frost: f32 = changetype<Ray>(four + lane * RAY_BYTES).depth ? 0 : scatteringAt(lane);
    const glass: f32 = isGlass(owner) ? laneOf(pbrFactors.w, lane) * (1 - laneOf(pbrFactors.x, lane)) * (1 - frost) : 0;
    store<f32>(unmirrored + (lane << 2), lane < count ? most(0, findUnmirrored(owner, lane) - glass) : 1);
  }
  shadeSurface(owner, v128.load(unmirrored));
  for (let lane = 0; lane < count; lane++)
    scatter(owner, changetype<Ray>(four + lane * RAY_BYTES), lane, laneOf(distances, lane));
}

/** Traces all that waits, and writes the samples' colours. */
export function finishRays(): void {
  while (tracer.rayCount) shadeRays();
  for (let index = 0; index < tracer.sampleCount; index++) {
    const sample = changetype<Sample>(samples + index * SAMPLE_BYTES);
    const color = colorOf(sample);
    for (let left = sample.mask; left; left &= left - 1) v128.store(sample.colors + (ctz(left) << 4), color);
  }
  tracer.sampleCount = 0;
}
