// The shading models. Each gives the colour of the current hit: linear, and ready to be averaged.

import { Output, Shading } from '../constants';
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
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
  blend,
  centroid,
  cornerNormal,
  edge1,
  edge2,
  faceNormal,
  material,
  normal,
  origin,
  position,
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
import { baseColor, emission, exposure, metallic, roughness } from './material-sample';
import { ceilingShare, mirrored, ROOM, sheenShare, softBox, specularResponse, toneMapped } from './response';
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

/** What a mirror of some roughness sees of the studio: a bright ceiling, a dim floor, and a soft box for each light. */
export function studioAt(direction: v128, blur: f32): v128 {
  const lights = groupAt(0);
  const room = mix(v128.load(ROOM), v128.load(ROOM, 16), ceilingShare(allY(direction), all(blur)));
  return add(room, weigh(0, softBox(dotLanes(lights.x, lights.y, lights.z, direction), all(blur))));
}

/** `open` is the share of the surroundings that the point sees. */
function physical(open: f32): v128 {
  const facing = saturate(dot(normal, toEye));
  const reflectance = mix(all(0.04), baseColor, all(metallic));
  const matte = scale(baseColor, (f32(1) - metallic) * (f32(1) - material.transmission));
  const sheen = mul(material.sheen, sheenShare(facing));
  const response = specularResponse(reflectance, facing, all(roughness));
  const reflected = mirrored(normal, toEye, facing, all(roughness));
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
  const color = add(add(mul(add(matte, sheen), diffuse), glossy), emission);
  const lowest = f32x4.pmin(f32x4.pmin(allX(color), allY(color)), allZ(color));
  return toneMapped(color, lowest, f32x4.pmax(f32x4.pmax(allX(color), allY(color)), allZ(color)));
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
function clearness(): f32 {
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
