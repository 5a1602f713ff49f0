// What a ray sees once it has left the world. The background is a sheet behind the subject, as in a photographer's
// studio: light that glass bends far comes from the room beside it, which is what draws the rims.
import { add, all, allW, dot, first, least, mix, most, mul, normalize, scale, sub } from '../../lanes';
import { background, backgroundAt } from '../background';
import { lettingThrough } from '../layers';
import { addFloor, reflectionAt } from '../shading/environment';
import { lighting } from '../shading/lighting';
import { mapTones } from '../shading/tone';
import type { Vectors } from '../shading/vectors';

/** Of these, the latest in the list that has befallen a ray decides what it sees. */
export enum Path {
  /** It has only passed through things, and shows what is behind its own pixel. */
  Straight,
  Refracted,
  /** By `reflectivity`, which shows the background on every side, and the environment where that is clear. */
  Mirrored,
  /** By metal or by the face of glass. */
  Reflected,
}

/** One eye ray, and what all the rays that it gave rise to have gathered. */
@unmanaged
export class Sample {
  color: v128;
  /** The environment's light, whose tones are mapped once it is all there. */
  light: v128;
  /** The share of each channel that has reached the page under a clear background. */
  escaped: v128;
  /** A unit vector. */
  direction: v128;
  colors: usize;
  mask: i32;
}
export const SAMPLE_BYTES = 80;

/** The cosines of the bends at which the background starts to give way to the room, at which it has, and at which the flags end. */
const SHEET_FULL: f32 = 0.95;
const SHEET_GONE: f32 = 0.7;
const FLAGS_GONE: f32 = 0.3;
/** The sheet also curves under the subject, where it shows by this much. */
const UNDERFOOT: f32 = 0.3;
/** In stage space: how far behind its last point a bent ray meets the sheet. */
const SHEET_DISTANCE: f32 = 0.6;
/** The room's strength beside a white sheet, where a photographer puts black flags; beyond those; and around a black sheet. */
const FLAGGED: f32 = 0.22;
const BEYOND_FLAGS: f32 = 1.05;
const BESIDE_BLACK: f32 = 0.45;
/** The room as light that has bounced about in glass shows it. */
const MEAN_ROOM: f32 = 0.3;

const direction = changetype<Vectors>(memory.data(64, 16));
const room = changetype<Vectors>(memory.data(64, 16));

function roomTowards(way: v128, roughness: f32, floorShare: f32): v128 {
  direction.gather(way, way, way, way);
  reflectionAt(room, direction, all(roughness));
  if (lighting.hasFloor) addFloor(room, direction, all(floorShare));
  return room.lane(0);
}

// @inline
function ramp(value: f32, from: f32, to: f32): f32 {
  const t = least(1, most(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

/** Glass shows only where the room differs from the sheet. `flagged` is 1 just beside the sheet. */
// @inline
function roomGain(behind: v128, flagged: f32): v128 {
  const lightness = add(dot(behind, all(1.0 / 3)), sub(all(1), allW(behind)));
  return mix(all(BESIDE_BLACK), all(BEYOND_FLAGS + (FLAGGED - BEYOND_FLAGS) * flagged), f32x4.sqrt(lightness));
}

/** `roughness` is that of the last surface, and `blur` the one at which the environment is read. */
export function leaveWorld(
  sample: Sample,
  start: v128,
  heading: v128,
  weight: v128,
  path: Path,
  roughness: f32,
  blur: f32,
): void {
  const way = normalize(heading);
  const behind = backgroundAt(add(start, scale(way, SHEET_DISTANCE)));
  const clear = sub(all(1), allW(behind));
  if (path === Path.Mirrored || (background.isSky !== 0 && path !== Path.Straight)) {
    sample.color = add(sample.color, mul(weight, behind));
    if (first(clear) > 0) sample.light = add(sample.light, mul(mul(weight, clear), roomTowards(way, 0, 1)));
    return;
  }
  const cosine = first(dot(way, sample.direction));
  // A few scattered rays would turn sharp edges into grain.
  const diffusion = ramp(roughness, 0.15, 0.35);
  const flagged = ramp(cosine, FLAGS_GONE, SHEET_GONE) * (f32(1) - diffusion) + diffusion * 0.4;
  const underfoot = ramp(-first(dot(way, lighting.up)), 0.1, 0.5) * (f32(1) - flagged) * UNDERFOOT;
  const sheet = most(ramp(cosine, SHEET_GONE - diffusion, SHEET_FULL + diffusion * 0.15), underfoot);
  const share: f32 = path === Path.Straight ? 1 : path === Path.Reflected ? 0 : sheet;
  sample.color = add(sample.color, mul(scale(weight, share), behind));
  sample.escaped = add(sample.escaped, mul(scale(weight, share), clear));
  if (share === 1) return;
  // A face mirrors the lamps at their full strength, whatever the sheet's colour.
  const gain = f32x4.pmax(roomGain(behind, flagged), all(path === Path.Reflected ? 1 - flagged : 0));
  sample.light = add(sample.light, mul(mul(scale(weight, 1 - share), gain), roomTowards(way, blur, 0.4)));
}

/** For light whose way through glass is too tangled for a few samples to follow, and would come out as specks. */
export function takeMeanRoom(sample: Sample, point: v128, weight: v128): void {
  sample.light = add(
    sample.light,
    mul(mul(scale(weight, MEAN_ROOM), lighting.tint), roomGain(backgroundAt(point), 0.5)),
  );
}

/** Linear and premultiplied. */
export function colorOf(sample: Sample): v128 {
  if (!(i32x4.bitmask(f32x4.gt(sample.light, all(0))) & 7)) return lettingThrough(sample.color, sample.escaped);
  room.gather(sample.light, sample.light, sample.light, sample.light);
  mapTones(room, lighting.toneMapping, lighting.exposure);
  return lettingThrough(add(sample.color, room.lane(0)), sample.escaped);
}
