// Chooses the pixels in which a filter is worked out, and brings its result to the device.
import { BLACK } from '../../../base/color.js';
import { type Affine, IDENTITY, invert, multiply, scaling, translation } from '../../../geometry/2d/affine.js';
import { type Box, inflate, intersection, isEmpty, roundOut, transformBox } from '../../../geometry/2d/box.js';
import { fromAffine } from '../../../geometry/2d/homography.js';
import { Path } from '../../../geometry/2d/path.js';
import { Framebuffer } from '../../framebuffer.js';
import { Blend, Edge } from '../../kernels/constants.js';
import type { Workspace } from '../../kernels/host/workspace.js';
import { boundsOfAll, type Filter, filledShape, type Item } from '../display-list.js';
import { setPaintMatrix } from '../paints.js';
import { evaluateFilter } from './evaluate.js';
import { filteredBounds, reachOf, worksOnDevice } from './reach.js';

/** What lies farther out of sight than this many pixels, and than the size of what is seen, is not brought in. */
const FARTHEST = 1024;

type Draw = (items: Item[], buffer: Framebuffer) => void;

function newLayer(workspace: Workspace, box: Box): Framebuffer {
  workspace.budget?.checkLayers((box.right - box.left) * (box.bottom - box.top));
  return new Framebuffer(workspace, box);
}

/** Fills `to` with the pixels of `from`, which lie in another space. */
function resample(from: Framebuffer, fromFromTo: Affine, to: Framebuffer, mask?: Framebuffer): void {
  const { workspace, box } = to;
  const { kernels } = workspace;
  const matrix = fromAffine(multiply(translation(-from.box.left, -from.box.top), fromFromTo));
  from.moveBy(-from.box.left, -from.box.top);
  to.paint(() => {
    kernels.useImage(from.surface, Edge.Clamp, true);
    setPaintMatrix(kernels, matrix);
    kernels.setTarget(to.surface, mask?.surface ?? 0, box.left, box.top, box.right, box.bottom);
    kernels.setBlend(Blend.Normal, 255);
    kernels.recordScissorBox();
  });
}

/** The pixels of the result that are within `scissor`, and those that they depend on. Undefined if there are none. */
export function filteredBox(filter: Filter, items: Item[], scissor: Box): { shown: Box; needed: Box } | undefined {
  const bounds = roundOut(filteredBounds(filter, boundsOfAll(items)));
  const shown = intersection(scissor, bounds);
  if (!filter.primitives.length || isEmpty(shown)) return undefined;
  const farthest = Math.max(FARTHEST, shown.right - shown.left, shown.bottom - shown.top);
  return { shown, needed: intersection(bounds, roundOut(inflate(shown, Math.min(reachOf(filter), farthest)))) };
}

/** A layer that holds at least the part of the result that is within `scissor`. Undefined if there is none. */
export function filteredLayer(
  filter: Filter,
  items: Item[],
  scissor: Box,
  workspace: Workspace,
  draw: Draw,
): Framebuffer | undefined {
  const { deviceFromUser: m, region } = filter;
  const userFromDevice = invert(m);
  const boxes = filteredBox(filter, items, scissor);
  if (!userFromDevice || !boxes) return undefined;
  const { shown, needed } = boxes;
  workspace.budget?.checkLayers((needed.right - needed.left) * (needed.bottom - needed.top));
  let result: Framebuffer;
  let pixelFromDevice = IDENTITY;
  if (worksOnDevice(filter)) {
    result = evaluateFilter(filter, items, m, needed, workspace, draw);
    if (!region || (!m[1] && !m[2])) return result;
  } else {
    const pixelFromUser = scaling(Math.hypot(m[0], m[1]), Math.hypot(m[2], m[3]));
    pixelFromDevice = multiply(pixelFromUser, userFromDevice);
    const around = transformBox(pixelFromDevice, needed);
    const box = roundOut(region ? intersection(around, transformBox(pixelFromUser, region)) : around);
    const deviceFromPixel = invert(pixelFromDevice);
    if (isEmpty(box) || !deviceFromPixel) return undefined;
    workspace.budget?.checkLayers((box.right - box.left) * (box.bottom - box.top));
    result = evaluateFilter(filter, items, pixelFromUser, box, workspace, (content, buffer) => {
      const upright = newLayer(workspace, inflate(needed, 1));
      draw(content, upright);
      resample(upright, deviceFromPixel, buffer);
    });
  }
  const [layer, mask] = [newLayer(workspace, shown), region && newLayer(workspace, shown)];
  if (region && mask) {
    const path = new Path().rect(region.left, region.top, region.right - region.left, region.bottom - region.top);
    draw([filledShape(path, m, { kind: 'color', color: BLACK })], mask);
  }
  resample(result, pixelFromDevice, layer, mask);
  return layer;
}
