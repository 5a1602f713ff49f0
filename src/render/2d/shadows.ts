// The layer of a shadow: in closed form for a rounded box, and else a blur of what the content covers.
import { packPremultiplied } from '../../base/color.js';
import type { Box } from '../../geometry/2d/box.js';
import { stripsOf } from '../../geometry/2d/rounded-box.js';
import type { Framebuffer } from '../framebuffer.js';
import type { Group, Shadow } from './display-list.js';
import { silhouetteOf } from './silhouette.js';

/** A shadow that is sharper than this shows the square of a pixel, and not a normal distribution. */
const LEAST_SIGMA = 1;
/** In sigmas. A corner that is rounder would take too many strips. */
const MOST_RADIUS = 20;

function stripsFor(content: Group, { sigma }: Shadow): Box[] | undefined {
  const box = sigma >= LEAST_SIGMA ? silhouetteOf(content) : undefined;
  return box && Math.max(...box.radii.flat()) <= sigma * MOST_RADIUS ? stripsOf(box, sigma / 2) : undefined;
}

export const hasClosedForm = (content: Group, shadow: Shadow): boolean => stripsFor(content, shadow) !== undefined;

/** Fills a clear layer with the shadow, before its offset. `drawContent` draws into that layer. */
export function castShadow(content: Group, shadow: Shadow, layer: Framebuffer, drawContent: () => void): void {
  const { workspace, box } = layer;
  const color = packPremultiplied(shadow.color);
  const strips = stripsFor(content, shadow);
  if (!strips) {
    drawContent();
    workspace.kernels.turnIntoShadow(layer.surface, color, shadow.sigma);
    return;
  }
  const sides = strips.flatMap(({ left, top, right, bottom }) => [
    left - box.left,
    top - box.top,
    right - box.left,
    bottom - box.top,
  ]);
  workspace.kernels.drawBoxShadow(
    layer.surface,
    workspace.upload(Float32Array.from(sides)),
    strips.length,
    color,
    shadow.sigma,
  );
}
