import type { Budget } from '../../../base/limits.js';
import { IDENTITY, type Point } from '../../../geometry/2d/affine.js';
import { Path, Verb } from '../../../geometry/2d/path.js';
import { radians } from '../../../geometry/angle.js';
import { arcPath, listedVertices, polylinePath, sweepBetween } from '../../dxf-file/outlines.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import { endOf, reversed, startOf } from '../path-measures.js';
import { fittedPath, splinePath } from '../splines.js';

const Loop = { external: 1, polyline: 2, outermost: 16 };
const Edge = { line: 1, arc: 2, ellipse: 3, spline: 4 };
/** By a hatch's style, the loops that count. The normal style alternates through all of them. */
const LOOPS_KEPT = [0, Loop.external | Loop.outermost, Loop.external];

const pointOf = (record: DxfRecord, code: number): Point => [record.number(code), record.number(code + 10)];
const pointsOf = (record: DxfRecord, code: number): Point[] => record.points(code).map(([x, y]) => [x, y]);

/** The angles of a clockwise edge are measured clockwise, and those of an ellipse are true angles and no parameters. */
function arcEdge(edge: DxfRecord, isCircle: boolean): Path {
  const [u, ratio] = isCircle ? [[edge.number(40), 0] as Point, 1] : [pointOf(edge, 11), edge.number(40, 1)];
  const [start, end] = [edge.number(50), edge.number(51, 360)]
    .map(radians)
    .map((angle) => Math.atan2(Math.sin(angle), Math.cos(angle) * Math.abs(ratio)));
  const sense = edge.number(73, 1) ? 1 : -1;
  const sweep = edge.number(50) === edge.number(51, 360) ? 0 : sweepBetween(start, end);
  return arcPath(pointOf(edge, 10), u, [-u[1] * ratio, u[0] * ratio], start * sense, sweep * sense);
}

function edgePath(edge: DxfRecord, budget: Budget): Path {
  const type = edge.number(72);
  if (type === Edge.line) return new Path().polyline([pointOf(edge, 10), pointOf(edge, 11)]);
  if (type === Edge.arc || type === Edge.ellipse) return arcEdge(edge, type === Edge.arc);
  const controls = pointsOf(edge, 10);
  if (controls.length < 2) return fittedPath(pointsOf(edge, 11), false, pointOf(edge, 12), pointOf(edge, 13));
  return splinePath(
    { degree: edge.number(94, 3), knots: edge.numbers(40), weights: edge.numbers(42), controls },
    budget,
  );
}

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const gapTo = (point: Point, edge: Path): number =>
  Math.min(distance(point, startOf(edge)), distance(point, endOf(edge)));

/** Not every exporter turns the edges of a loop the same way. */
function joined(edges: Path[]): Path {
  const loop = new Path();
  for (const [i, edge] of edges.entries()) {
    const isBackwards = i
      ? distance(endOf(loop), endOf(edge)) < distance(endOf(loop), startOf(edge))
      : edges.length > 2 && gapTo(startOf(edge), edges[1]) < gapTo(endOf(edge), edges[1]);
    const at = loop.verbs.length;
    loop.append(isBackwards ? reversed(edge) : edge, IDENTITY);
    if (i) loop.verbs[at] = Verb.Line;
    if (loop.verbs.at(-1) === Verb.Close) loop.verbs.pop();
  }
  return edges.length ? loop.close() : loop;
}

/** `loops` is the part of a HATCH or an MPOLYGON that holds them. */
export function boundaryOf(loops: DxfRecord, style: number, budget: Budget): Path {
  const all = loops.split(92);
  const kept = all.filter((loop) => loop.number(92) & LOOPS_KEPT[style]);
  const path = new Path();
  for (const loop of kept.length ? kept : all) {
    const own =
      loop.number(92) & Loop.polyline || loops.type === 'MPOLYGON'
        ? polylinePath({ vertices: listedVertices(loop), isClosed: true })
        : joined(
            loop
              .split(72)
              .map((edge) => edgePath(edge, budget))
              .filter(({ verbs }) => verbs.length > 1),
          );
    path.append(own, IDENTITY);
  }
  return path;
}
