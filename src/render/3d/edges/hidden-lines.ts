// Hidden-line removal in object space: each edge is split exactly where it passes behind a face, whatever the resolution.

import { cached } from '../../../base/cached.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import { multiply, transformHomogeneous, transformPoint } from '../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import { add, lerp, normalize, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { radians } from '../../../geometry/angle.js';
import { clipHomogeneous } from '../clip.js';
import { clipFromView, type Shot, screenFromView } from '../projection.js';
import { fitsOf } from '../surfaces/placed.js';
import { surfacesOf } from '../surfaces/surfaces.js';
import type { Instance } from '../world.js';
import { bodiesOf } from './bodies.js';
import type { Chain } from './chains.js';
import { crossingsOf, type PlacedMesh } from './crossings.js';
import { Curves, type ViewCircle } from './curves.js';
import { type Ellipse, projected } from './ellipses.js';
import { DEFAULT_CREASE_DEGREES, type FeatureEdge, featuresOf } from './features.js';
import { Occluders } from './occluders.js';
import { type Pen, Tracing } from './tracing.js';

export interface EdgeOptions {
  creaseAngle?: number;
  /** Without it every edge is visible, as in a wireframe. */
  removesHidden: boolean;
  keepsHidden: boolean;
  /** In pixels: how far a true curve may be from its facets, if those are shown too. */
  mostStray?: number;
  /** Leaves out the curves in which bodies pass through each other, which are slow to find. */
  skipsCrossings?: boolean;
  warnings: Warnings;
}

/** Lines and arcs in the pixels of the viewport. */
export interface Linework extends Record<Pen, Chain[]> {
  /** The lines or points that these come from; undefined for the edges of faces. */
  source: Instance | undefined;
}

const MOST_PRIMITIVES = 5e6;
const MOST_EDGES = 1e6;
/** Edges are lifted towards the eye by this many pixels, clear of their own faces. A faceted contour zigzags, and needs more. */
const LIFT = { contour: 0.6, border: 0.05, crease: 0.05, tangent: 0.05, back: 0 };
/** A line of sight that grazes a face goes this much farther through it than its depth. */
const GRAZING = 4;
/** Shorter stretches, in pixels, are rounding at a corner. */
const SHORTEST = 0.2;

/** The part of a triangle beyond the near plane. */
function beyond(corners: Vec3[], near: number): Vec3[] {
  return corners.flatMap((corner, i) => {
    const next = corners[(i + 1) % 3];
    const [here, there] = [-corner[2] - near, -next[2] - near];
    return [...(here >= 0 ? [corner] : []), ...(here * there < 0 ? [lerp(corner, next, here / (here - there))] : [])];
  });
}

export function findLines(instances: Instance[], shot: Shot, viewport: Box, options: EdgeOptions): Linework[] {
  const total = instances.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  if (total > MOST_PRIMITIVES)
    throw overFixedLimit('triangles in a line style', total, MOST_PRIMITIVES, 'Use the shaded style.');
  const [toClip, toScreen] = [clipFromView(shot), screenFromView(shot, viewport)];
  const project = (point: Vec3): Vec3 => transformPoint(toScreen, point);
  const occluders = new Occluders(viewport);
  const groups = new Map<Instance | undefined, FeatureEdge[][]>();
  const surfaces: PlacedMesh[] = [];
  let edgeCount = 0;
  const pixel = (shot.window.top - shot.window.bottom) / (viewport.bottom - viewport.top);
  const { creaseAngle = DEFAULT_CREASE_DEGREES, mostStray = Infinity } = options;
  const rounding = { widestStep: radians(creaseAngle + 0.5), mostStray: mostStray * pixel };
  const bodies = bodiesOf(instances).map((instance) => ({
    instance,
    surfaces: surfacesOf(instance.mesh),
    matrix: multiply(shot.viewFromWorld, instance.worldFromMesh),
  }));
  const fits = fitsOf(bodies);
  for (const [index, { instance, ...body }] of bodies.entries()) {
    const curves = body.surfaces && new Curves(body.surfaces, body.matrix, shot, rounding);
    const { edges, vertices, forFaces } = featuresOf(instance, shot, options.creaseAngle, curves, fits[index]);
    edgeCount += edges.length;
    if (edgeCount > MOST_EDGES) throw overFixedLimit('edges to draw', edgeCount, MOST_EDGES, 'Raise creaseAngle.');
    const source = instance.mesh.kind === 'triangles' ? undefined : instance;
    groups
      .set(source, groups.get(source) ?? [])
      .get(source)
      ?.push(edges);
    if (!options.removesHidden) continue;
    if (!source) surfaces.push({ mesh: instance.mesh, vertices, index, curves, fits: fits[index] });
    forFaces((a, b, c) => {
      const corners = (Math.max(a[2], b[2], c[2]) <= -shot.near ? [a, b, c] : beyond([a, b, c], shot.near)).map(
        project,
      );
      for (let i = 2; i < corners.length; i++) occluders.add(corners[0], corners[i - 1], corners[i]);
    });
  }
  occluders.index();
  const crossings = options.skipsCrossings ? [] : crossingsOf(instances, surfaces, shot.viewFromWorld);
  if (crossings) groups.get(undefined)?.push(crossings);
  else
    options.warnings.add('unsupported_feature', 'Too many parts overlap for the lines where they cross to be drawn.');

  const lifted = (point: Vec3, pixels: number): Vec3 =>
    shot.isPerspective
      ? times(point, 1 - Math.min(0.5, pixel * pixels))
      : add(point, times(normalize([...shot.shear, 1]), pixel * pixels));
  const ellipses = new Map<ViewCircle, Ellipse | undefined>();
  const divide = (edge: FeatureEdge, isPoint: boolean, tracing: Tracing): void => {
    const { from, to, kind, circle, shifts, sunk = 0 } = edge;
    const range = clipHomogeneous(transformHomogeneous(toClip, from), transformHomogeneous(toClip, to));
    if (!range) return;
    const lift = LIFT[kind] + (sunk * GRAZING) / pixel / (shot.isPerspective ? Math.abs(from[2]) : 1);
    const [start, end] = range.map((t) => project(lifted(lerp(from, to, t), lift)));
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    if (length < 1e-3 && !isPoint) return;
    const ellipse = circle && cached(ellipses, circle, () => projected(circle, toScreen));
    // What hides an edge is found among the facets, but it is drawn where the true surface has it.
    const [first, last] =
      shifts?.[0] || shifts?.[1]
        ? range.map((t) => project(lerp(add(from, shifts[0] ?? [0, 0, 0]), add(to, shifts[1] ?? [0, 0, 0]), t)))
        : [start, end];
    const at = (t: number): Point => [first[0] + (last[0] - first[0]) * t, first[1] + (last[1] - first[1]) * t];
    const draw = (pen: Pen, t0: number, t1: number): void => {
      if (ellipse) tracing.addChord(pen, ellipse, at(t0), at(t1));
      else if (edge.isOutline) tracing.addOutline(pen, at(t0), at(t1));
      else tracing.addLine(pen, at(t0), at(t1));
    };
    const isLongEnough = (t0: number, t1: number): boolean =>
      t1 - t0 === 1 || (t1 - t0) * length > Math.min(SHORTEST, length / 2);
    const pen = kind === 'tangent' ? 'tangent' : 'visible';
    let reached = 0;
    for (const [t0, t1] of kind === 'back' && options.removesHidden ? [[0, 1]] : occluders.hiddenRanges(start, end)) {
      if (!isLongEnough(t0, t1)) continue;
      if (isLongEnough(reached, t0)) draw(pen, reached, t0);
      if (options.keepsHidden && pen === 'visible') draw('hidden', t0, t1);
      reached = t1;
    }
    if (isLongEnough(reached, 1)) draw(pen, reached, 1);
  };
  return [...groups].map(([source, lists]) => {
    const tracing = new Tracing(viewport, (sagitta, step) => sagitta <= mostStray && step <= rounding.widestStep);
    for (const edges of lists) for (const edge of edges) divide(edge, source?.mesh.kind === 'points', tracing);
    return { source, ...tracing.finish() };
  });
}
