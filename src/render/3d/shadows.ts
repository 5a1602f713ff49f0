// Shadow maps: the same rasteriser, looking from a light.

import { boxAt } from '../../geometry/2d/box.js';
import { type Bounds, boundsAround, centerOf, cornersOf, radiusOf } from '../../geometry/3d/bounds.js';
import { IDENTITY, invert, type Mat4, multiply, row, scaling, transformPoint } from '../../geometry/3d/mat4.js';
import { perpendicular, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { Sink } from '../kernels/constants.js';
import { hasAlpha } from './material-overrides.js';
import { lookFrom, type Shot, screenFromView } from './projection.js';
import { aimRays } from './rays.js';
import { TEXEL_OFFSETS } from './sampling.js';
import type { Stage, StagedInstance } from './stage.js';

/** The map reaches this much past its subject, which leaves room for the filter. */
const MARGIN = 1.04;
const APRON = 12;

/** The share of the sky's light that glass keeps from the ground. */
export const GLASS_OPACITY = 0.4;
const MOST_CUT_FRAGMENTS = 2 ** 20;

export const isCaster = ({ mesh, isHelper }: StagedInstance): boolean => mesh.kind === 'triangles' && !isHelper;

/** Whether it lets most of the light through. */
export const isSeeThrough = ({ material }: StagedInstance): boolean =>
  material.transmission >= 0.5 || (material.alphaMode === 'blend' && material.color[3] < 0.5);

export const blocksLight = (instance: StagedInstance): boolean => isCaster(instance) && !isSeeThrough(instance);

/** Whether a texture makes holes in it. */
export const isCutOut = ({ material: { alphaMode, color, colorTexture }, mesh }: StagedInstance): boolean =>
  alphaMode !== 'opaque' && color[3] > 0.9 && Boolean(mesh.uvs) && hasAlpha(colorTexture?.image.pixels);

/** Into the current tile. So many layers that their fragments do not fit have no holes to speak of. */
function drawCutOuts({ workspace }: Stage, casters: StagedInstance[], tileFromStage: Mat4): void {
  const { kernels } = workspace;
  kernels.beginFragments(MOST_CUT_FRAGMENTS);
  for (const { index } of casters) kernels.drawTriangles(index, true);
  kernels.setSink(Sink.Depth);
  aimRays(workspace, tileFromStage, undefined);
  if (kernels.areFragmentsFull()) for (const { index } of casters) kernels.drawTriangles(index, true);
  else kernels.keepOpaqueFragments();
}

/**
 * Draws the depth of the casters as `shot` sees them. Returns the addresses of the map and of its texels. `spread` is the
 * radius of a penumbra in the shot's window, for the whole range of depth.
 */
export function drawDepths(
  stage: Stage,
  shot: Shot,
  side: number,
  casters: StagedInstance[],
  spread = 0,
): { map: number; depths: number } {
  const { workspace } = stage;
  const { kernels } = workspace;
  const viewFromStage = multiply(shot.viewFromWorld, invert(stage.stageFromWorld) as Mat4);
  // Dividing through by the unit keeps w near 1, whatever the size of the world.
  const scale = shot.isPerspective ? 1 / stage.unit : 1;
  const mapFromStage = multiply(screenFromView(shot, boxAt(0, 0, side, side)), viewFromStage).map(
    (entry) => entry * scale,
  );
  const { left, right, bottom, top } = shot.window;
  const texel = Math.max(right - left, top - bottom) / side / (shot.isPerspective ? 1 : stage.unit);
  const map = kernels.newShadowMap(side, workspace.upload(Float32Array.from(mapFromStage)), texel);
  const depths = workspace.scoped(() => {
    kernels.beginTile(side / 2, side / 2, workspace.upload(TEXEL_OFFSETS));
    const tileFromStage = multiply(scaling([0.5, 0.5, 1]), mapFromStage);
    stage.project(tileFromStage);
    for (const caster of casters) if (!isCutOut(caster)) kernels.drawTriangles(caster.index, true);
    if (casters.some(isCutOut)) drawCutOuts(stage, casters.filter(isCutOut), tileFromStage);
    return kernels.captureDepths(map);
  });
  if (spread) {
    const stageFromMap = invert(mapFromStage) ?? IDENTITY;
    const planes = Float32Array.from([0, 1, 2, 3].flatMap((i) => row(stageFromMap, i)));
    kernels.softenShadowMap(map, (spread * side) / Math.max(right - left, top - bottom), workspace.upload(planes));
  }
  return { map, depths };
}

/** Of the casters that stand above the ground. A wide floor shades nothing, and would spread a map's texels thin. */
export function raisedBoxes({ instances, world: { bounds }, unit }: Stage): Bounds[] {
  const raised = instances.filter(
    (instance) => isCaster(instance) && instance.box.max[1] > bounds.min[1] + unit * 1e-6,
  );
  return raised.length ? raised.map(({ box }) => box) : [bounds];
}

/** A parallel view, along a direction in the world, of everything that can cast a shadow on something else. */
export function sunShot(stage: Stage, direction: Vec3): Shot {
  const { bounds } = stage.world;
  const viewFromWorld = lookFrom(centerOf(bounds), times(direction, -1), perpendicular(direction));
  const corners = (direction[1] < 0 ? raisedBoxes(stage) : [bounds]).flatMap(cornersOf);
  const seen = boundsAround(corners.map((corner) => transformPoint(viewFromWorld, corner)));
  const [x, y] = centerOf(seen);
  const half = Math.max(seen.max[0] - x, seen.max[1] - y, stage.unit * 1e-6) * MARGIN;
  const reach = radiusOf(bounds) * MARGIN;
  return {
    viewFromWorld,
    isPerspective: false,
    focus: 0,
    shear: [0, 0],
    window: { left: x - half, right: x + half, bottom: y - half, top: y + half },
    near: -reach,
    far: reach,
  };
}

/** The part of a parallel shot, at the same size of texel, in which there is anything. Gives it with its side. */
export function cropped({ world }: Stage, shot: Shot, side: number): [Shot, number] {
  const { min, max } = world.extents(shot.viewFromWorld);
  const { left, right, bottom, top } = shot.window;
  const texel = (right - left) / side;
  const [x, y] = [min[0] - left, min[1] - bottom].map((gap) => Math.max(0, Math.floor(gap / texel) - APRON));
  const [across, up] = [right - max[0], top - max[1]].map((gap) => side - Math.max(0, Math.floor(gap / texel) - APRON));
  const kept = Math.ceil(Math.max(across - x, up - y) / 4) * 4;
  if (!(kept > 0 && kept < side)) return [shot, side];
  const [from, below] = [left + x * texel, bottom + y * texel];
  return [
    { ...shot, window: { left: from, right: from + kept * texel, bottom: below, top: below + kept * texel } },
    kept,
  ];
}

export function spotShot(stage: Stage, position: Vec3, direction: Vec3, angle: number): Shot {
  const viewFromWorld = lookFrom(position, times(direction, -1), perpendicular(direction));
  const far = Math.hypot(...transformPoint(viewFromWorld, centerOf(stage.world.bounds))) + stage.unit * MARGIN;
  const half = Math.tan(angle) * MARGIN;
  return {
    viewFromWorld,
    isPerspective: true,
    focus: 0,
    shear: [0, 0],
    window: { left: -half, right: half, bottom: -half, top: half },
    near: far * 1e-4,
    far,
  };
}
