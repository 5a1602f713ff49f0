import type { Context } from '../base/context.js';
import { boxAt } from '../geometry/2d/box.js';
import { paintDisplayList, paintImage } from './2d/painter.js';
import { type FinishedImage, Framebuffer } from './framebuffer.js';
import type { Picture } from './picture.js';
import type { Workspace } from './workspace.js';

export const warnOfBlank = ({ warnings }: Context): void =>
  warnings.add('blank_image', 'Nothing shows: the image is all background.');

/** Draws the frames into a grid, row by row. A single frame is drawn in place. */
export async function drawFrames(
  picture: Picture,
  columns: number,
  isOnWhite: boolean,
  workspace: Workspace,
  context: Context,
): Promise<FinishedImage> {
  const { width, height, background } = picture;
  const frames = picture.motion?.frames ?? 1;
  if (frames === 1 && !picture.shade) {
    const buffer = new Framebuffer(workspace, boxAt(0, 0, width, height), background, false);
    await picture.prepare?.(workspace);
    const image = await paintImage(picture.displayList(0), buffer, isOnWhite, context);
    if (image.isBlank) warnOfBlank(context);
    return image;
  }
  const sheet = new Framebuffer(
    workspace,
    boxAt(0, 0, width * columns, height * Math.ceil(frames / columns)),
    background,
  );
  const cell = frames > 1 ? new Framebuffer(workspace, boxAt(0, 0, width, height), background) : sheet;
  await picture.prepare?.(workspace);
  for (let frame = 0; frame < frames; frame++) {
    const mark = workspace.kernels.mark();
    if (frame) cell.clear();
    await picture.shade?.(cell, frame);
    await paintDisplayList(picture.displayList(frame), cell, context, frames);
    if (cell !== sheet) sheet.paste(cell, (frame % columns) * width, Math.floor(frame / columns) * height);
    workspace.kernels.release(mark);
  }
  const image = sheet.finish(isOnWhite);
  if (image.isBlank) warnOfBlank(context);
  return image;
}
