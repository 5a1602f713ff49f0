// The colour of one primitive in one pixel: linear and premultiplied.
import { Output, Primitive } from '../constants';
import { add, all, allW, first, mix, mul, saturate, scale, withW } from '../lanes';
import { rememberFacet, slotColor, slotMismatch } from './facets';
import { distanceAlong, hitAt, hitPoint, instance, material, selectInstance, selectTriangle } from './hit';
import { baseColor, vertexColor } from './material-sample';
import { rayDirection, rayOrigin, stepAcross, stepDown } from './rays';
import { output, shadeBlended } from './shade';

/** A cloud with no normals has nothing to be lit by, and shows its own colours. */
function pointColor(id: i32, x: f32, y: f32): v128 {
  hitPoint(instance.mesh.vertexAt(id - instance.firstId), rayDirection(x, y));
  return instance.mesh.normals || output !== Output.Color
    ? shadeBlended()
    : mul(withW(saturate(baseColor), all(1)), allW(baseColor));
}

function varyingColor(id: i32, x: f32, y: f32): v128 {
  selectInstance(id);
  if (instance.mesh.kind === Primitive.Points) return pointColor(id, x, y);
  selectTriangle(id);
  const from = rayOrigin(x, y);
  const direction = rayDirection(x, y);
  const t = distanceAlong(from, direction);
  hitAt(add(from, mul(direction, t)), direction, stepAcross(t), stepDown(t));
  return shadeBlended();
}

/** Of a triangle or a point, at a place in the tile. */
// @inline
export function primitiveColor(id: i32, x: f32, y: f32): v128 {
  if (slotMismatch(id)) rememberFacet(id);
  return first(slotColor(id)) < 0 ? varyingColor(id, x, y) : slotColor(id);
}

/** Of the selected instance's line segment, with `along` and `coverage` from 0 to 1. */
export function lineColor(id: i32, along: f32, coverage: f32): v128 {
  const mesh = instance.mesh;
  let color = material.color;
  if (mesh.colors) {
    const corner = (id - instance.firstId) * 2;
    const start = vertexColor(mesh, mesh.vertexAt(corner));
    color = mul(color, mix(start, vertexColor(mesh, mesh.vertexAt(corner + 1)), all(along)));
  }
  return scale(mul(withW(saturate(add(color, material.emissive)), all(1)), allW(color)), coverage);
}
