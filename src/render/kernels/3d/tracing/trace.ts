// Whitted's ray tracing: shadow rays to each light, and a reflected and a refracted ray from each hit. Hits are
// shaded four at a time.
import { Output, Shading } from '../../constants';
import { add, all, mix, most, mul, scale } from '../../lanes';
import { rays } from '../rays';
import { type Instance, instanceOf, owns } from '../records';
import { exp } from '../shading/functions';
import { lighting } from '../shading/lighting';
import { baseColor, pbrFactors } from '../shading/material-sample';
import { mirroring } from '../shading/physical';
import { isGlass, output, shaded, shadeSurface } from '../shading/shade';
import { faceNormal, findSurface, seenSide } from '../shading/surface';
import { loadTriangles, meetRays, position, rayDirection, rayStart, stepAcross, stepDown } from '../shading/triangles';
import { laneOf } from '../shading/vectors';
import { colorOf, Path, SAMPLE_BYTES, type Sample } from './escape';
import { hit, intersect } from './intersect';
import { follow, RAY_BYTES, type Ray, samples, stack, stackTop, tracer } from './ray-stack';
import { mirroredAt, refract, scatteringAt } from './refraction';
import { FAR, lifted } from './shadow-rays';

const LOOKAHEAD = 12;

/** The four rays in hand, their ids, and the share of each one's reflection that is not traced. */
const four = memory.data(4 * RAY_BYTES, 16);
const ids = memory.data(16, 16);
const unmirrored = memory.data(16, 16);

/** Polished metal mirrors what is in the way of its reflection, in place of the environment. */
function findUnmirrored(owner: Instance, lane: i32): f32 {
  const polish = laneOf(pbrFactors.x, lane) * most(0, f32(1) - laneOf(pbrFactors.y, lane) * 2.5);
  if (!(polish > 0) || owner.material.shading !== Shading.Pbr || output.kind !== Output.Color) return 1;
  intersect(lifted(position.lane(lane), faceNormal.lane(lane)), mirroredAt(lane), FAR, false);
  return hit.id ? 1 - polish : 1;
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
    const scattering: f32 = changetype<Ray>(four + lane * RAY_BYTES).depth ? 0 : scatteringAt(lane);
    const glass: f32 = isGlass(owner)
      ? laneOf(pbrFactors.w, lane) * (1 - laneOf(pbrFactors.x, lane)) * (1 - scattering)
      : 0;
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
