import type { Context } from '../base/context.js';
import { undivided } from '../base/work-sharing.js';
import { boxAt } from '../geometry/2d/box.js';
import { paintDisplayList, paintImage } from './2d/painter.js';
import { type FinishedImage, Framebuffer } from './framebuffer.js';
import type { Workspace } from './kernels/host/workspace.js';
import type { Picture } from './picture.js';

/** About, for a display list of a few layers. */
const MS_A_PAINTED_PIXEL = 5e-6;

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
  const isDivisible = frames > 1 || picture.isDivisible;
  const frameMs = (picture.shadingMs ?? 0) + width * height * MS_A_PAINTED_PIXEL;
  const divide = isDivisible ? context.sharing?.begin(frames * frameMs) : undefined;
  const sheetBox = boxAt(0, 0, width * columns, height * Math.ceil(frames / columns));
  // Frames that fill the grid are pasted over all of it.
  const sheet = new Framebuffer(workspace, sheetBox, background, frames === 1 || frames % columns > 0);
  const cell = frames > 1 ? new Framebuffer(workspace, boxAt(0, 0, width, height), background, false) : sheet;
  const boxes = Array.from({ length: frames }, (_, frame) =>
    boxAt((frame % columns) * width, Math.floor(frame / columns) * height, width, height),
  );
  await picture.prepare?.(workspace);
  for (const frame of ((frames > 1 && divide) || undivided)(sheet.partsAt(boxes))) {
    const mark = workspace.kernels.mark();
    if (cell !== sheet) cell.clear();
    await picture.shade?.(cell, frame, frames > 1 ? undefined : divide);
    await paintDisplayList(picture.displayList(frame), cell, context, frames);
    if (cell !== sheet) sheet.paste(cell, boxes[frame].left, boxes[frame].top);
    workspace.kernels.release(mark);
  }
  const image = sheet.finish(isOnWhite);
  if (image.isBlank) warnOfBlank(context);
  return image;
}
