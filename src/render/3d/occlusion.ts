// Sets the kernels' ambient occlusion up.
import { boundsAround, centerOf, cornersOf, sizeOf } from '../../geometry/3d/bounds.js';
import { transformDirection, transformPoint } from '../../geometry/3d/mat4.js';
import { cross, normalize, perpendicular } from '../../geometry/3d/vec3.js';
import { blocksLight, raisedBoxes } from './shadows.js';
import type { Stage } from './stage.js';

/** Few directions show as bands on wide flat faces, which are what models of few triangles have. */
const directionsFor = (triangles: number): number => (triangles < 20_000 ? 96 : 40);
/** Some of a floor is taken in too, since it shuts the light from below out. */
const MARGIN = 1.06;

export function prepareOcclusion(stage: Stage, isWanted: boolean): void {
  const { workspace, stageFromWorld } = stage;
  const { kernels } = workspace;
  kernels.forgetOcclusion();
  if (!isWanted) return;
  const inWorld = boundsAround(raisedBoxes(stage).flatMap(cornersOf));
  const seen = boundsAround(cornersOf(inWorld).map((corner) => transformPoint(stageFromWorld, corner)));
  const whole = stage.world.extents(stageFromWorld);
  const tight = Math.max(...sizeOf(whole)) < Math.max(...sizeOf(seen)) ? whole : seen;
  kernels.beginOccluders(...centerOf(tight), Math.max(...sizeOf(tight), 1e-6) * MARGIN);
  for (const { index } of stage.instances.filter(blocksLight)) kernels.addOccluder(index);
  const count = directionsFor(stage.triangleCount);
  // They are spread evenly over a sphere, and fixed in the world, so that the shade does not swim as it turns.
  const frames = Array.from({ length: count }, (_, i) => {
    const y = (2 * i + 1) / count - 1;
    const [ring, turn] = [Math.sqrt(1 - y * y), i * Math.PI * (3 - Math.sqrt(5))];
    const toSky = normalize(transformDirection(stageFromWorld, [ring * Math.cos(turn), y, ring * Math.sin(turn)]));
    const across = perpendicular(toSky);
    return [...across, 0, ...cross(toSky, across), 0, ...toSky, 0];
  });
  kernels.drawSkyMaps(workspace.upload(Float32Array.from(frames.flat())), count);
}
