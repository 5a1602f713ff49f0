// A soft shadow under the subject, as a translucent picture on a square, so that it works over any background or none.

import { centerOf, sizeOf } from '../../geometry/3d/bounds.js';
import { multiply, scaling, transformPoint, translation } from '../../geometry/3d/mat4.js';
import type { Mesh } from '../../geometry/3d/mesh.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import type { InstanceSet } from './instance-set.js';
import { DEFAULT_MATERIAL, type Material, plainTexture } from './material.js';
import { levelShot } from './projection.js';
import { drawDepths, GLASS_OPACITY, isSeeThrough } from './shadows.js';
import { Stage } from './stage.js';
import type { Instance } from './world.js';

const SIDE = 256;
/** What lies lower casts a darker and sharper shadow. Heights and blurs are shares of the subject's size. */
const LAYERS = [
  { height: 0.008, blur: 0.004, darkness: 0.45 },
  { height: 0.035, blur: 0.011, darkness: 0.36 },
  { height: 0.15, blur: 0.028, darkness: 0.3 },
  { height: 2.5, blur: 0.06, darkness: 0.28 },
];
const REACH = 0.19;
const FAINT = 0.06;

export const SQUARE: Mesh = {
  kind: 'triangles',
  positions: Float32Array.of(-1, 0, 1, 1, 0, 1, 1, 0, -1, -1, 0, -1),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
  uvs: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1),
};

export interface GroundShadow extends Instance {
  /** Points in the world around the part that is dark enough to be missed if the frame cut it. */
  rim: Vec3[];
}

/** The first and last dark texel of every few rows, on the square. */
function rimOf(light: Float32Array): Vec3[] {
  const isDark = (share: number): boolean => share < 1 - FAINT;
  return Array.from({ length: SIDE / 4 }, (_, i) => i * 4).flatMap((row) => {
    const texels = light.subarray(row * SIDE, (row + 1) * SIDE);
    const ends = [texels.findIndex(isDark), texels.findLastIndex(isDark)].filter((column) => column >= 0);
    return ends.map((column): Vec3 => [(column * 2) / SIDE - 1, 0, 1 - (row * 2) / SIDE]);
  });
}

export function groundShadow(world: InstanceSet): GroundShadow {
  const { resources, bounds } = world;
  const { workspace } = resources;
  const [x, , z] = centerOf(bounds);
  const [width, height, depth] = sizeOf(bounds);
  const size = Math.max(width, depth, height * 0.5) || 1;
  const half = Math.max(width, depth) / 2 + size * REACH;
  const floor = bounds.min[1] - size * 1e-3;
  const far = height + size * 0.01;
  const shot = levelShot([x, floor, z], half, far);
  const { pixels, rim } = resources.scoped(() => {
    const stage = new Stage(world, undefined, shot.viewFromWorld);
    // A floor of the scene's own is the ground, and shades nothing.
    const casters = stage.instances.filter(
      ({ mesh, box }) => mesh.kind === 'triangles' && (box.max[1] > bounds.min[1] + size * 1e-6 || !height),
    );
    const light = workspace.kernels.allocate(SIDE * SIDE * 4);
    workspace.f32.fill(1, light / 4, light / 4 + SIDE * SIDE);
    for (const [parts, opacity] of [
      [casters.filter((part) => !isSeeThrough(part)), 1],
      [casters.filter(isSeeThrough), GLASS_OPACITY],
    ] as const) {
      if (!parts.length) continue;
      const { depths } = drawDepths(stage, shot, SIDE, parts);
      for (const { height, blur, darkness } of LAYERS)
        workspace.kernels.shadeGround(
          light,
          depths,
          SIDE,
          far / (height * size),
          (blur * size * SIDE) / (2 * half),
          darkness * opacity,
        );
    }
    const rim = rimOf(workspace.f32.subarray(light / 4));
    workspace.kernels.groundPixels(light, SIDE * SIDE);
    return { pixels: workspace.u8.slice(light, light + SIDE * SIDE * 4), rim };
  });
  const colorTexture = {
    ...plainTexture({ width: SIDE, height: SIDE, pixels }),
    wrapU: 'clamp',
    wrapV: 'clamp',
  } as const;
  const material: Material = {
    ...DEFAULT_MATERIAL,
    shading: 'unlit',
    color: [0, 0, 0, 1],
    alphaMode: 'blend',
    colorTexture,
    isGroundShadow: true,
  };
  const worldFromMesh = multiply(translation([x, floor, z]), scaling([half, half, half]));
  return {
    mesh: SQUARE,
    material,
    worldFromMesh,
    rim: rim.map((point) => transformPoint(worldFromMesh, point)),
  };
}
