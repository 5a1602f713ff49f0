// The parallel views of a sheet, and their lines.
import type { Warnings } from '../../base/warnings.js';
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, boxAround, boxAt } from '../../geometry/2d/box.js';
import { type Bounds, boundsAround, centerOf, cornersOf, radiusOf } from '../../geometry/3d/bounds.js';
import { transformPoint } from '../../geometry/3d/mat4.js';
import { cross, dot, normalize, type Vec3 } from '../../geometry/3d/vec3.js';
import { type Chain, scaledChain } from '../3d/edges/chains.js';
import { findLines } from '../3d/edges/hidden-lines.js';
import type { Pen } from '../3d/edges/tracing.js';
import { lookFrom, type Shot } from '../3d/projection.js';
import type { Instance } from '../3d/world.js';

/** `back` points at the eye. */
export interface Sight {
  right: Vec3;
  up: Vec3;
  back: Vec3;
}

/** Its lines and its box are in the model's millimetres, with y down. */
export interface View extends Sight {
  lines: Record<Pen, Chain[]>;
  box: Box;
  /** Set on a section: the coordinate of the plane along `back`, and the cut faces of each solid. */
  cut?: { level: number; faces: Point[][][] };
}

export interface LineOptions {
  /** How many pixels the model spans while its lines are found, which sets what is too small to draw. */
  pixels: number;
  keepsHidden: boolean;
  creaseAngle?: number;
  skipsCrossings?: boolean;
  warnings: Warnings;
}

export function sightFrom(back: Vec3, upward: Vec3 = back[1] ** 2 > 0.99 ? [0, 0, -back[1]] : [0, 1, 0]): Sight {
  const right = normalize(cross(upward, back));
  return { right, up: cross(normalize(back), right), back: normalize(back) };
}

export const flat = ({ right, up }: Sight, point: Vec3): Point => [dot(point, right), -dot(point, up)];

/** Whether a line in this direction is seen as a point. */
export const isEndOn = ({ back }: Sight, direction: Vec3): boolean => Math.abs(dot(back, direction)) > 1 - 1e-6;

export function viewOf(instances: Instance[], bounds: Bounds, sight: Sight, { pixels, ...options }: LineOptions): View {
  const viewFromWorld = lookFrom(centerOf(bounds), sight.back, sight.up);
  const { max } = boundsAround(cornersOf(bounds).map((corner) => transformPoint(viewFromWorld, corner)));
  const reach = Math.max(max[0], max[1], radiusOf(bounds) / 100) * 1.05;
  const depth = radiusOf(bounds) * 2;
  const shot: Shot = {
    viewFromWorld: viewFromWorld.map((entry, i) => (i === 14 ? entry - depth : entry)),
    isPerspective: false,
    focus: depth,
    shear: [0, 0],
    window: { left: -reach, right: reach, bottom: -reach, top: reach },
    near: depth / 4,
    far: depth * 2,
  };
  const found = findLines(instances, shot, boxAt(0, 0, pixels, pixels), { ...options, removesHidden: true });
  const [x, y] = flat(sight, centerOf(bounds));
  const chainsOf = (pen: Pen): Chain[] =>
    found
      .flatMap((group) => group[pen])
      .map((chain) => scaledChain(chain, (2 * reach) / pixels, [x - reach, y - reach]));
  return {
    ...sight,
    lines: { visible: chainsOf('visible'), tangent: chainsOf('tangent'), hidden: chainsOf('hidden') },
    box: boxAround(cornersOf(bounds).map((corner) => flat(sight, corner))),
  };
}
