import { maxStretch } from '../../geometry/2d/affine.js';
import { type Box, EVERYWHERE, NOWHERE } from '../../geometry/2d/box.js';
import { boxOfPolygons, polygonsOf } from '../../geometry/2d/polygons.js';
import type { Shape } from './display-list.js';

const TOLERANCE = 0.01;

/** The least box in device space around a shape's stroke, as if it had no dashes. */
export function strokeBoxOf({ path, stroke, strokeStyle, deviceFromPath }: Shape): Box {
  const stretch = maxStretch(deviceFromPath);
  if (!stroke || !stretch) return NOWHERE;
  const view = { transform: deviceFromPath, visible: EVERYWHERE, tolerance: TOLERANCE / stretch };
  return boxOfPolygons(polygonsOf(path, view, { ...strokeStyle, dashes: undefined }));
}
