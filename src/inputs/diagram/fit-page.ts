import { LONGEST_SIDE } from '../../../schemas/fields.js';
import type { DiagramQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { LIMITS } from '../../base/limits.js';
import type { Affine } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Page } from './plan.js';

interface Placement {
  width: number;
  height: number;
  /** From points to pixels. */
  matrix: Affine;
}

function zoomForSize({ size }: Page, width: number, height: number): number {
  const zoom = size ? Math.min(size.width / width, size.height / height) : 1;
  return size?.grows ? zoom : Math.min(1, zoom);
}

/** Nobody chose the size of a large layout, so it is drawn smaller rather than refused. */
function zoomForLimits(width: number, height: number, scale: number, { budget, warnings }: Context): number {
  // Each side is rounded up, once before the scale and once after.
  const [wide, high] = [(width + 1) * scale + 1, (height + 1) * scale + 1];
  const byArea = Math.sqrt(budget.limits.pixels / (wide * high));
  const bySide = LONGEST_SIDE / Math.max(wide, high);
  if (Math.min(byArea, bySide) >= 1) return 1;
  let zoom = Math.min(byArea, bySide);
  const sideAt = (side: number): number => Math.ceil(Math.ceil(side * zoom) * scale);
  const isOver = (): boolean =>
    sideAt(width) * sideAt(height) > budget.limits.pixels || sideAt(Math.max(width, height)) > LONGEST_SIDE;
  while (isOver() && Math.max(width, height) * zoom > 1) zoom *= 0.995;
  const limit =
    byArea < bySide ? `${budget.limits.pixels} pixels (${LIMITS.pixels.setting})` : `${LONGEST_SIDE} pixels on a side`;
  warnings.add(
    'diagram_shrunk',
    `The diagram is ${Math.round(width * scale)} by ${Math.round(height * scale)} pixels, so it is drawn at ${Number((zoom * 100).toPrecision(2))}% to stay within ${limit}.`,
  );
  return zoom;
}

/** Sizes the image, and centres the layout in it. */
export function fitPage(bounds: Box, page: Page, query: DiagramQuery, context: Context): Placement {
  const { left, top, right, bottom } = bounds;
  const { isLandscape, pixelsPerPoint, margin } = page;
  const [across, down] = [Math.max(1, right - left), Math.max(1, bottom - top)];
  const zoom = zoomForSize(page, across, down);
  const [wide, high] = (isLandscape ? [down, across] : [across, down]).map(
    (side, axis) => (side * zoom + 2 * margin[axis]) * pixelsPerPoint,
  );
  const fit =
    query.width || query.height
      ? Math.min((query.width ?? Infinity) / wide, (query.height ?? Infinity) / high)
      : zoomForLimits(wide, high, query.scale ?? 1, context);
  const pixels = (side: number): number => Math.max(1, Math.round(side * fit));
  const [width, height] = [query.width ?? pixels(wide), query.height ?? pixels(high)];
  const k = zoom * pixelsPerPoint * fit;
  const [x, y] = [(k * (left + right)) / 2, (k * (top + bottom)) / 2];
  return {
    width,
    height,
    matrix: isLandscape ? [0, -k, k, 0, width / 2 - y, height / 2 + x] : [k, 0, 0, k, width / 2 - x, height / 2 - y],
  };
}
