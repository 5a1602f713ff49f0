import { Budget } from '../../base/limits.js';
import { maxStretch } from '../../geometry/2d/affine.js';
import { type Box, boxAround, EVERYWHERE, NOWHERE } from '../../geometry/2d/box.js';
import { Polygons } from '../../geometry/2d/polygons.js';
import { Stroker } from '../../geometry/2d/stroke.js';
import type { Shape } from './display-list.js';

const TOLERANCE = 0.01;

/** The least box in device space around a shape's stroke, as if it had no dashes. */
export function strokeBoxOf({ path, stroke, strokeStyle, deviceFromPath }: Shape): Box {
  const stretch = maxStretch(deviceFromPath);
  if (!stroke || !stretch) return NOWHERE;
  const polygons = new Polygons().reset(deviceFromPath);
  new Stroker(new Budget()).stroke(
    path,
    { ...strokeStyle, dashes: undefined },
    TOLERANCE / stretch,
    EVERYWHERE,
    polygons,
  );
  return boxAround(polygons.contours().flat());
}
