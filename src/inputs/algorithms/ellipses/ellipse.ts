// An ellipse is a unit circle, scaled, turned and moved. Each area is found on the circle, and grows by rx times ry.
import type { Static } from '@sinclair/typebox';
import { between, optional, record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { cosSin } from '../../../geometry/angle.js';
import { Coordinate } from '../inputs.js';

const Radius = between(1e-9, 1e7);

export const EllipseField = record({
  cx: optional(Coordinate, 'The x of the centre. Default 0.'),
  cy: optional(Coordinate, 'The y of the centre. Default 0.'),
  rx: required(Radius, 'The radius along its first axis.'),
  ry: required(Radius, 'The radius along its second axis.'),
  rotation: optional(Coordinate, 'Of the first axis, in degrees counter-clockwise. Default 0.'),
});
export type Ellipse = Static<typeof EllipseField>;

export const TURN = 2 * Math.PI;

export function ontoCircle({ cx = 0, cy = 0, rx, ry, rotation: degrees = 0 }: Ellipse, [x, y]: Point): Point {
  const [cos, sin] = cosSin(degrees);
  return [((x - cx) * cos + (y - cy) * sin) / rx, ((y - cy) * cos - (x - cx) * sin) / ry];
}

export function pointOn({ cx = 0, cy = 0, rx, ry, rotation: degrees = 0 }: Ellipse, angle: number): Point {
  const [[cos, sin], u, v] = [cosSin(degrees), rx * Math.cos(angle), ry * Math.sin(angle)];
  return [cx + u * cos - v * sin, cy + u * sin + v * cos];
}

/** The parametric angle, from 0 to a whole turn. */
export function angleOn(ellipse: Ellipse, point: Point): number {
  const [u, v] = ontoCircle(ellipse, point);
  return (Math.atan2(v, u) + TURN) % TURN;
}

/** Between an arc and its chord. */
export const segmentArea = ({ rx, ry }: Ellipse, sweep: number): number => (rx * ry * (sweep - Math.sin(sweep))) / 2;

export const arcOf = (ellipse: Ellipse, start = 0, sweep = TURN): Point[] =>
  Array.from({ length: 181 }, (_, i) => pointOn(ellipse, start + (sweep * i) / 180));

/** Of an upright ellipse, or of a circle. */
export const outlineAround = ([cx, cy]: readonly number[], rx: number, ry = rx): Point[] => arcOf({ cx, cy, rx, ry });
