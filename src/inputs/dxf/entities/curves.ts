// Lines, curves, points, filled quadrilaterals, and the edges of meshes.
import type { Point } from '../../../geometry/2d/affine.js';
import { NOWHERE } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { type Mat4, transformDirection } from '../../../geometry/3d/mat4.js';
import { cross, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { facesOf } from '../../dxf-file/meshes.js';
import { arcPath, elevationOf, flatOutlineOf, sweepBetween, TURN } from '../../dxf-file/outlines.js';
import { flatPlaneOf, normalOf, projected } from '../../dxf-file/planes.js';
import type { Plot } from '../plotter.js';
import { fittedPath, splinePath } from '../splines.js';

/** AutoCAD's is 5% of a screen, on which one zooms in. */
const DEFAULT_POINT_SHARE = 0.02;
const NO_SYMBOL = 1;

export function projectedDirection(m: Mat4, direction: Vec3): Point {
  const [x, y] = transformDirection(m, direction);
  return [x, y];
}

export const plotLine: Plot = ({ entity, pen, viewFromWorld, plotter }) => {
  const [from, to] = [projected(viewFromWorld, entity.point(10)), projected(viewFromWorld, entity.point(11))];
  plotter.line(new Path().polyline([from, to]), pen);
};

export const plotRay: Plot = ({ entity, pen, viewFromWorld, plotter }) => {
  const [from, direction] = [
    projected(viewFromWorld, entity.point(10)),
    projectedDirection(viewFromWorld, entity.point(11)),
  ];
  if (Math.hypot(...direction) > 0)
    plotter.add({ kind: 'ray', from, direction, runsBothWays: entity.type === 'XLINE', pen, box: NOWHERE });
};

export const plotArc: Plot = ({ entity, pen, viewFromWorld, plotter }) =>
  plotter.line(flatOutlineOf(entity) as Path, pen, flatPlaneOf(entity, viewFromWorld, elevationOf(entity)));

export const plotSolid: Plot = ({ entity, pen, viewFromWorld, plotter }) =>
  plotter.fill(flatOutlineOf(entity) as Path, pen, flatPlaneOf(entity, viewFromWorld, elevationOf(entity)));

export const plotEllipse: Plot = ({ entity, pen, viewFromWorld, plotter }) => {
  const major = entity.point(11);
  const minor = times(cross(normalOf(entity), major), entity.number(40, 1));
  const [u, v] = [major, minor].map((axis) => projectedDirection(viewFromWorld, axis));
  const [start, end] = [entity.number(41), entity.number(42, TURN)];
  // A whole turn is often written with few digits, and rounded up.
  const sweep = Math.abs(end - start - TURN) < 1e-3 ? TURN : sweepBetween(start, end);
  plotter.line(arcPath(projected(viewFromWorld, entity.point(10)), u, v, start, sweep), pen);
};

export const plotSpline: Plot = ({ entity: whole, pen, viewFromWorld, plotter }) => {
  const entity = whole.before(100, 'AcDbHelix');
  const pointsOf = (code: number): Point[] => entity.points(code).map((point) => projected(viewFromWorld, point));
  const [controls, isClosed] = [pointsOf(10), Boolean(entity.number(70) & 1)];
  if (controls.length < 2) {
    const [start, end] = [12, 13].map((code) => projectedDirection(viewFromWorld, entity.point(code)));
    return plotter.line(fittedPath(pointsOf(11), isClosed, start, end), pen);
  }
  const spline = { degree: entity.number(71, 3), knots: entity.numbers(40), weights: entity.numbers(41), controls };
  // Some exporters leave it to the reader to repeat the first points of a periodic spline.
  const { degree, knots } = spline;
  if (isClosed && degree > 0 && degree < controls.length && knots.length !== controls.length + degree + 1) {
    controls.push(...controls.slice(0, Math.min(degree, 25)));
    spline.weights = spline.weights.concat(spline.weights.slice(0, degree));
    if (knots.length !== controls.length + degree + 1)
      spline.knots = Array.from({ length: controls.length + degree + 1 }, (_, i) => i);
  }
  plotter.line(splinePath(spline, plotter.context.budget), pen);
};

export const plotPoint: Plot = ({ entity, appearance, pen, viewFromWorld, plotter }) => {
  const symbol = plotter.document.variable('$PDMODE').number(70);
  // Dimensions keep the points that define them on this layer.
  if (symbol === NO_SYMBOL || appearance.layer.key === 'DEFPOINTS') return;
  const given = plotter.document.variable('$PDSIZE').number(40);
  const size = given > 0 ? given : given / 100 || -DEFAULT_POINT_SHARE;
  const [at, reach] = [projected(viewFromWorld, entity.point(10)), symbol && size > 0 ? size / 2 : 0];
  const box = { left: at[0] - reach, top: at[1] - reach, right: at[0] + reach, bottom: at[1] + reach };
  plotter.add({ kind: 'point', at, symbol, size, pen, box });
};

export const plotMesh: Plot = ({ entity, pen, viewFromWorld, plotter }) => {
  const { points, faces, isDamaged } = facesOf(entity);
  if (isDamaged)
    plotter.context.warnings.add(
      'damaged_file',
      'The DXF file has faces whose corners are missing, which are left out.',
    );
  const [seen, drawn] = [points.map((point) => projected(viewFromWorld, point)), new Set<number>()];
  let path = new Path();
  for (const { corners, hiddenEdges = 0 } of faces) {
    let last = -1;
    for (const [i, from] of corners.entries()) {
      const to = corners[(i + 1) % corners.length];
      const edge = Math.min(from, to) * points.length + Math.max(from, to);
      if ((i < 4 && hiddenEdges & (1 << i)) || drawn.has(edge)) continue;
      drawn.add(edge);
      if (last !== from) path.moveTo(...seen[from]);
      path.lineTo(...seen[to]);
      last = to;
    }
    if (path.verbs.length < 32) continue;
    plotter.line(path, pen);
    path = new Path();
  }
  plotter.line(path, pen);
};
