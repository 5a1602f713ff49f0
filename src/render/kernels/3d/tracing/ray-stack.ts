import { all, least, normalize } from '../../lanes';
import { rayDirection as eyeDirection, rayOrigin as eyeOrigin } from '../rays';
import { leaveWorld, Path, SAMPLE_BYTES, type Sample } from './escape';
import { hit, intersect } from './intersect';
import { FAR } from './shadow-rays';

const DEEPEST = 20;
/** Rays that could change a pixel by less than this are not followed. */
const FAINTEST: f32 = 0.004;
const MOST_EYE_RAYS = 256;
const MOST_RAYS = MOST_EYE_RAYS + 4096;
/** As roughnesses, within the levels of the environment that the host provides. */
const BLUR_A_BOUNCE: f32 = 0.03;
const WIDEST_BLUR: f32 = 0.222;

@unmanaged
export class Ray {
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
export const RAY_BYTES = 112;

export const stack = memory.data(MOST_RAYS * RAY_BYTES, 16);
export const samples = memory.data(MOST_EYE_RAYS * SAMPLE_BYTES, 16);
@unmanaged
class Tracer {
  rayCount: i32;
  sampleCount: i32;
}
export const tracer = changetype<Tracer>(memory.data(offsetof<Tracer>(), 16));

// @inline
export function stackTop(): usize {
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
export function follow(from: Ray, start: v128, direction: v128, weight: v128, path: Path, skipsBacks: bool): Ray {
  const ray = changetype<Ray>(stackTop());
  if (isFaint(weight)) return ray;
  const mayGoOn = i32(from.depth) < DEEPEST && tracer.rayCount < MOST_RAYS - 1;
  if (mayGoOn) intersect(start, direction, FAR, skipsBacks);
  if (!mayGoOn || !hit.id) {
    // Each curved face spreads a pixel's rays wider, and one ray alone would find specks of the lamps.
    const blur = least(WIDEST_BLUR, from.roughness + f32(from.depth) * BLUR_A_BOUNCE);
    leaveWorld(
      from.sample,
      start,
      direction,
      weight,
      max(path, i32(from.path)),
      from.roughness,
      mayGoOn ? blur : WIDEST_BLUR,
    );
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
