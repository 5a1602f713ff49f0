// Whitted's recursive ray tracing: shadow rays to each light, and a reflected and a refracted ray from each hit.
import { Alpha, Output, Shading } from '../constants';
import { add, all, allW, dot, first, least, mix, most, mul, normalize, saturate, scale, sub, withW } from '../lanes';
import { hitDistance, hitId, intersect } from './bvh';
import { distanceAlong, faceNormal, hitAt, isFront, material, normal, position, selectTriangle, toEye } from './hit';
import { groupAt, groupCount, isStudio, type LightGroup, laneOf, setReaching } from './lights';
import { baseColor, metallic, roughness } from './material-sample';
import { rayDirection, rayOrigin, stepAcross, stepDown } from './rays';
import type { Matrix } from './records';
import { offsetX, offsetY, pixelAt, tileHeight, tileWidth } from './samples';
import { output, shade, studioAt } from './shade';

const DEEPEST = 12;
const MOST_LAYERS = 32;
/** Rays that could change a pixel by less than this are not followed. */
const FAINTEST: f32 = 0.004;
const FAR: f32 = 1e30;

/** Linear and premultiplied. */
let background = all(0);
const lanes = memory.data(32, 16);

export function setTraceBackground(red: f32, green: f32, blue: f32, alpha: f32): void {
  background = scale(f32x4(red, green, blue, 1), alpha);
}

/** A start just off the surface, on the side of `side`, by more than the rounding of the point. */
// @inline
function lifted(point: v128, side: v128): v128 {
  return add(point, mul(side, scale(add(dot(f32x4.abs(point), all(1)), all(0.05)), 4e-5)));
}

function passingLight(start: v128, direction: v128, limit: f32): v128 {
  let share = all(1);
  let from = start;
  let left = limit;
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    intersect(from, direction, left, false);
    if (!hitId) return share;
    selectTriangle(hitId);
    if (material.alpha === Alpha.Opaque && material.transmission === 0) break;
    hitAt(add(from, scale(direction, hitDistance)), direction, all(0), all(0));
    // Glass would bend the light away, so even clear glass dims its shadow.
    share = mul(share, mix(all(1), scale(baseColor, material.transmission * 0.85), allW(baseColor)));
    left -= hitDistance;
    from = lifted(position, f32x4.neg(faceNormal));
  }
  return all(0);
}

function traceShadows(point: v128, side: v128): void {
  for (let index = 0; index < groupCount * 4; index++) {
    const group = groupAt(index >> 2);
    if (!load<u32>(laneOf(group, offsetof<LightGroup>('shadow'), index & 3))) continue;
    const place = laneOf(group, 0, index & 3);
    const isLocal = load<f32>(place, 48);
    const toLight = sub(f32x4(load<f32>(place), load<f32>(place, 16), load<f32>(place, 32), 0), scale(point, isLocal));
    // A facet that has just turned from the light is left to its smooth normal, or the terminator would be jagged.
    const lean = first(dot(normalize(toLight), side));
    const direction =
      lean < 0.1 && lean > -0.15
        ? add(toLight, mul(side, scale(f32x4.sqrt(dot(toLight, toLight)), f32(0.1) - lean)))
        : toLight;
    setReaching(index, lean <= -0.15 ? all(0) : passingLight(lifted(point, side), direction, isLocal ? 1 : FAR));
  }
}

/** `pixel` is the size of a pixel where the ray starts, for the textures that it meets. */
function follow(
  from: v128,
  direction: v128,
  pixel: v128,
  depth: i32,
  weight: f32,
  isMirrored: bool,
  skipsBacks: bool,
): v128 {
  if (depth <= DEEPEST && weight > FAINTEST) {
    intersect(from, direction, FAR, skipsBacks);
    if (hitId)
      return radiance(
        hitId,
        from,
        direction,
        pixel,
        v128.shuffle<f32>(pixel, pixel, 1, 0, 2, 3),
        depth,
        weight,
        isMirrored,
      );
  }
  if (!isMirrored) return all(0);
  // A mirror is opaque, so it shows the surroundings even where the picture's background is clear.
  const surroundings = isStudio ? saturate(studioAt(direction, 0)) : all(0);
  return withW(add(background, mul(surroundings, sub(all(1), allW(background)))), all(1));
}

