// What glass looks through: the background, and when no rays are traced the rest of the world, drawn first.

import { packPremultiplied, type Rgba, toLinear } from '../../base/color.js';
import { type Mat4, multiply, scaling, translation } from '../../geometry/3d/mat4.js';
import { Framebuffer } from '../framebuffer.js';
import { Edge } from '../kernels/constants.js';
import { storeRecords } from '../kernels/host/records.js';
import type { Material } from './material.js';
import type { Stage } from './stage.js';

/** A thin, smooth pane only tints what is behind it. */
export const bendsLight = ({ transmission, thickness, roughness }: Material): boolean =>
  transmission > 0 && (thickness !== 0 || roughness > 0.1);

/** `side` is the picture's longer one, in pixels. */
export function useBackdrop(
  { workspace, surface, box, width, height }: Framebuffer,
  screenFromStage: Mat4,
  side: number,
  isClear: boolean,
): void {
  const { kernels } = workspace;
  const plain = workspace.upload(Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0));
  const texture = kernels.newTexture(
    kernels.newMipmaps(surface, true, true),
    plain,
    Edge.Clamp,
    Edge.Clamp,
    false,
    false,
  );
  const matrix = multiply(scaling([1 / width, 1 / height, 0]), translation([-box.left, -box.top, 0]), screenFromStage);
  kernels.setBackdrop(texture, workspace.upload(Float32Array.from(matrix)), side / width, side / height, isClear);
}

/** `painted` holds a gradient or a floor, which glass and rays then see in place of the plain colour. */
export function useBackground(
  { workspace }: Stage,
  color: Rgba,
  painted: Framebuffer | undefined,
  screenFromStage: Mat4,
  isSky: boolean,
): void {
  const image = painted && new Framebuffer(workspace, painted.box);
  if (painted) image?.paste(painted, 0, 0);
  const [red, green, blue, alpha] = toLinear(color);
  const record = {
    color: [red * alpha, green * alpha, blue * alpha, alpha],
    pixel: alpha < 1 ? 0 : packPremultiplied(color) | 0,
    image: image?.surface ?? 0,
    isSky: isSky && (alpha === 1 || Boolean(painted)),
    screenFromStage: workspace.upload(Float32Array.from(screenFromStage)),
  };
  workspace.kernels.setBackground(storeRecords(workspace, 'Background', [record]));
}
