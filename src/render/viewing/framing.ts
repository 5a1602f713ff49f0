// Fits whatever a camera left open, its window and its near and far planes, to the outline of what it sees.

import { type Bounds, cornersOf } from '../../geometry/3d/bounds.js';
import { type Mat4, multiply, transformHomogeneous } from '../../geometry/3d/mat4.js';
import { radians } from '../../geometry/angle.js';
import type { InstanceSet } from '../3d/instance-set.js';
import { clipFromWorld, planeFromView, type Shot, type ViewWindow } from '../3d/projection.js';
import type { Aim } from './camera.js';

export interface Fit {
  aim: Aim;
  window: ViewWindow;
}

/** The share of the limiting side that the outline fills. */
export const FILL = 0.9;

export const planeFromWorld = (aim: Aim): Mat4 => multiply(planeFromView(aim), aim.viewFromWorld);

/** The half height of the window in which an outline, measured on the view plane, fills a share of the limiting side. */
export function fittedHeight({ middle }: Aim, { min, max }: Bounds, aspect: number, fill: number): number {
  const [across, up] = [0, 1].map((k) =>
    middle ? Math.max(max[k] - middle[k], middle[k] - min[k]) : (max[k] - min[k]) / 2,
  );
  const half = Math.max(across / aspect, up) / fill;
  return half > 0 && half < Infinity ? half : 1;
}

export function fittedWindow({ middle }: Aim, { min, max }: Bounds, aspect: number, half: number): ViewWindow {
  const [x, y] = middle ?? [0, 1].map((k) => (min[k] + max[k]) / 2 || 0);
  return { left: x - half * aspect, right: x + half * aspect, bottom: y - half, top: y + half };
}

const halfHeightAt = (fov: number): number => Math.tan(radians(fov / 2));

/** How much the picture grows as the field of view changes, with the eye held still. */
export const zoomBetween = (from: number, to: number): number => halfHeightAt(from) / halfHeightAt(to);

/** A fitted window is narrower than the field of view that was asked for, so the eye moves in until the two agree. */
export async function closedIn(fov: number | undefined, fitAt: (nearness: number) => Promise<Fit> | Fit): Promise<Fit> {
  let nearness = 1;
  let found = await fitAt(nearness);
  for (let round = 0; round < 3 && fov && found.aim.isPerspective && !found.aim.window; round++) {
    nearness *= ((found.window.top - found.window.bottom) / 2 / halfHeightAt(fov)) ** 0.8;
    found = await fitAt(nearness);
  }
  return found;
}

/** `distances` is the range, ahead of the eye, of all that must not be clipped. */
export function shotOf(
  aim: Aim,
  { left, right, bottom, top }: ViewWindow,
  zoom: number,
  [nearest, farthest]: [number, number],
): Shot {
  const [x, y, across, up] = [
    (left + right) / 2,
    (bottom + top) / 2,
    (right - left) / 2 / zoom,
    (top - bottom) / 2 / zoom,
  ];
  const size = Math.max(farthest - nearest, Math.abs(farthest) * 1e-3) || 1;
  let far = aim.far ?? farthest + size * 0.02;
  let near = aim.near ?? Math.min(nearest, far) - size * 0.02;
  if (aim.isPerspective) {
    if (far <= 0) far = size;
    // With the eye among the objects no plane is in front of them all; depth keeps its precision however near this is.
    near = aim.near ?? Math.max(near, Math.min(nearest, far) / 2, Math.min(far * 1e-5, aim.focus * 1e-3));
  }
  if (far <= near) far = near + Math.max(size, Math.abs(near) * 1e-3);
  const { viewFromWorld, isPerspective, focus, shear } = aim;
  return {
    viewFromWorld,
    isPerspective,
    focus,
    shear,
    window: { left: x - across, right: x + across, bottom: y - up, top: y + up },
    near,
    far,
  };
}

/** False if the box of every instance lies beyond one side of the view. */
export function isInView({ boxes }: InstanceSet, shot: Shot): boolean {
  const matrix = clipFromWorld(shot);
  return boxes.some((box) => {
    const corners = cornersOf(box).map((corner) => transformHomogeneous(matrix, corner));
    return [0, 1, 2].every((k) => corners.some((at) => at[k] <= at[3]) && corners.some((at) => at[k] >= -at[3]));
  });
}