function radiance(
  id: i32,
  from: v128,
  direction: v128,
  stepX: v128,
  stepY: v128,
  depth: i32,
  weight: f32,
  isMirrored: bool,
): v128 {
  selectTriangle(id);
  const point = add(from, mul(direction, distanceAlong(from, direction)));
  hitAt(point, direction, stepX, stepY);
  if (material.shading !== Shading.Unlit && output === Output.Color) {
    traceShadows(position, faceNormal);
    // Shadow rays have moved the current hit.
    selectTriangle(id);
    hitAt(point, direction, stepX, stepY);
  }
  let color = withW(shade(), all(1));
  const here = position;
  const outside = lifted(here, faceNormal);
  const inside = lifted(here, f32x4.neg(faceNormal));
  const tint = withW(baseColor, all(1));
  const opacity = first(allW(baseColor));
  const incoming = f32x4.neg(toEye);
  const facing = first(dot(normal, toEye)) > 0 ? normal : faceNormal;
  const cosine = first(dot(facing, toEye));
  const mirrorTint = mix(all(1), tint, all(metallic));
  const transmission: f32 = output === Output.Color ? material.transmission * (f32(1) - metallic) : 0;
  const polish = metallic * most(0, f32(1) - roughness * 2.5);
  const reflectivity: f32 = output === Output.Color ? most(material.reflectivity, polish) : 0;

  const ratio: f32 = isFront ? f32(1) / material.ior : material.ior;
  const bentSquare = f32(1) - ratio * ratio * (f32(1) - cosine * cosine);
  const bentCosine = Mathf.sqrt(most(0, bentSquare));
  const headOn = ((ratio - 1) * (ratio - 1)) / ((ratio + 1) * (ratio + 1));
  const slant = f32(1) - least(cosine, bentCosine);
  const fresnel: f32 =
    ratio === 1 ? 0 : bentSquare < 0 ? 1 : headOn + (f32(1) - headOn) * slant * slant * slant * slant * slant;
  const mirrored = reflectivity + (f32(1) - reflectivity) * transmission * fresnel;
  const refracted = (f32(1) - reflectivity) * transmission * (f32(1) - fresnel);

  // The shading has left the glass's share out of the colour already, but not out of the alpha.
  color = scale(withW(color, all(f32(1) - transmission)), f32(1) - reflectivity);
  if (mirrored > 0) {
    const seen = follow(
      outside,
      add(incoming, scale(facing, cosine * 2)),
      stepX,
      depth + 1,
      weight * opacity * mirrored,
      true,
      false,
    );
    color = add(color, scale(mul(seen, mirrorTint), mirrored));
  }
  if (refracted > 0) {
    const seen = follow(
      inside,
      add(scale(incoming, ratio), scale(facing, ratio * cosine - bentCosine)),
      stepX,
      depth + 1,
      weight * opacity * refracted,
      isMirrored,
      false,
    );
    const filter = f32x4.sqrt(tint);
    const behind = add(seen, mul(background, sub(all(1), allW(seen))));
    // Alpha can only dim what lies behind a clear picture, so the glass's colour is added to it as a veil.
    const darkest = all(least(first(filter), least(f32x4.extract_lane(filter, 1), f32x4.extract_lane(filter, 2))));
    const veil = mul(sub(filter, darkest), sub(all(1), allW(behind)));
    color = add(color, scale(add(mul(behind, filter), veil), refracted));
  }
  if (opacity >= 1) return color;
  return mix(
    follow(inside, direction, stepX, depth + 1, weight * (f32(1) - opacity), isMirrored, true),
    color,
    all(opacity),
  );
}

/** The premultiplied colour of a sample that sees the triangle `id`. */
export function traceSample(id: i32, x: f32, y: f32): v128 {
  const from = rayOrigin(x, y);
  const direction = rayDirection(x, y);
  selectTriangle(id);
  const t = distanceAlong(from, direction);
  const color = saturate(radiance(id, from, direction, stepAcross(t), stepDown(t), 0, 1, false));
  // A highlight on clear glass must be able to show.
  const brightest = f32x4.pmax(
    color,
    f32x4.pmax(
      v128.shuffle<f32>(color, color, 0, 0, 0, 0),
      f32x4.pmax(v128.shuffle<f32>(color, color, 1, 1, 1, 1), v128.shuffle<f32>(color, color, 2, 2, 2, 2)),
    ),
  );
  return withW(color, brightest);
}

/** Casts the eye's ray through each of the first `count` samples of every pixel; the others repeat the last. */
export function castEyeRays(tileFromStage: usize, count: i32): void {
  v128.store(lanes, offsetX);
  v128.store(lanes, offsetY, 16);
  for (let y = 0; y < tileHeight; y++) {
    for (let x = 0; x < tileWidth; x++) {
      let depth: f32 = 0;
      for (let lane = 0; lane < 4; lane++) {
        if (lane < count) {
          const sampleX = f32(x) + load<f32>(lanes + (lane << 2));
          const sampleY = f32(y) + load<f32>(lanes + (lane << 2), 16);
          const from = rayOrigin(sampleX, sampleY);
          const direction = rayDirection(sampleX, sampleY);
          intersect(from, direction, 1, true);
          const clip = changetype<Matrix>(tileFromStage).move(add(from, scale(direction, hitDistance)));
          depth = hitId ? f32x4.extract_lane(clip, 2) / f32x4.extract_lane(clip, 3) : 0;
        }
        store<f32>(pixelAt(x, y) + (lane << 2), depth);
        store<i32>(pixelAt(x, y) + (lane << 2), hitId, 16);
      }
    }
  }
}
