import { invert, type Mat4, transformPoint } from '../../geometry/3d/mat4.js';
import { subtract, type Vec3 } from '../../geometry/3d/vec3.js';
import { storeRecords } from '../kernels/host/records.js';
import type { Workspace } from '../kernels/host/workspace.js';

/** Gives the kernels the ray through each place in a tile. `fromEye` leads to the stage's origin, in a perspective. */
export function aimRays(workspace: Workspace, tileFromStage: Mat4, fromEye: Vec3 | undefined): void {
  const stageFromTile = invert(tileFromStage) ?? tileFromStage;
  const [origins, ends] = [1, 0].map((depth) =>
    [
      [0, 0],
      [1, 0],
      [0, 1],
    ].map(([x, y]) => transformPoint(stageFromTile, [x, y, depth])),
  );
  const directions = ends.map((end, i) => subtract(end, origins[i]));
  const asSteps = ([start, across, down]: Vec3[]): Vec3[] => [start, subtract(across, start), subtract(down, start)];
  const [origin, originPerX, originPerY] = asSteps(origins);
  const [direction, directionPerX, directionPerY] = asSteps(directions);
  const steps = { origin, originPerX, originPerY, direction, directionPerX, directionPerY };
  const rays = { ...steps, fromEye: fromEye ?? direction, isPerspective: fromEye !== undefined };
  workspace.kernels.setRays(storeRecords(workspace, 'Rays', [rays]));
}
