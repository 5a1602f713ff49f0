// The colour of one primitive in one pixel: linear and premultiplied.
import { Output, Primitive, Shading } from '../constants';
import { add, all, allW, dot, first, mix, most, mul, saturate, scale, withW } from '../lanes';
import {
  baseColor,
  centroid,
  distanceAlong,
  edge1,
  edge2,
  forgetHit,
  hitAt,
  hitCentroid,
  hitPoint,
  instance,
  material,
  selectInstance,
  selectTriangle,
} from './hit';
import { groupAt, groupCount, hasShadows } from './lights';
import { directionTo, rayDirection, rayOrigin, stepAcross, stepDown } from './rays';
import { output, shadeBlended } from './shade';
import { skyMapCount } from './shadow-map';
import { decode } from './srgb';

/** The highlight moves too little across a facet of up to this many pixels to be seen, so it is shaded once. */
const SMALL_FACET: f32 = 24;
const REMEMBERED = 4096;
/** The colours of such facets, each in the slot that the low bits of its id pick. */
const rememberedIds = memory.data(REMEMBERED * 4, 16);
const rememberedColors = memory.data(REMEMBERED * 16, 16);

/** Whether light is the same all over a facet. */
let isLightEven = false;
/** The id of the last primitive that was found to vary across itself. */
let varyingId = 0;
/** Whether the colour last returned holds for the whole primitive. */
export let isConstant = false;

export function beginShading(): void {
  forgetHit();
  memory.fill(rememberedIds, 0, REMEMBERED * 4);
  varyingId = 0;
  isLightEven = !hasShadows && !skyMapCount && output !== Output.Depth;
  for (let index = 0; index < groupCount; index++) isLightEven = isLightEven && !v128.any_true(groupAt(index).isLocal);
}

function isPlainFacet(x: f32, y: f32): bool {
  const mesh = instance.mesh;
  if (mesh.colors || material.isTextured) return false;
  if (material.shading === Shading.Unlit && output === Output.Color) return true;
  if (!isLightEven || (mesh.normals && material.shading !== Shading.Flat) || material.shading === Shading.Gouraud)
    return false;
  const direction = rayDirection(x, y);
  const pixel = stepAcross(all(f32x4.extract_lane(centroid(), 2) / f32x4.extract_lane(direction, 2)));
  return (
    material.shading === Shading.Flat ||
    most(first(dot(edge1, edge1)), first(dot(edge2, edge2))) < first(dot(pixel, pixel)) * SMALL_FACET * SMALL_FACET
  );
}

/** A cloud with no normals has nothing to be lit by, and shows its own colours. */
function pointColor(id: i32, x: f32, y: f32): v128 {
  hitPoint(instance.mesh.vertexAt(id - instance.firstId), rayDirection(x, y));
  return instance.mesh.normals || output !== Output.Color
    ? shadeBlended()
    : mul(withW(saturate(baseColor), all(1)), allW(baseColor));
}

function freshColor(id: i32, x: f32, y: f32): v128 {
  selectInstance(id);
  isConstant = false;
  if (instance.mesh.kind === Primitive.Points) return pointColor(id, x, y);
  selectTriangle(id);
  if (id !== varyingId && isPlainFacet(x, y)) {
    hitCentroid(directionTo(centroid()));
    const color = shadeBlended();
    store<i32>(rememberedIds + ((id & (REMEMBERED - 1)) << 2), id);
    v128.store(rememberedColors + ((id & (REMEMBERED - 1)) << 4), color);
    isConstant = true;
    return color;
  }
  varyingId = id;
  const from = rayOrigin(x, y);
  const direction = rayDirection(x, y);
  const t = distanceAlong(from, direction);
  hitAt(add(from, mul(direction, t)), direction, stepAcross(t), stepDown(t));
  return shadeBlended();
}

/** Of a triangle or a point, at a place in the tile. */
// @inline
export function primitiveColor(id: i32, x: f32, y: f32): v128 {
  isConstant = true;
  const slot = id & (REMEMBERED - 1);
  return load<i32>(rememberedIds + (slot << 2)) === id
    ? v128.load(rememberedColors + (slot << 4))
    : freshColor(id, x, y);
}

/** Of the selected instance's line segment, with `along` and `coverage` from 0 to 1. */
export function lineColor(id: i32, along: f32, coverage: f32): v128 {
  const mesh = instance.mesh;
  let color = material.color;
  if (mesh.colors) {
    const corner = (id - instance.firstId) * 2;
    const start = decode(load<u32>(mesh.colors + (mesh.vertexAt(corner) << 2)));
    color = mul(color, mix(start, decode(load<u32>(mesh.colors + (mesh.vertexAt(corner + 1) << 2))), all(along)));
  }
  return scale(mul(withW(saturate(add(color, material.emissive)), all(1)), allW(color)), coverage);
}
