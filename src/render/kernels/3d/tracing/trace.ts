// Whitted's ray tracing: shadow rays to each light, and a reflected and a refracted ray from each hit. Rays that have
// hit something wait on a stack, each with the share of its sample that it carries, and are shaded four at a time.
import { Output, Shading } from '../../constants';
import { add, all, allW, dot, first, least, mix, most, mul, saturate, scale, sub } from '../../lanes';
import { background, lettingThrough } from '../layers';
import { rayDirection as eyeDirection, rayOrigin as eyeOrigin, rays } from '../rays';
import { type Instance, instanceOf, owns } from '../records';
import { reflectionAt } from '../shading/environment';
import { exp } from '../shading/functions';
import { iorOf } from '../shading/glass';
import { lighting } from '../shading/lighting';
import { anisotropy, baseColor, pbrFactors } from '../shading/material-sample';
import { mirroring } from '../shading/physical';
import { isGlass, output, shaded, shadeSurface } from '../shading/shade';
import { faceNormal, findSurface, normal, seenSide, toEye } from '../shading/surface';
import { loadTriangles, meetRays, position, rayDirection, rayStart, stepAcross, stepDown } from '../shading/triangles';
import { laneOf, type Vectors } from '../shading/vectors';
import { hit, intersect } from './intersect';
import { scatteredAround } from './rough-refraction';
import { FAR, lifted } from './shadow-rays';

const DEEPEST = 12;
/** Rays that could change a pixel by less than this are not followed. */
const FAINTEST: f32 = 0.004;
const MOST_EYE_RAYS = 256;
const MOST_RAYS = MOST_EYE_RAYS + 4096;
const LOOKAHEAD = 12;
const SCATTERED_RAYS = 8;

@unmanaged
class Ray {
  start: v128;
  direction: v128;
  /** To the rays of the next pixels, where it hits. */
  stepAcross: v128;
  stepDown: v128;
  weight: v128;
  id: i32;
  sample: Sample;
  depth: u16;
  /** It is a mirror's, which is opaque, and so shows the surroundings even where the picture's background is clear. */
  isMirrored: u16;
  /** Once dispersion has split it: 1 for red, 2 for green and 3 for blue. */
  channel: i32;
}
const RAY_BYTES = 96;

@unmanaged
class Sample {
  color: v128;
  /** The share of each channel that has left the world without being mirrored. */
  escaped: v128;
  colors: usize;
  mask: i32;
}
const SAMPLE_BYTES = 48;

const stack = memory.data(MOST_RAYS * RAY_BYTES, 16);
const samples = memory.data(MOST_EYE_RAYS * SAMPLE_BYTES, 16);
/** The four rays in hand, their ids, and the share of each one's reflection that is not traced. */
const four = memory.data(4 * RAY_BYTES, 16);
const ids = memory.data(16, 16);
const unmirrored = memory.data(16, 16);
const surroundings = changetype<Vectors>(memory.data(64, 16));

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
  sample.escaped = all(0);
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
  ray.isMirrored = 0;
  ray.channel = 0;
}

// @inline
function isFaint(weight: v128): bool {
  return !(i32x4.bitmask(f32x4.gt(weight, all(FAINTEST))) & 7);
}

function leaveWorld(from: Ray, direction: v128, weight: v128, isMirrored: bool): void {
  const sample = from.sample;
  const clear = sub(all(1), allW(background.color));
  let seen = background.color;
  if (isMirrored) {
    surroundings.gather(direction, direction, direction, direction);
    reflectionAt(surroundings, surroundings, all(0));
    seen = add(seen, mul(saturate(surroundings.lane(0)), clear));
  } else sample.escaped = add(sample.escaped, mul(weight, clear));
  sample.color = add(sample.color, mul(weight, seen));
}

