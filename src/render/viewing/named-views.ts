// The direction of a camera that has no position. The playground orbits from it too.
import type { Camera, NamedView } from '../../../schemas/camera.js';
import { degrees } from '../../geometry/angle.js';

const asinDegrees = (square: number): number => degrees(Math.asin(Math.sqrt(square)));

/** Azimuth and elevation. The dimetric view is the standard one, which halves the depth axis. */
const VIEWS: Record<NamedView, [number, number]> = {
  front: [0, 0],
  back: [180, 0],
  right: [90, 0],
  left: [-90, 0],
  top: [0, 90],
  bottom: [0, -90],
  isometric: [45, asinDegrees(1 / 3)],
  dimetric: [asinDegrees(1 / 8), asinDegrees(1 / 9)],
  trimetric: [30, 20],
};
const THREE_QUARTER = [35, 25];
/** Of the oblique projections. */
export const DEPTH_SCALES: Record<string, number> = { oblique: 0.75, cavalier: 1, cabinet: 0.5 };

export const isAxonometric = (name = ''): name is NamedView => name.endsWith('metric');

/** Its azimuth and elevation. */
export function anglesOf({ view, projection = 'perspective', azimuth, elevation }: Camera): [number, number] {
  const named = view ?? (isAxonometric(projection) ? projection : projection in DEPTH_SCALES ? 'front' : undefined);
  const angles = named ? VIEWS[named] : THREE_QUARTER;
  return [azimuth ?? angles[0], elevation ?? angles[1]];
}
