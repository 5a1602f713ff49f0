// Finds the level surfaces that things stand on, and maps how much of the sky each sees.
import { type Bounds, centerOf, joinBounds, sizeOf } from '../../geometry/3d/bounds.js';
import { invert, type Mat4, row } from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import type { KernelRecord } from '../kernels/host/records.js';
import { levelShot } from './projection.js';
import { blocksLight, drawDepths, GLASS_OPACITY, isCaster, isSeeThrough } from './shadows.js';
import type { Stage, StagedInstance } from './stage.js';

const SIDE = 320;
/** A ground is at most this thick, as a share of its width. */
const THICKEST = 0.15;
/** A slice's blur, as a share of its height, at which a disc hides as much as its form factor says. */
const BLUR = 0.8;
/** For the lowest slices, which keeps contacts dark though the texels are coarse. */
const CONTACT_GAINS = [1.45, 1.45, 1.35, 1.15];

const widthOf = (box: Bounds): number => Math.min(sizeOf(box)[0], sizeOf(box)[2]);

function isOver({ box }: StagedInstance, ground: Bounds, unit: number): boolean {
  const isWithin = [0, 2].every((k) => box.max[k] > ground.min[k] && box.min[k] < ground.max[k]);
  return isWithin && box.max[1] > ground.max[1] + unit * 1e-4;
}

/** The widest plane or slab, if there is one. */
function ownGroundsOf({ instances }: Stage): Bounds[] {
  const isSlab = ({ mesh, material, box }: StagedInstance): boolean =>
    mesh.kind === 'triangles' && !material.isGroundShadow && sizeOf(box)[1] < widthOf(box) * THICKEST;
  const slabs = instances.filter(isSlab).map(({ box }) => box);
  return slabs.length ? [slabs.reduce((best, box) => (widthOf(box) > widthOf(best) ? box : best))] : [];
}

/** Whether one lies under all of the world. */
export const hasOwnGround = (stage: Stage): boolean =>
  ownGroundsOf(stage).some((box) => widthOf(box) >= widthOf(stage.world.bounds) * 0.9);

function mapGround(stage: Stage, level: number, standing: StagedInstance[]): KernelRecord<'Ground'> {
  const { workspace, unit } = stage;
  const { kernels } = workspace;
  const bounds = standing.map(({ box }) => box).reduce(joinBounds);
  const [x, , z] = centerOf(bounds);
  const [width, , depth] = sizeOf(bounds);
  const height = bounds.max[1] - level;
  const reach = Math.min(height, Math.max(width, depth) * 1.5) * 1.5 + unit * 1e-3;
  const half = Math.max(width, depth) / 2 + reach;
  const texel = (2 * half) / SIDE;
  const [bottom, top] = [Math.min(bounds.min[1], level) - half * 0.01, bounds.max[1] + half * 0.01];
  const range = top - bottom;
  const occlusion = kernels.allocateZeroed(SIDE * SIDE * 4);
  for (const [casters, opacity] of [
    [standing.filter(blocksLight), 1],
    [standing.filter(isSeeThrough), GLASS_OPACITY],
  ] as const) {
    if (!casters.length) continue;
    workspace.scoped(() => {
      const lows = drawDepths(stage, levelShot([x, bottom, z], half, range), SIDE, casters).depths;
      const highs = drawDepths(stage, levelShot([x, top, z], half, -range), SIDE, casters).depths;
      for (let index = 0, slice = texel * 1.5; !index || slice < height * 2; index++, slice *= 2) {
        const gain = opacity < 1 ? opacity : (CONTACT_GAINS[index] ?? 1);
        const sigma = (Math.min(slice, height) * BLUR) / texel;
        if (sigma > SIDE / 2) break;
        kernels.addGroundSlice(occlusion, lows, highs, SIDE, (level - bottom) / range, slice / range, sigma, gain);
      }
    });
  }
  kernels.finishGroundSlices(occlusion, SIDE);
  const worldFromStage = invert(stage.stageFromWorld) as Mat4;
  const measure = (axis: number, origin: number, length: number): number[] =>
    row(worldFromStage, axis).map((entry, i) => (i === 3 ? entry - origin : entry) / length);
  return {
    toColumn: measure(0, x - half + texel / 2, texel),
    toRow: measure(2, z + half - texel / 2, -texel),
    toHeight: measure(1, level, unit),
    occlusion,
    side: SIDE,
  };
}

/** An upright sheet cannot be seen from above or below. */
function isUprightSheet({ mesh, box }: StagedInstance): boolean {
  const [width, height, depth] = sizeOf(box);
  const length = Math.max(width, depth);
  return height > length * 0.1 && (primitiveCount(mesh) <= 2 || widthOf(box) < length * 0.01);
}

/** With `hasSkyMaps`, a ground of the world's own is left to those if its map would miss something. */
export function mapGrounds(stage: Stage, hasSkyMaps: boolean): KernelRecord<'Ground'>[] {
  const casters = stage.instances.filter(isCaster);
  const floors = stage.instances.filter(({ material }) => material.isGroundShadow && !material.colorTexture);
  const own = hasSkyMaps && casters.some(isUprightSheet) ? [] : ownGroundsOf(stage);
  return [...floors.map(({ box }) => box), ...own].flatMap((ground) => {
    const standing = casters.filter((instance) => isOver(instance, ground, stage.unit));
    return standing.length ? [mapGround(stage, ground.max[1], standing)] : [];
  });
}