/** Follows a ray that `from` gives rise to. Gives its record, which is spare if it is faint or meets nothing. */
function follow(from: Ray, start: v128, direction: v128, weight: v128, isMirrored: bool, skipsBacks: bool): Ray {
  const ray = changetype<Ray>(stackTop());
  if (isFaint(weight)) return ray;
  const mayGoOn = i32(from.depth) < DEEPEST && tracer.rayCount < MOST_RAYS - 1;
  if (mayGoOn) intersect(start, direction, FAR, skipsBacks);
  if (!mayGoOn || !hit.id) {
    leaveWorld(from, direction, weight, isMirrored);
    return ray;
  }
  memory.copy(stackTop(), changetype<usize>(from), RAY_BYTES);
  tracer.rayCount++;
  ray.start = start;
  ray.direction = direction;
  ray.weight = weight;
  ray.id = hit.id;
  ray.depth++;
  ray.isMirrored = u16(isMirrored);
  return ray;
}

/** The normal that a ray bounces off. */
// @inline
function facingAt(lane: i32): v128 {
  return first(dot(normal.lane(lane), toEye.lane(lane))) > 0 ? normal.lane(lane) : faceNormal.lane(lane);
}

// @inline
function mirroredAt(lane: i32): v128 {
  const facing = facingAt(lane);
  return sub(mul(facing, scale(dot(facing, toEye.lane(lane)), 2)), toEye.lane(lane));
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

function refract(owner: Instance, ray: Ray, lane: i32, weight: v128, channel: i32): void {
  const facing = facingAt(lane);
  const cosine = first(dot(facing, toEye.lane(lane)));
  const isThin = laneOf(anisotropy.w, lane) === 0;
  const isLeaving = !isThin && laneOf(seenSide.backness, lane) < 0;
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
  follow(ray, lifted(point, side), mirroredAt(lane), mirrored, true, false).channel = channel;
  const incoming = f32x4.neg(toEye.lane(lane));
  const direction = isThin ? incoming : add(scale(incoming, ratio), scale(facing, ratio * cosine - bentCosine));
  // A solid takes half of its colour at each face.
  const tint = isThin ? baseColor.lane(lane) : f32x4.sqrt(baseColor.lane(lane));
  const passed = mul(scale(weight, 1 - fresnel), tint);
  const spread = scatteringAt(lane) * least(1, ior * 2 - 2) * 0.25;
  const count = spread > 0 && !ray.depth ? SCATTERED_RAYS : 1;
  for (let index = 0; index < count; index++) {
    const strayed = count > 1 ? scatteredAround(direction, spread, index, count, point) : direction;
    const share = scale(passed, 1 / f32(count));
    follow(ray, lifted(point, f32x4.neg(side)), strayed, share, ray.isMirrored !== 0, isThin).channel = channel;
  }
}

function scatter(owner: Instance, ray: Ray, lane: i32, distance: f32): void {
  const material = owner.material;
  const point = position.lane(lane);
  const side = faceNormal.lane(lane);
  const opacity = laneOf(baseColor.w, lane);
  let weight = ray.weight;
  if (isGlass(owner) && ray.depth && laneOf(seenSide.backness, lane) < 0)
    weight = mul(weight, exp(scale(material.absorption, -distance * lighting.worldUnit)));
  follow(ray, lifted(point, f32x4.neg(side)), ray.direction, scale(weight, 1 - opacity), ray.isMirrored !== 0, true);
  const reflectivity: f32 = output.kind === Output.Color ? material.reflectivity : 0;
  const tint = mix(all(1), baseColor.lane(lane), all(laneOf(pbrFactors.x, lane)));
  follow(ray, lifted(point, side), mirroredAt(lane), mul(scale(weight, opacity * reflectivity), tint), true, false);
  weight = scale(weight, 1 - reflectivity);
  ray.sample.color = add(ray.sample.color, mul(weight, v128.load(shaded + (lane << 4))));
  weight = scale(weight, opacity);
  const transmission: f32 = isGlass(owner) ? laneOf(pbrFactors.w, lane) * (1 - laneOf(pbrFactors.x, lane)) : 0;
  const traced = f32(1) - transmission - load<f32>(unmirrored + (lane << 2));
  if (traced > 0)
    follow(ray, lifted(point, side), mirroredAt(lane), mul(scale(weight, traced), mirroring.lane(lane)), true, false);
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
    const color = lettingThrough(sample.color, sample.escaped);
    for (let left = sample.mask; left; left &= left - 1) v128.store(sample.colors + (ctz(left) << 4), color);
  }
  tracer.sampleCount = 0;
}
