// Every form of camera becomes one aim: a view matrix and a lens, with whatever of its window and planes was given.
import type { Camera, NamedView } from '../../../schemas/camera.js';
import { invalid } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { type Bounds, centerOf, radiusOf } from '../../geometry/3d/bounds.js';
import { unitVector } from '../../geometry/3d/direction.js';
import { type Mat4, transformPoint } from '../../geometry/3d/mat4.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import { cosSin, radians } from '../../geometry/angle.js';
import { type Lens, lookFrom, type ViewWindow } from '../3d/projection.js';
import { anglesOf, DEPTH_SCALES, isAxonometric } from './named-views.js';

export interface Aim extends Lens {
  viewFromWorld: Mat4;
  /** Without it, the window is fitted. */
  window?: ViewWindow;
  /** Where the middle of a fitted window must be; without it, on the middle of the subject's outline. */
  middle?: readonly [number, number];
  near?: number;
  far?: number;
}

const TEXTBOOK = ['vrp', 'vpn', 'vup', 'prp', 'window', 'front', 'back'] as const;
const SIDES = ['left', 'right', 'bottom', 'top'] as const;

function refuseWith(camera: Camera, given: string, others: readonly (keyof Camera)[]): void {
  const clash = others.find((key) => camera[key] !== undefined);
  if (clash) throw invalid(`/camera/${clash}`, `Cannot be given with ${given}.`);
}

function checkedUp(up: Vec3, back: Vec3, pointer: string): Vec3 {
  if (length(cross(unitVector(up, pointer), back)) < 1e-9)
    throw invalid(pointer, 'Is parallel to the line of sight, so it cannot say which way is up.');
  return up;
}

function windowOf({ window }: Camera): ViewWindow | undefined {
  if (!window) return undefined;
  const [left, right, bottom, top] = Array.isArray(window)
    ? window
    : 'uMin' in window
      ? [window.uMin, window.uMax, window.vMin, window.vMax]
      : [window.xMin, window.xMax, window.yMin, window.yMax];
  if (!(left < right && bottom < top))
    throw invalid('/camera/window', 'Is empty: each maximum must be greater than its minimum.');
  return { left, right, bottom, top };
}

function textbookAim(camera: Camera, isPerspective: boolean): Aim {
  refuseWith(camera, 'the textbook form', [
    'position',
    'target',
    'up',
    'view',
    'azimuth',
    'elevation',
    'near',
    'far',
    'fov',
    'height',
    'angle',
    'depthScale',
    'vanishingPoints',
    ...SIDES,
  ]);
  const { vrp = [0, 0, 0], vpn = [0, 0, 1], vup = [0, 1, 0], prp, front, back } = camera;
  const n = unitVector(vpn, '/camera/vpn');
  const frame = lookFrom(vrp, n, checkedUp(vup, n, '/camera/vup'));
  const window = windowOf(camera);
  if (!prp && isPerspective)
    throw invalid('/camera/prp', 'Is required in the textbook form of a perspective: it is the eye.');
  const [cu, cv] = window ? [(window.left + window.right) / 2, (window.bottom + window.top) / 2] : [0, 0];
  const [pu, pv, focus] = prp ?? [cu, cv, 1];
  if (isPerspective ? focus <= 0 : focus === 0)
    throw invalid('/camera/prp', 'Must lie in front of the view plane: its n must be greater than 0.');
  if (front !== undefined && back !== undefined && back >= front)
    throw invalid('/camera/back', 'Must be less than front.');
  const unseen = (['front', 'back'] as const).find((key) => isPerspective && (camera[key] ?? -Infinity) >= focus);
  if (unseen)
    throw invalid(`/camera/${unseen}`, 'Must be less than the n of prp, or it would lie at or behind the eye.');
  const offset = isPerspective ? [pu, pv, focus] : [0, 0, focus];
  const viewFromWorld = frame.map((entry, i) => entry - (offset[i - 12] ?? 0));
  const planes = {
    near: front === undefined ? undefined : focus - front,
    far: back === undefined ? undefined : focus - back,
  };
  if (!isPerspective)
    return { viewFromWorld, isPerspective, focus, shear: [(pu - cu) / focus, (pv - cv) / focus], window, ...planes };
  const atUnit = window && {
    left: (window.left - pu) / focus,
    right: (window.right - pu) / focus,
    bottom: (window.bottom - pv) / focus,
    top: (window.top - pv) / focus,
  };
  return { viewFromWorld, isPerspective, focus, shear: [0, 0], window: atUnit, ...planes };
}

function frustumWindow(camera: Camera): ViewWindow {
  const missing = ([...SIDES, 'near'] as const).find((key) => camera[key] === undefined);
  if (missing)
    throw invalid(`/camera/${missing}`, 'Is required: a frustum takes left, right, bottom and top on its near plane.');
  const [left, right, bottom, top] = SIDES.map((key) => (camera[key] as number) / (camera.near as number));
  if (left >= right) throw invalid('/camera/right', 'Must be greater than left.');
  if (bottom >= top) throw invalid('/camera/top', 'Must be greater than bottom.');
  return { left, right, bottom, top };
}

/** The way from the target to the eye, and the up that goes with it. */
function sightOf(camera: Camera, target: Vec3): [Vec3, Vec3] {
  if (camera.position) {
    refuseWith(camera, 'position', ['view', 'azimuth', 'elevation']);
    const back = normalize(subtract(camera.position, target));
    if (!length(back))
      throw invalid(
        `/camera/${camera.target ? 'target' : 'position'}`,
        'The camera is at its target, so it has no direction to look in.',
      );
    return [back, Math.hypot(back[0], back[2]) < 1e-9 ? [0, 0, -back[1]] : [0, 1, 0]];
  }
  const [[cosA, sinA], [cosE, sinE]] = anglesOf(camera).map(cosSin);
  return [
    [sinA * cosE, sinE, cosA * cosE],
    [-sinA * sinE, cosE, -cosA * sinE],
  ];
}

