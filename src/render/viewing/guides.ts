// The grid and the axes: lines in the world, which the scene hides as it would any others.
import type { Label, ViewOptions } from '../../../schemas/scene.js';
import { parseColor, type Rgba, toLinear } from '../../base/color.js';
import { type Bounds, radiusOf } from '../../geometry/3d/bounds.js';
import { translation } from '../../geometry/3d/mat4.js';
import { subtract, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import { roundStep, ticksIn } from '../../geometry/ticks.js';
import { DEFAULT_MATERIAL } from '../3d/material.js';
import type { Instance } from '../3d/world.js';

const AXIS_COLORS = ['#d63b3b', '#2c9a45', '#2f6fe0'];
const GRID_COLOR: Rgba = [0.5, 0.53, 0.58, 0.55];

function linesThrough(points: Vec3[], color: Rgba, pixelSize: number): Instance {
  const positions = Float32Array.from(points.flatMap((point) => subtract(point, points[0])));
  return {
    mesh: { kind: 'lines', positions },
    material: { ...DEFAULT_MATERIAL, color: toLinear(color), pixelSize },
    worldFromMesh: translation(points[0]),
  };
}

function gridUnder({ min, max }: Bounds, radius: number): Instance {
  const step = roundStep(Math.max(max[0] - min[0], max[2] - min[2], radius), 10);
  const [xs, zs] = [0, 2].map((k) => ticksIn(min[k] - step * 1.25, max[k] + step * 1.25, step));
  // Just below, or it would show through whatever rests on it.
  const y = min[1] - radius * 0.01;
  const along = xs.flatMap((x): Vec3[] => [
    [x, y, zs[0]],
    [x, y, zs[zs.length - 1]],
  ]);
  return linesThrough(
    [
      ...along,
      ...zs.flatMap((z): Vec3[] => [
        [xs[0], y, z],
        [xs[xs.length - 1], y, z],
      ]),
    ],
    GRID_COLOR,
    1,
  );
}

export function guidesFor({ grid, axes }: ViewOptions, bounds: Bounds): { instances: Instance[]; labels: Label[] } {
  const radius = radiusOf(bounds);
  // The axes start at the origin, unless it is too far off to share a picture with the scene.
  const isOriginNear = bounds.min.every((low, k) => low < radius * 2 && bounds.max[k] > -radius * 2);
  const origin: Vec3 = isOriginNear ? [0, 0, 0] : bounds.min;
  const tip = (k: number, beyond: number): Vec3 =>
    vec3At(origin.with(k, Math.max(origin[k], bounds.max[k]) + radius * beyond), 0);
  const colors = axes ? AXIS_COLORS : [];
  return {
    instances: [
      ...(grid ? [gridUnder(bounds, radius)] : []),
      ...colors.map((color, k) => linesThrough([origin, tip(k, 0.3)], parseColor(color, ''), 1.75)),
    ],
    labels: colors.map((color, k) => ({ position: [...tip(k, 0.38)], text: 'xyz'[k], color, fontSize: 14 })),
  };
}
