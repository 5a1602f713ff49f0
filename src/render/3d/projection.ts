// The viewing matrices. View space has the eye at the origin, looking down -z; clip space is OpenGL's cube.
import type { Box } from '../../geometry/2d/box.js';
import { fromRows, IDENTITY, type Mat4, multiply, type Vec4 } from '../../geometry/3d/mat4.js';
import { cross, dot, normalize, type Vec3 } from '../../geometry/3d/vec3.js';

/** On the view plane, with y up. A perspective's lies one unit from the eye. */
export interface ViewWindow {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** Every kind of camera comes down to this. */
export interface Lens {
  isPerspective: boolean;
  /** How far the target's plane is. What lies in it keeps its place under an oblique shear, and in stereo. */
  focus: number;
  /** How far a parallel projection moves a point across and up, for each unit that it lies beyond the focus. */
  shear: readonly [number, number];
}

export interface Shot extends Lens {
  viewFromWorld: Mat4;
  window: ViewWindow;
  near: number;
  far: number;
}

/** `back` points from the target to the eye, and must not be parallel to `up`. */
export function lookFrom(eye: Vec3, back: Vec3, up: Vec3): Mat4 {
  const n = normalize(back);
  const u = normalize(cross(up, n));
  const rowOf = (axis: Vec3): Vec4 => [...axis, -dot(axis, eye)];
  return fromRows(rowOf(u), rowOf(cross(n, u)), rowOf(n), [0, 0, 0, 1]);
}

/** A parallel view of a square about the eye, straight up by `height`, or down if that is negative. x is to the right. */
export const levelShot = (eye: Vec3, half: number, height: number): Shot => ({
  viewFromWorld: lookFrom(eye, [0, -height, 0], [0, 0, Math.sign(height)]),
  isPerspective: false,
  focus: 0,
  shear: [0, 0],
  window: { left: -half, right: half, bottom: -half, top: half },
  near: 0,
  far: Math.abs(height),
});

/** After the division of x and y by w, they are on the view plane; z is the distance ahead of the eye. */
export function planeFromView({ isPerspective, focus, shear: [across, up] }: Lens): Mat4 {
  return fromRows(
    [1, 0, -across, -across * focus],
    [0, 1, -up, -up * focus],
    [0, 0, -1, 0],
    isPerspective ? [0, 0, -1, 0] : [0, 0, 0, 1],
  );
}

function projection(shot: Shot, depthRow: Vec4): Mat4 {
  const { left, right, bottom, top } = shot.window;
  const [width, height] = [right - left, top - bottom];
  const fit = fromRows(
    [2 / width, 0, 0, -(right + left) / width],
    [0, 2 / height, 0, -(top + bottom) / height],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  );
  return multiply(fit, planeFromView(shot)).map((entry, i) => ((i & 3) === 2 ? depthRow[i >> 2] : entry));
}

export function clipFromView(shot: Shot): Mat4 {
  const { near, far } = shot;
  const depth = far - near;
  return projection(
    shot,
    shot.isPerspective
      ? [0, 0, -(far + near) / depth, (-2 * far * near) / depth]
      : [0, 0, -2 / depth, -(far + near) / depth],
  );
}

export const clipFromWorld = (shot: Shot): Mat4 => multiply(clipFromView(shot), shot.viewFromWorld);

/** To pixels with y down, and a depth of 1 at the near plane and 0 at the far one. */
export function screenFromClip({ left, top, right, bottom }: Box): Mat4 {
  return fromRows(
    [(right - left) / 2, 0, 0, (right + left) / 2],
    [0, (top - bottom) / 2, 0, (top + bottom) / 2],
    [0, 0, -0.5, 0.5],
    [0, 0, 0, 1],
  );
}

/** The product of `screenFromClip` and `clipFromView`, with the depth worked out directly so that a far `far` loses nothing. */
export function screenFromView(shot: Shot, viewport: Box): Mat4 {
  const { near, far } = shot;
  const rate = (shot.isPerspective ? near : 1) / (far - near);
  const keepDepth = screenFromClip(viewport).map((entry, i) => ((i & 3) === 2 ? IDENTITY[i] : entry));
  return multiply(keepDepth, projection(shot, [0, 0, rate, rate * far]));
}

/** One eye of a stereo pair, `offset` to the right. Its window shifts so that both agree at `convergence`. */
export function eyeOf(shot: Shot, offset: number, convergence: number): Shot {
  const shift = -offset / convergence;
  const viewFromWorld = shot.viewFromWorld.map((entry, i) => (i === 12 ? entry - offset : entry));
  return {
    ...shot,
    viewFromWorld,
    window: { ...shot.window, left: shot.window.left + shift, right: shot.window.right + shift },
  };
}
