// The shading models. Each gives the colour of the current hit: linear, and ready to be averaged.
import { Output, Shading } from '../constants';
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
  div,
  dot,
  first,
  least,
  mix,
  most,
  mul,
  pack,
  saturate,
  scale,
  sub,
  withW,
} from '../lanes';
import {
  baseColor,
  blend,
  centroid,
  cornerNormal,
  edge1,
  edge2,
  emission,
  exposure,
  faceNormal,
  material,
  metallic,
  normal,
  origin,
  position,
  roughness,
  toEye,
} from './hit';
import {
  ambientAt,
  applyShadowMaps,
  diffuseLight,
  dotLanes,
  gatherLight,
  grazingLight,
  groupAt,
  hasShadows,
  isStudio,
  specularLight,
  weigh,
} from './lights';
import { openness, skyMapCount } from './shadow-map';
import { decode } from './srgb';

/** The strength of the Blinn-Phong highlight on the smoothest surface. */
const HIGHLIGHT: f32 = 0.5;

export let output = Output.Color;
/** The depth style's grey is this plus z times the slope. */
let greyAtZero: f32 = 0;
let greyPerZ: f32 = 0;

export function setOutput(wanted: Output, atZero: f32, perZ: f32): void {
  output = wanted;
  greyAtZero = atZero;
  greyPerZ = perZ;
}

/** Khronos PBR Neutral: colours under 0.8 are kept, and brighter ones roll off towards white. */
function toneMapped(color: v128): v128 {
  const lowest = first(f32x4.pmin(f32x4.pmin(color, allY(color)), allZ(color)));
  const shifted = sub(color, all(lowest < 0.08 ? lowest - lowest * lowest * 6.25 : 0.04));
  const peak = first(f32x4.pmax(f32x4.pmax(shifted, allY(shifted)), allZ(shifted)));
  if (peak < 0.76) return shifted;
  const rolled: f32 = f32(1) - f32(0.0576) / (peak - 0.52);
  return mix(all(rolled), scale(shifted, rolled / peak), all(f32(1) / ((peak - rolled) * 0.15 + 1)));
}

/** What a mirror of some roughness sees of the studio: a bright ceiling, a dim floor, and a soft box for each light. */
export function studioAt(direction: v128, blur: f32): v128 {
  const height = saturate(add(all(0.5), scale(add(allY(direction), all(0.15)), f32(0.5) / (blur + 0.22))));
  const room = mix(
    f32x4(0.17, 0.165, 0.16, 0),
    f32x4(0.72, 0.74, 0.78, 0),
    mul(mul(height, height), sub(all(3), add(height, height))),
  );
  const lights = groupAt(0);
  const width: f32 = blur * blur * 0.9 + 0.06;
  const glow = saturate(
    scale(
      sub(dotLanes(lights.x, lights.y, lights.z, direction), all(f32(1) - width)),
      (f32(2.5) - least(1.5, blur * 5)) / width,
    ),
  );
  return add(room, weigh(0, scale(mul(glow, glow), f32(0.75) / (width + 0.1))));
}

