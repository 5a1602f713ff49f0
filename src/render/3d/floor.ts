// An endless floor under the world. Its colour and its reflection are painted first, and its shadows are drawn with the
// world, on a square that catches them.
import { packPremultiplied, type Rgba, TRANSPARENT } from '../../base/color.js';
import { type Box, intersection } from '../../geometry/2d/box.js';
import { adjugate } from '../../geometry/2d/homography.js';
import { type Bounds, centerOf, cornersOf, radiusOf } from '../../geometry/3d/bounds.js';
import { type Mat4, multiply, row, scaling, transformPoint, translation } from '../../geometry/3d/mat4.js';
import { dot, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { Framebuffer } from '../framebuffer.js';
import { storeRecords } from '../kernels/host/records.js';
import { SQUARE } from './ground-shadow.js';
import type { InstanceSet } from './instance-set.js';
import { DEFAULT_MATERIAL } from './material.js';
import { type Shot, screenFromView } from './projection.js';
import { type RenderOptions, render } from './render.js';
import type { Instance } from './world.js';

export interface Floor {
  color: Rgba;
  /** The opacity of the world's mirror image. */
  reflectivity: number;
  /** Whether it gives way to the background behind the subject, and so has no horizon. */
  fades: boolean;
  /** Of the subject, in all of its frames. */
  bounds: Bounds;
}

/** In the subject's radii: how far behind its middle the floor starts to fade and is gone, and how far shadows reach. */
const [FADE_START, FADE_END] = [1, 4.5];
const SHADOW_REACH = 12;

/** From x and z in the subject's radii, about its middle. It lies just below, so that it hides no flat underside. */
function worldFromFloor(bounds: Bounds): Mat4 {
  const [x, , z] = centerOf(bounds);
  const radius = radiusOf(bounds);
  return multiply(translation([x, bounds.min[1] - radius * 1e-3, z]), scaling([radius, radius, radius]));
}

export const shadowCatcher = (bounds: Bounds): Instance => ({
  mesh: SQUARE,
  material: { ...DEFAULT_MATERIAL, alphaMode: 'blend', isGroundShadow: true },
  worldFromMesh: multiply(worldFromFloor(bounds), scaling([SHADOW_REACH, SHADOW_REACH, SHADOW_REACH])),
});

/** False if the eye is not above it. */
function paintColor({ color, fades, bounds }: Floor, shot: Shot, viewport: Box, buffer: Framebuffer): boolean {
  const viewFromFloor = multiply(shot.viewFromWorld, worldFromFloor(bounds));
  const projection = multiply(screenFromView(shot, viewport), viewFromFloor);
  const screenFromFloor = [0, 1, 3].flatMap((i) => row(projection, i).filter((_, column) => column !== 1));
  const inverse = adjugate(screenFromFloor);
  const [x, z, w] = [0, 3, 6].map((at): Vec3 => [inverse[at], inverse[at + 1], inverse[at + 2]]);
  const determinant = dot(w, [screenFromFloor[2], screenFromFloor[5], screenFromFloor[8]]);
  const edgeOn = Math.hypot(screenFromFloor[0], screenFromFloor[1]) ** 2 * Math.abs(screenFromFloor[8]) * 1e-9;
  if (!(determinant > edgeOn)) return false;
  // With no horizon in reach, every pixel is far below it.
  const perPixel = 1 / Math.max(Math.hypot(w[0], w[1]), Math.abs(w[2]) * 1e-6);
  const [backX, , backZ] = row(viewFromFloor, 2).map((entry) => -entry / radiusOf(bounds));
  const fade = w.map(
    (_, k) => ((backX * x[k] + backZ * z[k] - FADE_START * w[k]) * perPixel) / (FADE_END - FADE_START),
  );
  const record = { belowHorizon: times(w, perPixel), fade: fades ? fade : [], pixel: packPremultiplied(color) | 0 };
  const { workspace } = buffer;
  workspace.kernels.paintFloor(
    buffer.surface,
    storeRecords(workspace, 'Floor', [{ ...record, ...intersection(viewport, buffer.box) }]),
  );
  return true;
}

/** Draws the floor over what the buffer holds, all but its shadows. False if it cannot be seen from there. */
export function drawFloor(
  floor: Floor,
  world: InstanceSet,
  shot: Shot,
  viewport: Box,
  buffer: Framebuffer,
  options: RenderOptions,
): boolean {
  const { workspace } = buffer;
  const { kernels } = workspace;
  if (!workspace.scoped(() => paintColor(floor, shot, viewport, buffer))) return false;
  if (!floor.reflectivity) return true;
  const level = transformPoint(worldFromFloor(floor.bounds), [0, 0, 0])[1];
  const viewFromWorld = multiply(shot.viewFromWorld, translation([0, level * 2, 0]), scaling([1, -1, 1]));
  const farthest = Math.max(...cornersOf(world.bounds).map((corner) => -transformPoint(viewFromWorld, corner)[2]));
  const mirrored = { ...shot, viewFromWorld, far: Math.max(shot.far, farthest + radiusOf(world.bounds) * 0.02) };
  world.resources.scoped(() => {
    const image = new Framebuffer(workspace, intersection(viewport, buffer.box));
    render(world, undefined, mirrored, viewport, image, {
      ...options,
      background: TRANSPARENT,
      hasPaintedBackground: false,
    });
    kernels.layReflection(buffer.surface, image.surface, floor.reflectivity);
  });
  return true;
}
