// A section: the view of what is left, the hatching of its cut faces, and its cutting line on another view.

import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, boxAround, inflate } from '../../geometry/2d/box.js';
import type { Bounds } from '../../geometry/3d/bounds.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { dot, type Vec3 } from '../../geometry/3d/vec3.js';
import { cosSin } from '../../geometry/angle.js';
import { chainThrough, type Segment } from '../3d/edges/chains.js';
import { type Range, unionOf } from '../3d/edges/overlaps.js';
import { boundsOf, type Instance } from '../3d/world.js';
import { sectioned } from '../viewing/sections.js';
import { trianglesOf } from './features/parts.js';
import { type Sketch, step } from './sketch.js';
import { flat, type LineOptions, sightFrom, type View, viewOf } from './views.js';

/** Neighbouring parts are told apart by the angle and the spacing of their hatching. */
const HATCHES = [
  [-45, 1],
  [45, 1],
  [-45, 0.6],
  [45, 0.6],
  [-60, 0.8],
  [30, 0.8],
];
/** How far the ends of a cutting line reach beyond the part. */
const CUTTING_END = 9;

export async function sectionViewOf(
  instances: Instance[],
  bounds: Bounds,
  { normal, point }: { normal: Vec3; point: Vec3 },
  options: LineOptions,
  context: Context,
): Promise<View> {
  const boxes = instances.map((instance) => boundsOf([instance]));
  const left = await sectioned(instances, boxes, bounds, [{ normal: [...normal], point: [...point] }], context);
  const [sight, level] = [sightFrom(normal), dot(point, normal)];
  const caps = left.filter(({ mesh, isCap }) => isCap && primitiveCount(mesh));
  if (!caps.length) context.warnings.add('empty_section', 'The plane of the section passes through no solid.');
  const faces = caps.map((cap) => [...trianglesOf(cap)].map((corners) => corners.map((corner) => flat(sight, corner))));
  return { ...viewOf(left, bounds, sight, { ...options, keepsHidden: false }), cut: { level, faces } };
}

export function drawHatching(sketch: Sketch, faces: Point[][][], scale: number): void {
  for (const [i, triangles] of faces.entries()) {
    const [degrees, share] = HATCHES[i % HATCHES.length];
    const [cos, sin] = cosSin(degrees);
    const area = triangles.reduce(
      (sum, [a, b, c]) => sum + Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2,
      0,
    );
    const spacing = Math.max(0.9, Math.min(3, (Math.sqrt(area) * scale) / 12) * share);
    const rows = new Map<number, Range[]>();
    for (const triangle of triangles) {
      // Along the hatching, and across it in lines.
      const corners = triangle.map(([x, y]) => [(x * cos + y * sin) * scale, ((y * cos - x * sin) * scale) / spacing]);
      const { top, bottom } = boxAround(corners);
      for (let row = Math.ceil(top); row < bottom; row++) {
        const ends = corners.flatMap(([u, v], k) => {
          const [u1, v1] = corners[(k + 1) % 3];
          return v <= row === v1 <= row ? [] : [u + ((u1 - u) * (row - v)) / (v1 - v)];
        });
        cached(rows, row, () => []).push([Math.min(...ends), Math.max(...ends)]);
      }
    }
    for (const [row, ranges] of rows) {
      const at = (u: number): Point => [u * cos - row * spacing * sin, u * sin + row * spacing * cos];
      sketch.draw(
        'hatch',
        unionOf(ranges, 1e-3).map((range) => chainThrough(range.map(at))),
      );
    }
  }
}

/** Where the plane of a section crosses a view's box on paper, which is `outline`. */
export function cuttingLineOf(view: View, section: View, scale: number, { left, top, right, bottom }: Box): Segment {
  const toEye = flat(view, section.back);
  const [x, y] = step([0, 0], toEye, (section.cut?.level ?? 0) * scale);
  return Math.abs(toEye[0]) > 0.5
    ? [
        [x, top],
        [x, bottom],
      ]
    : [
        [left, y],
        [right, y],
      ];
}

/** The thick ends of a cutting line, with their arrows and letters. The rest is drawn with the centre lines. */
export function drawCuttingEnds(sketch: Sketch, line: Segment, toEye: Point): void {
  for (const [i, end] of line.entries()) {
    const outward = step([0, 0], [Math.abs(toEye[1]), Math.abs(toEye[0])], i ? 1 : -1);
    const tip = step(end, outward, CUTTING_END - 3);
    sketch.line('section', step(end, outward, 2), step(end, outward, CUTTING_END - 1));
    // The arrows look the way that the section does.
    sketch.line('table', step(tip, toEye, 3), step(tip, toEye, 8));
    sketch.arrow('section', step(tip, toEye, 0.3), toEye, 4.5);
    const places = [11, -4, 15, -8, 19].map((distance) => step(tip, toEye, distance));
    const lettering = { size: 5 };
    sketch.write(
      'A',
      places.find((place) => sketch.isClear(inflate(sketch.boxOf('A', place, lettering), 0.5))) ?? places[0],
      lettering,
    );
  }
}

/** The box that a view takes with the ends of a cutting line, before that is drawn. */
export function roomForCuttingLine(view: View, section: View, outline: Box): Box {
  const { left, top, right, bottom } = inflate(outline, CUTTING_END - 3);
  return Math.abs(flat(view, section.back)[0]) > 0.5 ? { ...outline, top, bottom } : { ...outline, left, right };
}
