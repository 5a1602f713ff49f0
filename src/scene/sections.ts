// Section planes: what lies on the side of the normal is cut away, and the cut through each closed solid is capped.

import type { Section } from '../../schemas/scene.js';
import { parseColor, toLinear } from '../base/color.js';
import type { Context } from '../base/context.js';
import { overFixedLimit } from '../base/limits.js';
import type { Point } from '../geometry/affine.js';
import { type Bounds, centerOf, cornersOf, radiusOf } from '../geometry/bounds.js';
import { regionOf } from '../geometry/manifold.js';
import { multiply, translation } from '../geometry/mat4.js';
import { primitiveCount } from '../geometry/mesh.js';
import { forEachPrimitive, meshFrom, mixVertices, Soup, type Vertex } from '../geometry/soup.js';
import { add, cross, dot, perpendicular, subtract, times, type Vec3, vec3At } from '../geometry/vec3.js';
import { bodiesOf } from '../pipeline/edges/bodies.js';
import { chain, type Segment } from '../pipeline/edges/chains.js';
import { DEFAULT_MATERIAL, type Material } from '../pipeline/material.js';
import type { Instance } from '../pipeline/world.js';
import { MeshBuilder } from './solids/builder.js';
import { unitVector } from './transform.js';

interface Plane {
  normal: Vec3;
  point: Vec3;
  cap: Section['cap'];
}

const MOST_TRIANGLES = 3e6;
/** Outlines are chained at this many units to the scene's radius, where the chaining's own tolerance suits them. */
const OUTLINE_SCALE = 2 ** 13;

/** The part of an instance behind the plane, and the segments along which its faces were cut. */
function cut(instance: Instance, { normal, point }: Plane): { kept: Instance; rim: Vec3[][] } {
  const soup = new Soup();
  const rim: Vec3[][] = [];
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
    for (let i = 2; i < outline.length; i++) soup.add(outline[0], outline[i - 1], outline[i]);
    if (crossings.length === 2) rim.push(crossings.map((vertex) => vec3At(vertex, 0)));
  });
  return {
    kept: { ...instance, mesh: meshFrom(soup.interleaved, instance.mesh), worldFromMesh: translation(point) },
    rim,
  };
}

async function capOf(
  body: Instance,
  plane: Plane,
  size: number,
  pointer: string,
  { warnings }: Context,
): Promise<Instance> {
  const u = perpendicular(plane.normal);
  const v = cross(plane.normal, u);
  const scale = OUTLINE_SCALE / size;
  const flat = (point: Vec3): Point => [dot(point, u) * scale, dot(point, v) * scale];
  const lines = chain(
    cut(body, plane)
      .rim.map(([from, to]): Segment => [flat(from), flat(to)])
      .filter(([from, to]) => `${from}` !== `${to}`),
  );
  const isLoop = (line: Point[]): boolean =>
    Math.hypot(line[0][0] - line[line.length - 1][0], line[0][1] - line[line.length - 1][1]) < 0.1;
  if (lines.some((line) => !isLoop(line) && line.length > 2))
    warnings.add('open_section', 'A section passes through a surface that is not closed, and that cut has no cap.');
  const { contours, triangles } = await regionOf(lines.filter(isLoop), 'EvenOdd');
  const builder = new MeshBuilder();
  for (const [x, y] of contours.flat()) builder.vertex(add(times(u, x / scale), times(v, y / scale)), [0, 0]);
  for (let i = 0; i < triangles.length; i += 3) builder.triangle(triangles[i], triangles[i + 1], triangles[i + 2]);
  const { mesh, objectFromMesh } = builder.finish();
  const material: Material =
    typeof plane.cap === 'string'
      ? {
          ...DEFAULT_MATERIAL,
          shading: body.material.shading,
          color: toLinear(parseColor(plane.cap, `${pointer}/cap`)),
        }
      : body.material;
  return { mesh, material, worldFromMesh: multiply(translation(plane.point), objectFromMesh) };
}

/** `boxes` holds the bounds of each instance, and `bounds` those of all. */
export async function sectioned(
  instances: Instance[],
  boxes: Bounds[],
  bounds: Bounds,
  sections: Section[],
  context: Context,
): Promise<Instance[]> {
  const planes = sections.map(({ normal, point = centerOf(bounds), cap }, i): Plane => {
    const unit = unitVector(normal, `/sections/${i}/normal`);
    return {
      normal: unit,
      point: add(centerOf(bounds), times(unit, dot(subtract(point, centerOf(bounds)), unit))),
      cap,
    };
  });
  const heights = (i: number, { normal, point }: Plane): number[] =>
    cornersOf(boxes[i]).map((corner) => dot(subtract(corner, point), normal));
  const reaching = (i: number): Plane[] => planes.filter((plane) => Math.max(...heights(i, plane)) > 0);
  const standing = instances
    .map((_, i) => i)
    .filter((i) => planes.every((plane) => Math.min(...heights(i, plane)) <= 0));
  const work = standing.reduce((sum, i) => sum + primitiveCount(instances[i].mesh) * reaching(i).length, 0);
  if (work > MOST_TRIANGLES) throw overFixedLimit('triangles to cut by sections', work, MOST_TRIANGLES);
  const cutBy = (instance: Instance, by: Plane[]): Instance =>
    by.reduce((part, plane) => cut(part, plane).kept, instance);
  const result = standing.map((i) => cutBy(instances[i], reaching(i)));
  for (const [k, plane] of planes.entries()) {
    if (plane.cap === false) continue;
    // Each cap is found on the whole solids, and is then cut by the other planes.
    const crossed = standing.filter((i) => instances[i].mesh.kind === 'triangles' && reaching(i).includes(plane));
    const bodies = bodiesOf(crossed.map((i) => instances[i]));
    for (const body of bodies)
      result.push(cutBy(await capOf(body, plane, radiusOf(bounds), `/sections/${k}`, context), planes.toSpliced(k, 1)));
  }
  return result;
}