/** `open` is the share of the surroundings that the point sees. */
function physical(open: f32): v128 {
  const facing = saturate(dot(normal, toEye));
  const reflectance = mix(all(0.04), baseColor, all(metallic));
  const matte = scale(baseColor, (f32(1) - metallic) * (f32(1) - material.transmission));
  // Karis's fit of the specular response to even light.
  const fit = add(scale(f32x4(-1, -0.0275, -0.572, 0.022), roughness), f32x4(1, 0.0425, 1.04, -0.04));
  let rim = sub(all(1), facing);
  const sheen = mul(material.sheen, add(scale(mul(rim, rim), 0.8), all(0.08)));
  rim = mul(mul(rim, rim), rim);
  const edge = add(mul(f32x4.pmin(mul(allX(fit), allX(fit)), mul(rim, rim)), allX(fit)), allY(fit));
  const mirror = add(mul(reflectance, sub(allZ(fit), scale(edge, 1.04))), add(scale(edge, 1.04), allW(fit)));
  // Light that bounces between the facets of a rough metal gives back what the fit loses.
  const response = mul(mirror, add(all(1), mul(reflectance, sub(div(all(1), add(allZ(fit), allW(fit))), all(1)))));
  const reflected = mix(sub(mul(normal, add(facing, facing)), toEye), normal, all(roughness * roughness * 0.6));
  let diffuse = scale(ambientAt(normal), open);
  let glossy: v128;
  if (isStudio) {
    const lights = groupAt(0);
    diffuse = add(diffuse, scale(weigh(0, saturate(dotLanes(lights.x, lights.y, lights.z, normal))), open * 0.7 + 0.3));
    glossy = scale(mul(response, studioAt(reflected, roughness)), open);
  } else {
    gatherLight(position, normal, toEye, roughness, true);
    diffuse = add(diffuse, diffuseLight);
    glossy = add(scale(mul(response, ambientAt(reflected)), open), mix(grazingLight, specularLight, reflectance));
  }
  return toneMapped(add(add(mul(add(matte, sheen), diffuse), glossy), emission));
}

function classic(at: v128, facing: v128, open: f32, highlight: f32): v128 {
  gatherLight(at, facing, toEye, roughness, false);
  const direct = isStudio ? scale(diffuseLight, open * 0.7 + 0.3) : diffuseLight;
  const tint = scale(mix(all(1), baseColor, all(metallic)), highlight);
  return add(
    mul(scale(baseColor, f32(1) - material.transmission), add(scale(ambientAt(facing), open), direct)),
    mul(tint, specularLight),
  );
}

/** The colour whose sRGB bytes are these values from 0 to 1: for pictures of data. */
function asData(values: v128): v128 {
  return withW(decode(pack(scale(values, 255))), baseColor);
}

/** With straight alpha. */
export function shade(): v128 {
  if (output === Output.Normals) return asData(add(scale(normal, 0.5), all(0.5)));
  if (output === Output.Depth) return asData(all(most(0, greyAtZero + greyPerZ * first(allZ(position)))));
  const shading = material.shading;
  if (shading === Shading.Unlit) return withW(saturate(add(baseColor, emission)), baseColor);
  if (hasShadows) applyShadowMaps(position, faceNormal);
  const open = skyMapCount ? exposure * (openness(position, faceNormal) * 0.9 + 0.1) : exposure;
  if (shading === Shading.Pbr) return withW(saturate(physical(open)), baseColor);
  const highlight = HIGHLIGHT * (f32(1) - roughness);
  let color: v128;
  if (shading === Shading.Flat) color = classic(centroid(), faceNormal, open, 0);
  else if (shading === Shading.Phong) color = classic(position, normal, open, highlight);
  else {
    const a = classic(origin, cornerNormal(0), open, highlight);
    const b = classic(add(origin, edge1), cornerNormal(1), open, highlight);
    color = blend(a, b, classic(add(origin, edge2), cornerNormal(2), open, highlight));
  }
  return withW(saturate(add(color, emission)), baseColor);
}

/** The share of the light from behind that the current hit lets through as glass: less where it is seen at a slant. */
export function clearness(): f32 {
  const slant = f32(1) - least(1, most(0, first(dot(normal, toEye))));
  return material.transmission * (f32(1) - metallic) * (f32(0.96) - slant * slant * slant * slant * slant * 0.96);
}

/** Premultiplied. Glass is blended as one grey filter, and what its colour would absorb shows as a tint. */
export function shadeBlended(): v128 {
  let color = withW(shade(), all(1));
  if (material.transmission > 0 && output === Output.Color) {
    const darkest = f32x4.pmin(f32x4.pmin(allX(baseColor), allY(baseColor)), allZ(baseColor));
    const passing = scale(darkest, clearness() * (f32(0.9) - roughness * 0.5));
    const tint = scale(sub(scale(baseColor, clearness()), passing), 0.6);
    color = f32x4.pmin(sub(all(1), passing), withW(add(color, tint), all(1)));
  }
  return mul(color, allW(baseColor));
}
