// Section planes: what lies on the side of the normal is cut away, and the cut through each closed solid is capped.

import type { Section } from '../../../schemas/scene.js';
import { parseColor, type Rgba, toLinear } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { overFixedLimit } from '../../base/limits.js';
import type { Point } from '../../geometry/2d/affine.js';
import { type Bounds, centerOf, cornersOf, radiusOf } from '../../geometry/3d/bounds.js';
import { unitVector } from '../../geometry/3d/direction.js';
import { multiply, translation } from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { MeshBuilder } from '../../geometry/3d/mesh-builder.js';
import { forEachPrimitive, meshFrom, mixVertices, Soup, type Vertex } from '../../geometry/3d/soup.js';
import { add, cross, dot, perpendicular, subtract, times, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import { regionOf } from '../../geometry/manifold.js';
import { bodiesOf } from '../3d/edges/bodies.js';
import { polylinesOf, type Segment } from '../3d/edges/chains.js';
import { DEFAULT_MATERIAL, type Material } from '../3d/material.js';
import type { Instance } from '../3d/world.js';

interface Plane {
  normal: Vec3;
  point: Vec3;
  /** In linear light, if it has a colour of its own. */
  cap: Rgba | boolean;
}

const MOST_TRIANGLES = 3e6;
/** Outlines are chained at this many units to the scene's radius, where the chaining's own tolerance suits them. */
const OUTLINE_SCALE = 2 ** 13;

/** The part of an instance behind the plane, and the segments along which its faces were cut. */
function cut(instance: Instance, { normal, point }: Plane): { kept: Instance; rim: Vec3[][] } {
  const soup = new Soup();
  const rim: Vec3[][] = [];
  const { faceIds } = instance.mesh;
  const keptIds: number[] = [];
  let primitive = 0;
  const heightOf = (vertex: Vertex): number => dot(vec3At(vertex, 0), normal);
  // Relative to the plane's point, single precision is enough.
  forEachPrimitive(instance.mesh, multiply(translation(times(point, -1)), instance.worldFromMesh), (corners) => {
    const [outline, crossings]: Vertex[][] = [[], []];
    for (const [i, corner] of corners.entries()) {
      const next = corners[corners.length === 3 ? (i + 1) % 3 : corners.length - 1];
      if (heightOf(corner) <= 0) outline.push(corner);
      if (heightOf(corner) <= 0 === heightOf(next) <= 0) continue;
      const [inner, outer] = heightOf(corner) <= 0 ? [corner, next] : [next, corner];
      crossings.push(mixVertices(inner, outer, heightOf(inner) / (heightOf(inner) - heightOf(outer))));
      outline.push(crossings[crossings.length - 1]);
    }
    if (corners.length < 3) soup.add(...outline);
    for (let i = 2; i < outline.length; i++) {
      soup.add(outline[0], outline[i - 1], outline[i]);
      if (faceIds) keptIds.push(faceIds[primitive]);
    }
    primitive++;
    if (crossings.length === 2) rim.push(crossings.map((vertex) => vec3At(vertex, 0)));
  });
  const mesh = { ...meshFrom(soup.interleaved, instance.mesh), faceIds: faceIds && Uint32Array.from(keptIds) };
  return { kept: { ...instance, mesh, worldFromMesh: translation(point) }, rim };
}

const heightOver = ({ normal, point }: Plane, place: Vec3): number => dot(subtract(place, point), normal);

async function capOf(
  body: Instance,
  plane: Plane,
  others: Plane[],
  size: number,
  { warnings }: Context,
): Promise<Instance> {
  const u = perpendicular(plane.normal);
  const v = cross(plane.normal, u);
  const scale = OUTLINE_SCALE / size;
  const flat = (point: Vec3): Point => [dot(point, u) * scale, dot(point, v) * scale];
  const raised = ([x, y]: Point): Vec3 => add(times(u, x / scale), times(v, y / scale));
  const lines = polylinesOf(
    cut(body, plane)
      .rim.map(([from, to]): Segment => [flat(from), flat(to)])
      .filter(([from, to]) => `${from}` !== `${to}`),
  );
  const isLoop = (line: Point[]): boolean =>
    Math.hypot(line[0][0] - line[line.length - 1][0], line[0][1] - line[line.length - 1][1]) < 0.1;
  const isCutAway = (line: Point[]): boolean =>
    others.some((other) => line.every((point) => heightOver(other, add(plane.point, raised(point))) > 0));
  if (lines.some((line) => !isLoop(line) && line.length > 2 && !isCutAway(line)))
    warnings.add('open_section', 'A section passes through a surface that is not closed, and that cut has no cap.');
  const { contours, triangles } = await regionOf(lines.filter(isLoop), 'EvenOdd');
  const builder = new MeshBuilder();
  for (const point of contours.flat()) builder.vertex(raised(point), [0, 0]);
  for (let i = 0; i < triangles.length; i += 3) builder.triangle(triangles[i], triangles[i + 1], triangles[i + 2]);
  const { mesh, objectFromMesh } = builder.finish();
  const material: Material =
    typeof plane.cap === 'boolean'
      ? body.material
      : { ...DEFAULT_MATERIAL, shading: body.material.shading, color: plane.cap };
  return { mesh, material, isCap: true, worldFromMesh: multiply(translation(plane.point), objectFromMesh) };
}

/** `boxes` holds the bounds of each instance, and `bounds` those of all. */
export async function sectioned(
  instances: Instance[],
  boxes: Bounds[],
  bounds: Bounds,
  sections: Section[],
  context: Context,
): Promise<Instance[]> {
  const planes = sections.map(({ normal, point = centerOf(bounds), cap = true }, i): Plane => {
    const unit = unitVector(normal, `/sections/${i}/normal`);
    return {
      normal: unit,
      point: add(centerOf(bounds), times(unit, dot(subtract(point, centerOf(bounds)), unit))),
      cap: typeof cap === 'string' ? toLinear(parseColor(cap, `/sections/${i}/cap`)) : cap,
    };
  });
  const heights = (i: number, plane: Plane): number[] => cornersOf(boxes[i]).map((corner) => heightOver(plane, corner));
  const reaching = (i: number): Plane[] => planes.filter((plane) => Math.max(...heights(i, plane)) > 0);
  const isBehind = (i: number, plane: Plane): boolean => Math.min(...heights(i, plane)) <= 0;
  const crossing = (i: number): Plane[] => reaching(i).filter((plane) => isBehind(i, plane));
  const standing = instances.map((_, i) => i).filter((i) => planes.every((plane) => isBehind(i, plane)));
  const work = instances.reduce((sum, { mesh }, i) => sum + primitiveCount(mesh) * crossing(i).length, 0);
  if (work > MOST_TRIANGLES) throw overFixedLimit('triangles to cut by sections', work, MOST_TRIANGLES);
  const cutBy = (instance: Instance, by: Plane[]): Instance =>
    by.reduce((part, plane) => cut(part, plane).kept, instance);
  const result = standing.map((i) => cutBy(instances[i], reaching(i)));
  for (const [k, plane] of planes.entries()) {
    if (plane.cap === false) continue;
    // Each cap is found on the whole solids, with the parts that other planes take away, and is then cut by those.
    const crossed = instances.filter(({ mesh }, i) => mesh.kind === 'triangles' && crossing(i).includes(plane));
    const others = planes.toSpliced(k, 1);
    for (const body of bodiesOf(crossed))
      result.push(cutBy(await capOf(body, plane, others, radiusOf(bounds), context), others));
  }
  return result;
}
