// How anything can be shaded: four points of one instance at a time, with a point in each lane.
import { Feature, Output, Primitive, Shading, ToneMapping } from '../../constants';
import { add, all, mul, pack, scale } from '../../lanes';
import type { Instance } from '../records';
import { type Ground, groundOpenness, isOnGround } from '../shadows/ground-occlusion';
import { occluders, openness } from '../shadows/occlusion';
import { decode } from '../srgb';
import { shadeClassic } from './classic';
import { lightingPoint } from './lamps';
import { lighting } from './lighting';
import { baseColor, emission, pbrFactors } from './material-sample';
import { color, passing, shadePhysical } from './physical';
import { caughtShadow, isShadowCatcher } from './shadow-catcher';
import { faceNormal, findSurface, isPlain, normal } from './surface';
import { mapTones } from './tone';
import { aimAtCentres, aimEyeRays, findEyeSteps, loadTriangles, meetRays, position, shares } from './triangles';

@unmanaged
class ShadingOutput {
  kind: Output;
  /** The depth style's grey is this plus z times the slope. */
  greyAtZero: f32;
  greyPerZ: f32;
}
export const output = changetype<ShadingOutput>(memory.data(offsetof<ShadingOutput>(), 16));

/** The four colours as they are usually held: linear and premultiplied. */
export const shaded = memory.data(64, 16);

export function setOutput(wanted: Output, atZero: f32, perZ: f32): void {
  output.kind = wanted;
  output.greyAtZero = atZero;
  output.greyPerZ = perZ;
}

/** Makes the colours whose sRGB bytes are the present values: for pictures of data. */
function takeAsData(): void {
  color.scatter(shaded);
  for (let at = shaded; at < shaded + 64; at += 16) v128.store(at, decode(pack(scale(v128.load(at), 255))));
  color.gatherAt(shaded);
}

// @inline
export function isGlass(instance: Instance): bool {
  return (
    instance.material.has(Feature.Transmission) &&
    output.kind === Output.Color &&
    instance.material.shading !== Shading.Unlit
  );
}

/** A point on a level ground takes it from that ground's map, and any other from the sky maps. */
function skyShare(): v128 {
  let open = all(1);
  let isFound = all(0);
  for (let index = 0; index < lighting.groundCount; index++) {
    const ground = changetype<Ground>(lighting.grounds + index * offsetof<Ground>());
    const isOn = isOnGround(ground, position, faceNormal);
    if (v128.any_true(isOn)) open = v128.bitselect(groundOpenness(ground, position), open, isOn);
    isFound = v128.or(isFound, isOn);
  }
  if (!occluders.mapCount || i32x4.all_true(isFound)) return open;
  return v128.bitselect(open, openness(position, faceNormal), isFound);
}

/** Of the light from all around, at the surface that has been found. */
// @inline
export function openShare(): v128 {
  return occluders.mapCount | lighting.groundCount
    ? mul(pbrFactors.z, add(scale(skyShare(), 0.9), all(0.1)))
    : pbrFactors.z;
}

/** Shades the surface that has been found. `unmirrored` is the share of each reflection that is not traced. */
export function shadeSurface(instance: Instance, unmirrored: v128): void {
  const material = instance.material;
  // A cloud with no normals has nothing to be lit by, and shows its own colours.
  const isUnlit =
    material.shading === Shading.Unlit || (instance.mesh.kind === Primitive.Points && !instance.mesh.normals);
  if (output.kind !== Output.Color) {
    if (output.kind === Output.Depth) color.fill(add(all(output.greyAtZero), scale(position.z, output.greyPerZ)));
    else
      color.set(
        scale(add(normal.x, all(1)), 0.5),
        scale(add(normal.y, all(1)), 0.5),
        scale(add(normal.z, all(1)), 0.5),
      );
    takeAsData();
  } else if (isShadowCatcher(instance)) {
    lightingPoint.copy(position);
    baseColor.w = caughtShadow(instance, openShare());
    color.fill(all(0));
  } else if (isUnlit) {
    color.copy(baseColor);
    color.addScaled(emission, all(1));
    passing.fill(all(0));
    mapTones(color, ToneMapping.None, 1);
  } else {
    const open = openShare();
    lightingPoint.copy(position);
    if (material.shading === Shading.Pbr) shadePhysical(material, open, unmirrored);
    else shadeClassic(instance, open);
    mapTones(color, material.shading === Shading.Pbr ? lighting.toneMapping : ToneMapping.None, lighting.exposure);
  }
  color.setScaled(color, baseColor.w);
  color.w = baseColor.w;
  color.scatter(shaded);
}

/** Finds the surface of four primitives, whose ids are at `ids`, each at its own place in the tile. */
export function findSurfaceAt(instance: Instance, ids: usize, x: v128, y: v128): void {
  loadTriangles(instance, ids);
  aimEyeRays(x, y);
  if (instance.mesh.kind === Primitive.Points) {
    aimAtCentres();
    memory.fill(shares, 0, 96);
  } else if (
    !isPlain(instance) ||
    !lighting.isEven ||
    isGlass(instance) ||
    instance.material.shading === Shading.Gouraud
  ) {
    const t = meetRays();
    if (instance.material.mapCount) findEyeSteps(t);
  }
  findSurface(instance);
}