/** One- and two-point perspective turn the view plane parallel to world axes, and leave the eye where it is. */
function planeNormal(back: Vec3, vanishingPoints = 3): Vec3 {
  const longest = back.map(Math.abs).indexOf(Math.max(...back.map(Math.abs)));
  const kept = back.map((value, k) =>
    vanishingPoints === 3 || (vanishingPoints === 2 ? k !== 1 : k === longest) ? value : 0,
  );
  if (Math.hypot(...kept) < 0.1)
    throw invalid('/camera/vanishingPoints', 'Two-point perspective cannot look nearly straight up or down.');
  return normalize(vec3At(kept, 0));
}

function projectionOf(camera: Camera): NonNullable<Camera['projection']> {
  if (camera.projection) return camera.projection;
  if (SIDES.some((side) => camera[side] !== undefined)) return 'frustum';
  return isAxonometric(camera.view) || (camera.fov === undefined && camera.height) ? 'orthographic' : 'perspective';
}

function warnOfUnused(camera: Camera, projection: string, warnings: Warnings): void {
  const isParallel = projection !== 'perspective' && projection !== 'frustum';
  const applies = {
    fov: projection === 'perspective',
    vanishingPoints: projection === 'perspective',
    height: isParallel,
    angle: projection in DEPTH_SCALES,
    depthScale: projection === 'oblique',
  };
  for (const [key, isRead] of [...Object.entries(applies), ...SIDES.map((side) => [side, projection === 'frustum'])]) {
    if (!isRead && camera[key as keyof Camera] !== undefined)
      warnings.add('unused_option', `The camera's ${key} has no effect on the ${projection} projection.`);
  }
}

/** Each corner of a box gives an axonometric view, so only the sizes of the direction's parts are compared. */
function warnIfTurned(view: NamedView, back: Vec3, warnings: Warnings): void {
  const sizesOf = (way: Vec3): number[] => way.map(Math.abs).sort((a, b) => a - b);
  const own = sizesOf(sightOf({ view }, [0, 0, 0])[0]);
  if (sizesOf(back).some((size, k) => Math.abs(size - own[k]) > 0.01))
    warnings.add(
      'unused_option',
      `The projection is orthographic, not ${view}: the camera's position, view or angles give it another direction.`,
    );
}

/** `nearness` scales the distance of a camera that has no position. */
export function aimOf(camera: Camera, bounds: Bounds, aspect: number, warnings: Warnings, nearness = 1): Aim {
  const projection = projectionOf(camera);
  const isPerspective = projection === 'perspective' || projection === 'frustum';
  if (TEXTBOOK.some((key) => camera[key] !== undefined)) {
    if (!['perspective', 'orthographic', 'parallel', 'oblique'].includes(projection))
      throw invalid('/camera/projection', 'The textbook form is perspective or parallel.');
    return textbookAim(camera, isPerspective);
  }
  warnOfUnused(camera, projection, warnings);
  const { position, near, far, vanishingPoints, fov = position ? 45 : 30 } = camera;
  for (const key of ['near', 'far'] as const)
    if (isPerspective && (camera[key] ?? 1) <= 0)
      throw invalid(`/camera/${key}`, 'Must be greater than 0 in a perspective.');
  if (near !== undefined && far !== undefined && far <= near)
    throw invalid('/camera/far', 'Must be greater than near.');
  const target = camera.target ?? centerOf(bounds);
  const [back, naturalUp] = sightOf(camera, target);
  if (isAxonometric(projection)) warnIfTurned(projection, back, warnings);
  const normal = planeNormal(back, projection === 'perspective' ? vanishingPoints : 3);
  const up = camera.up
    ? checkedUp(camera.up, normal, '/camera/up')
    : normal === back || dot(normal, back) > 1 - 1e-12
      ? naturalUp
      : Math.abs(normal[1])
        ? ([0, 0, -normal[1]] as const)
        : ([0, 1, 0] as const);
  const half = Math.tan(radians(fov / 2));
  const reach = radiusOf(bounds) + length(subtract(target, centerOf(bounds)));
  const distance = isPerspective
    ? (reach * Math.max(1.02, nearness * Math.hypot(1, 1 / (half * Math.min(1, aspect))))) / dot(normal, back)
    : reach * 2;
  const viewFromWorld = lookFrom(position ?? add(target, times(back, distance)), normal, up);
  const [x, y, z] = transformPoint(viewFromWorld, target);
  const middle = isPerspective && vanishingPoints ? ([x / -z, y / -z] as const) : ([0, 0] as const);
  const around = (height: number): ViewWindow => ({
    left: middle[0] - height * aspect,
    right: middle[0] + height * aspect,
    bottom: middle[1] - height,
    top: middle[1] + height,
  });
  const window =
    projection === 'frustum'
      ? frustumWindow(camera)
      : isPerspective
        ? position && around(half)
        : camera.height
          ? around(camera.height / 2)
          : undefined;
  const depthScale = (projection === 'oblique' ? camera.depthScale : undefined) ?? DEPTH_SCALES[projection] ?? 0;
  const [cos, sin] = cosSin(camera.angle ?? 45);
  return {
    viewFromWorld,
    isPerspective,
    focus: -z,
    shear: [depthScale * cos, depthScale * sin],
    window,
    middle: camera.target || position ? middle : undefined,
    near,
    far,
  };
}
