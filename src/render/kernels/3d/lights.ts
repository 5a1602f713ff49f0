// Lights, four to a group with one in each lane, and what they give a surface.
// A light of strength 1 makes a matte surface that faces it show its own colour, so no formula here has a pi.
import { add, all, allW, allX, allY, allZ, div, dot, first, mix, most, mul, saturate, scale, sub } from '../lanes';
import { type ShadowMap, unshadowed } from './shadow-map';

@unmanaged
export class LightGroup {
  /** A position, or the way towards a directional light. */
  x: v128;
  y: v128;
  z: v128;
  /** 1 for a position, 0 for a direction. */
  isLocal: v128;
  /** Towards a spot light along its axis. The cosine to it, scaled and offset, fades from 0 to 1. */
  axisX: v128;
  axisY: v128;
  axisZ: v128;
  coneScale: v128;
  coneOffset: v128;
  decay: v128;
  /** The address of a ShadowMap, or 1 if shadow rays are traced, or 0. */
  shadow: v128;
  color0: v128;
  color1: v128;
  color2: v128;
  color3: v128;
}

/** Light from all around: `even`, plus a part for each axis of the normal. */
@unmanaged
class Ambient {
  even: v128;
  perX: v128;
  perY: v128;
  perZ: v128;
}

let groups: usize = 0;
export let groupCount = 0;
export let ambient = changetype<Ambient>(0);
/** For each lane of each group, the colour of the light that gets past whatever is in the way. */
const reaching = memory.data(8 * 64, 16);
/** Lengths in the world for one in stage space, which decay needs. */
let worldUnit: f32 = 1;
export let isStudio = false;
export let hasShadows = false;

export let diffuseLight = all(0);
export let specularLight = all(0);
/** The specular light that is reflected whatever the surface's own reflectance, at grazing angles. */
export let grazingLight = all(0);

// @inline
export function groupAt(index: i32): LightGroup {
  return changetype<LightGroup>(groups + index * offsetof<LightGroup>());
}

// @inline
export function laneOf(group: LightGroup, field: usize, lane: i32): usize {
  return changetype<usize>(group) + field + (lane << 2);
}

// @inline
function colorOf(index: i32): v128 {
  return v128.load(changetype<usize>(groupAt(index >> 2)) + offsetof<LightGroup>('color0') + ((index & 3) << 4));
}

// @inline
export function setReaching(index: i32, share: v128): void {
  v128.store(reaching + (index << 4), mul(colorOf(index), share));
}

export function setLights(address: usize, count: i32, surroundings: usize, unit: f32, studio: bool): void {
  groups = address;
  groupCount = count;
  ambient = changetype<Ambient>(surroundings);
  worldUnit = unit;
  isStudio = studio;
  hasShadows = false;
  for (let index = 0; index < count * 4; index++) setReaching(index, all(1));
  for (let index = 0; index < count; index++) hasShadows = hasShadows || v128.any_true(groupAt(index).shadow);
}

export function applyShadowMaps(position: v128, faceNormal: v128): void {
  for (let index = 0; index < groupCount * 4; index++) {
    const map = load<usize>(laneOf(groupAt(index >> 2), offsetof<LightGroup>('shadow'), index & 3));
    if (map > 1) setReaching(index, all(unshadowed(changetype<ShadowMap>(map), position, faceNormal)));
  }
}

// @inline
export function ambientAt(direction: v128): v128 {
  return add(
    add(ambient.even, mul(ambient.perX, allX(direction))),
    add(mul(ambient.perY, allY(direction)), mul(ambient.perZ, allZ(direction))),
  );
}

/** The sum of a group's colours, each times its lane of `weights`. */
// @inline
export function weigh(group: i32, weights: v128): v128 {
  const at = reaching + (group << 6);
  const firstTwo = add(mul(v128.load(at), allX(weights)), mul(v128.load(at, 16), allY(weights)));
  return add(firstTwo, add(mul(v128.load(at, 32), allZ(weights)), mul(v128.load(at, 48), allW(weights))));
}

