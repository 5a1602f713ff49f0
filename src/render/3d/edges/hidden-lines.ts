// Hidden-line removal in object space: each edge is split exactly where it passes behind a face, whatever the resolution.
import { overFixedLimit } from '../../../base/limits.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import { transformHomogeneous, transformPoint } from '../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import { add, lerp, normalize, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { clipHomogeneous } from '../clip.js';
import { clipFromView, type Shot, screenFromView } from '../projection.js';
import type { Instance } from '../world.js';
import { bodiesOf } from './bodies.js';
import { chain, type Segment, withoutOverlaps, withoutRepeats } from './chains.js';
import { crossingsOf, type PlacedMesh } from './crossings.js';
import { type FeatureEdge, featuresOf } from './features.js';
import { Occluders } from './occluders.js';

export interface EdgeOptions {
  creaseAngle?: number;
  /** Without it every edge is visible, as in a wireframe. */
  removesHidden: boolean;
  keepsHidden: boolean;
  warnings: Warnings;
}

/** Polylines in the pixels of the viewport. */
export interface Linework {
  /** The lines or points that these come from; undefined for the edges of faces. */
  source: Instance | undefined;
  visible: Point[][];
  hidden: Point[][];
}

const MOST_PRIMITIVES = 5e6;
const MOST_EDGES = 1e6;
/** Edges are lifted towards the eye by this many pixels, clear of their own faces. A faceted contour zigzags, and needs more. */
const LIFT = { contour: 0.6, border: 0.05, crease: 0.05, back: 0 };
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
  for (const instance of bodiesOf(instances)) {
    const { edges, vertices, forFaces } = featuresOf(instance, shot, options.creaseAngle);
    edgeCount += edges.length;
    if (edgeCount > MOST_EDGES) throw overFixedLimit('edges to draw', edgeCount, MOST_EDGES, 'Raise creaseAngle.');
    const source = instance.mesh.kind === 'triangles' ? undefined : instance;
    groups
      .set(source, groups.get(source) ?? [])
      .get(source)
      ?.push(edges);
    if (!options.removesHidden) continue;
    if (!source) surfaces.push({ mesh: instance.mesh, vertices });
    forFaces((a, b, c) => {
      const corners = (Math.max(a[2], b[2], c[2]) <= -shot.near ? [a, b, c] : beyond([a, b, c], shot.near)).map(
        project,
      );
      for (let i = 2; i < corners.length; i++) occluders.add(corners[0], corners[i - 1], corners[i]);
    });
  }
  occluders.index();
  const crossings = crossingsOf(surfaces);
  if (crossings) groups.get(undefined)?.push(crossings);
  else
    options.warnings.add('unsupported_feature', 'Too many parts overlap for the lines where they cross to be drawn.');

  const pixel = (shot.window.top - shot.window.bottom) / (viewport.bottom - viewport.top);
  const lifted = (point: Vec3, pixels: number): Vec3 =>
    shot.isPerspective
      ? times(point, 1 - Math.min(0.5, pixel * pixels))
      : add(point, times(normalize([...shot.shear, 1]), pixel * pixels));
  const divide = ({ from, to, kind }: FeatureEdge, isPoint: boolean, visible: Segment[], hidden: Segment[]): void => {
    const range = clipHomogeneous(transformHomogeneous(toClip, from), transformHomogeneous(toClip, to));
    if (!range) return;
    const [start, end] = range.map((t) => project(lifted(lerp(from, to, t), LIFT[kind])));
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    if (length < 1e-3 && !isPoint) return;
    const at = (t: number): Point => [start[0] + (end[0] - start[0]) * t, start[1] + (end[1] - start[1]) * t];
    const isLongEnough = (t0: number, t1: number): boolean =>
      t1 - t0 === 1 || (t1 - t0) * length > Math.min(SHORTEST, length / 2);
    let reached = 0;
    for (const [t0, t1] of kind === 'back' && options.removesHidden ? [[0, 1]] : occluders.hiddenRanges(start, end)) {
      if (!isLongEnough(t0, t1)) continue;
      if (isLongEnough(reached, t0)) visible.push([at(reached), at(t0)]);
      if (options.keepsHidden) hidden.push([at(t0), at(t1)]);
      reached = t1;
    }
    if (isLongEnough(reached, 1)) visible.push([at(reached), at(1)]);
  };
  return [...groups].map(([source, lists]) => {
    const [visible, hidden]: Segment[][] = [[], []];
    for (const edges of lists) for (const edge of edges) divide(edge, source?.mesh.kind === 'points', visible, hidden);
    const seen = new Set<string>();
    return {
      source,
      visible: chain(withoutRepeats(visible, seen)),
      hidden: chain(withoutOverlaps(withoutRepeats(hidden, seen))),
    };
  });
}
