import type { Affine, Point } from '../../../geometry/2d/affine.js';
import { maxStretch } from '../../../geometry/2d/affine.js';
import { inflate } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { add, times } from '../../../geometry/3d/vec3.js';
import { colorOf } from '../../dxf-file/colors.js';
import { isMesh } from '../../dxf-file/meshes.js';
import {
  bulgeArc,
  CONTROL_VERTEX,
  elevationOf,
  type Polyline,
  PolylineFlag,
  polylineOf,
  polylinePath,
  type Vertex,
} from '../../dxf-file/outlines.js';
import { flatPlaneOf, projected } from '../../dxf-file/planes.js';
import { extentsOf } from '../path-measures.js';
import { inView, type Plot, type Visit } from '../plotter.js';
import { plotMesh } from './curves.js';

const RADIANS_A_STEP = 0.05;

/** The outline of a segment whose width changes along it. */
function taperPath(from: Vertex, to: Vertex): Path {
  const arc = bulgeArc(from, to);
  const steps = arc ? Math.ceil(Math.abs(arc.sweep) / RADIANS_A_STEP) || 1 : 1;
  const sides: Point[][] = [[], []];
  for (let step = 0; step <= steps; step++) {
    const t = step / steps;
    const across = arc ? arc.start + arc.sweep * t : Math.atan2(to.y - from.y, to.x - from.x) + Math.PI / 2;
    const [x, y] = arc?.center ?? [from.x + (to.x - from.x) * t, from.y + (to.y - from.y) * t];
    const half = (from.startWidth + (from.endWidth - from.startWidth) * t) / 2;
    for (const [i, side] of sides.entries()) {
      const reach = (arc?.radius ?? 0) + (i ? half : -half);
      side.push([x + reach * Math.cos(across), y + reach * Math.sin(across)]);
    }
  }
  return new Path().polygon(sides[0].concat(sides[1].reverse()));
}

function plotEvenRun(run: Polyline, viewFromPath: Affine, { pen, plotter }: Visit): void {
  const [path, width] = [polylinePath(run), Math.abs(run.vertices[0].startWidth)];
  if (!width || path.verbs.length < 2) {
    plotter.line(path, pen, viewFromPath);
    return;
  }
  const box = inflate(extentsOf(inView(path, viewFromPath)), (width * maxStretch(viewFromPath)) / 2);
  plotter.add({ kind: 'band', path, viewFromPath, width, pen, box });
}

/** Segments of one width are drawn together, so that their corners are mitred. */
function plotFlatPolyline(polyline: Polyline, viewFromPath: Affine, visit: Visit): void {
  const { vertices, isClosed } = polyline;
  if (!vertices.length) return;
  const chain = isClosed ? [...vertices, vertices[0]] : vertices;
  const isEven = (i: number, width: number): boolean => chain[i].startWidth === width && chain[i].endWidth === width;
  for (let from = 0, to = 0; from < chain.length - 1; from = to) {
    while (to < chain.length - 1 && isEven(to, chain[from].startWidth)) to++;
    if (to - from === chain.length - 1) plotEvenRun(polyline, viewFromPath, visit);
    else if (to > from) plotEvenRun({ vertices: chain.slice(from, to + 1), isClosed: false }, viewFromPath, visit);
    else visit.plotter.fill(taperPath(chain[from], chain[++to]), visit.pen, viewFromPath);
  }
}

export const plotPolyline: Plot = (visit) => {
  const { entity, pen, viewFromWorld, plotter } = visit;
  if (isMesh(entity)) return plotMesh(visit);
  const flags = entity.number(70);
  if (entity.type === 'LWPOLYLINE' || !(flags & PolylineFlag.spatial))
    return plotFlatPolyline(polylineOf(entity), flatPlaneOf(entity, viewFromWorld, elevationOf(entity)), visit);
  const points = (entity.children ?? [])
    .filter((vertex) => !(vertex.number(70) & CONTROL_VERTEX))
    .map((vertex) => projected(viewFromWorld, vertex.point(10)));
  plotter.line(flags & PolylineFlag.closed ? new Path().polygon(points) : new Path().polyline(points), pen);
};

const Multiline = { closed: 2, noStartCap: 4, noEndCap: 8 };
const MultilineStyle = { filled: 1, joints: 2, squareStart: 16, squareEnd: 256, arcs: 32 | 64 | 512 | 1024 };

/** Each vertex tells how far along its mitre each of the parallel lines passes. */
export const plotMultiline: Plot = ({ entity, appearance, pen, viewFromWorld, plotter }) => {
  const style = plotter.document.byHandle(entity.key(340));
  const [flags, styleFlags, looks] = [entity.number(71), style.number(70), style.split(49)];
  const joints = entity.split(11).map((vertex) => {
    const offsets = vertex.split(74).map((element) => element.number(41));
    return offsets.map((offset) => projected(viewFromWorld, add(vertex.point(11), times(vertex.point(13), offset))));
  });
  if (joints.length < 2 || joints.some(({ length }) => !length || length !== joints[0].length)) return;
  const lines = joints[0].map((_, element) => joints.map((joint) => joint[element]));
  const pathOf = (points: Point[], path = new Path()): Path =>
    flags & Multiline.closed ? path.polygon(points) : path.polyline(points);
  const tinted = (record = style.slice(0, 0)): typeof pen.color =>
    record.number(62) % 256 ? colorOf(record) : pen.color;
  if (styleFlags & MultilineStyle.filled) {
    const [first, last] = [lines[0], lines[lines.length - 1]];
    const outline =
      flags & Multiline.closed ? pathOf(last, pathOf(first)) : new Path().polygon(first.concat(last.toReversed()));
    plotter.fill(outline, { ...pen, color: tinted(style.before(49)) });
  }
  for (const [element, points] of lines.entries()) {
    const own = looks[element]?.key(6) ?? '';
    const lineType = /^(BY(LAYER|BLOCK))?$/.test(own) ? appearance.lineType : own;
    plotter.line(pathOf(points), {
      ...plotter.penOf({ ...appearance, lineType }, entity.number(48) || 1),
      color: tinted(looks[element]),
    });
  }
  for (const [i, joint] of joints.entries()) {
    const isEnd = !(flags & Multiline.closed) && (i === 0 || i === joints.length - 1);
    const hasCap = i
      ? styleFlags & MultilineStyle.squareEnd && !(flags & Multiline.noEndCap)
      : styleFlags & MultilineStyle.squareStart && !(flags & Multiline.noStartCap);
    if (isEnd ? hasCap : styleFlags & MultilineStyle.joints) plotter.line(new Path().polyline(joint), pen);
  }
  if (styleFlags & MultilineStyle.arcs)
    plotter.context.warnings.add('unsupported_feature', 'The round ends of multilines are left out.');
};