// @inline
export function dotLanes(x: v128, y: v128, z: v128, vector: v128): v128 {
  return add(add(mul(x, allX(vector)), mul(y, allY(vector))), mul(z, allZ(vector)));
}

function powers(bases: v128, exponents: v128): v128 {
  return f32x4(
    first(bases) ** first(exponents),
    first(allY(bases)) ** first(allY(exponents)),
    first(allZ(bases)) ** first(allZ(exponents)),
    first(allW(bases)) ** first(allW(exponents)),
  );
}

/** Sets the three sums for a point: with GGX if `isPhysical`, and else with the Blinn-Phong highlight. */
export function gatherLight(position: v128, normal: v128, toEye: v128, roughness: f32, isPhysical: bool): void {
  const alpha = most(roughness * roughness, 0.01);
  const alpha2 = all(alpha * alpha);
  const facing = f32x4.pmax(all(1e-3), dot(normal, toEye));
  diffuseLight = all(0);
  specularLight = all(0);
  grazingLight = all(0);
  for (let index = 0; index < groupCount; index++) {
    const group = groupAt(index);
    let x = sub(group.x, mul(group.isLocal, allX(position)));
    let y = sub(group.y, mul(group.isLocal, allY(position)));
    let z = sub(group.z, mul(group.isLocal, allZ(position)));
    const distance = f32x4.sqrt(f32x4.pmax(all(1e-30), add(add(mul(x, x), mul(y, y)), mul(z, z))));
    x = div(x, distance);
    y = div(y, distance);
    z = div(z, distance);
    const cone = saturate(
      add(
        mul(add(add(mul(x, group.axisX), mul(y, group.axisY)), mul(z, group.axisZ)), group.coneScale),
        group.coneOffset,
      ),
    );
    const incidence = dotLanes(x, y, z, normal);
    const cosine = f32x4.pmax(all(0), incidence);
    let strength = mul(cosine, mul(mul(cone, cone), sub(all(3), add(cone, cone))));
    if (v128.any_true(group.decay))
      strength = f32x4.pmin(all(1e6), div(strength, powers(scale(distance, worldUnit), group.decay)));
    diffuseLight = add(diffuseLight, weigh(index, strength));

    // The halfway vector is never formed: its length and its products follow from the two unit vectors.
    const halfLength = f32x4.sqrt(f32x4.pmax(all(1e-6), scale(add(all(1), dotLanes(x, y, z, toEye)), 2)));
    const halfway = saturate(div(add(incidence, facing), halfLength));
    if (!isPhysical) {
      specularLight = add(
        specularLight,
        weigh(index, mul(strength, blinnPhong(halfway, sub(div(all(2), alpha2), all(1))))),
      );
      continue;
    }
    const spread = add(mul(mul(halfway, halfway), sub(alpha2, all(1))), all(1));
    const masking = mix(scale(mul(cosine, facing), 2), add(cosine, facing), all(alpha));
    const lobe = div(scale(mul(strength, alpha2), 0.5), mul(mul(spread, spread), masking));
    const slant = sub(all(1), scale(halfLength, 0.5));
    const slant2 = mul(slant, slant);
    specularLight = add(specularLight, weigh(index, lobe));
    grazingLight = add(grazingLight, weigh(index, mul(lobe, mul(mul(slant2, slant2), slant))));
  }
}

/** cosine ^ exponent, as (1 - exponent (1 - cosine) / 16) ^ 16, which needs no logarithm. */
// @inline
function blinnPhong(cosine: v128, exponent: v128): v128 {
  let power = saturate(sub(all(1), scale(mul(exponent, sub(all(1), cosine)), 1.0 / 16)));
  for (let i = 0; i < 4; i++) power = mul(power, power);
  return power;
}
