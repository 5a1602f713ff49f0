// Paths as straight-sided contours. The kernels flatten and stroke, and this hands paths to them.
import type { Budget } from '../../base/limits.js';
import { Cap, Join } from '../../render/kernels/constants.js';
import { type Workspace, withScratch } from '../../render/kernels/host/workspace.js';
import { LAYOUTS } from '../../render/kernels/layouts.js';
import { type Affine, IDENTITY, type Point } from './affine.js';
import { type Box, EVERYWHERE, NOWHERE } from './box.js';
import type { Path } from './path.js';
import { type StrokeStyle, strokeReach } from './stroke.js';

export interface Polygons {
  /** x and y for each point. */
  points: ArrayLike<number>;
  /** For each contour, the number of points up to its end. */
  ends: number[];
  closed: boolean[];
}

/** How a path is seen. `visible` and `tolerance`, by which a chord may stray there, are in the path's own space. */
export interface PathView {
  transform: Affine;
  visible: Box;
  tolerance: number;
}

/** How far, in pixels, a chord may stray from an antialiased curve. */
export const SMOOTH_TOLERANCE = 0.05;

const CAPS = { butt: Cap.Butt, round: Cap.Round, square: Cap.Square };
const JOINS = { miter: Join.Miter, round: Join.Round, bevel: Join.Bevel };

export function setPathView({ kernels }: Workspace, { transform: m, visible, tolerance }: PathView): void {
  kernels.setPathTransform(m[0], m[1], m[2], m[3], m[4], m[5]);
  kernels.setPathWindow(visible.left, visible.top, visible.right, visible.bottom, tolerance);
}

/** Gives the address of the values, which the verbs follow. */
export function uploadPath(workspace: Workspace, { verbs, values }: Path): number {
  const address = workspace.kernels.allocate(values.length * 8 + verbs.length);
  const { f64, u8 } = workspace;
  for (let i = 0, to = address / 8; i < values.length; i++) f64[to + i] = values[i];
  for (let i = 0, to = address + values.length * 8; i < verbs.length; i++) u8[to + i] = verbs[i];
  return address;
}

/** Adds a path that lies at `address` to the kernels' polygons. */
export function addFill({ kernels }: Workspace, { verbs, values }: Path, address: number): void {
  kernels.flattenPath(address + values.length * 8, verbs.length, address);
}

/** Likewise, the outline of its stroke, which the non-zero rule fills. */
export function addStroke(workspace: Workspace, { verbs, values }: Path, address: number, style: StrokeStyle): void {
  const { kernels } = workspace;
  const { width, cap, join, miterLimit, dashes, dashOffset, trimStart, trimEnd } = style;
  const corners = join === 'miter' && style.clipsMiter ? Join.ClippedMiter : JOINS[join];
  kernels.setPen(width, CAPS[cap], corners, miterLimit, strokeReach(style));
  const pattern = dashes && Float64Array.from(dashes.length % 2 ? [...dashes, ...dashes] : dashes);
  const [start, count] = [workspace.upload(pattern), pattern?.length ?? 0];
  kernels.strokePath(address + values.length * 8, verbs.length, address, start, count, dashOffset, trimStart, trimEnd);
}

/** The path, or given a style the outline of its stroke. Its dashes count against `budget`. */
export function polygonsOf(path: Path, view: PathView, style?: StrokeStyle, budget?: Budget): Polygons {
  return withScratch(budget, (workspace) => {
    const { kernels } = workspace;
    setPathView(workspace, view);
    kernels.beginPolygons();
    if (style) addStroke(workspace, path, uploadPath(workspace, path), style);
    else addFill(workspace, path, uploadPath(workspace, path));
    const { bytes, fields } = LAYOUTS.Contour;
    const polygons: Polygons = { points: [], ends: [], closed: [] };
    for (let at = kernels.firstContour(), left = kernels.contourCount(); left > 0; left--, at += bytes) {
      polygons.ends.push(workspace.i32[(at + fields.end[0]) / 4]);
      polygons.closed.push(workspace.i32[(at + fields.isClosed[0]) / 4] !== 0);
    }
    const first = kernels.firstPoint() / 8;
    polygons.points = workspace.f64.slice(first, first + kernels.pointCount() * 2);
    return polygons;
  });
}

export function contoursIn({ points, ends }: Polygons): Point[][] {
  return ends.map((end, contour) => {
    const start = ends[contour - 1] ?? 0;
    return Array.from({ length: end - start }, (_, i) => [points[(start + i) * 2], points[(start + i) * 2 + 1]]);
  });
}

export const contoursOf = (path: Path, tolerance: number): Point[][] =>
  contoursIn(polygonsOf(path, { transform: IDENTITY, visible: EVERYWHERE, tolerance }));

export function boxOfPolygons({ points }: Polygons): Box {
  let { left, top, right, bottom } = NOWHERE;
  for (let at = 0; at < points.length; at += 2) {
    left = Math.min(left, points[at]);
    right = Math.max(right, points[at]);
    top = Math.min(top, points[at + 1]);
    bottom = Math.max(bottom, points[at + 1]);
  }
  return { left, top, right, bottom };
}
