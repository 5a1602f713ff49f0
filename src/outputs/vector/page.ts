// A picture as a page of marks. It is painted too, so that it has a bitmap's limits and warnings, and so that whatever
// works on pixels has some.
import { TRANSPARENT } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { boxAt } from '../../geometry/2d/box.js';
import type { Item } from '../../render/2d/display-list.js';
import { Overdraw } from '../../render/2d/overdraw.js';
import { Framebuffer } from '../../render/framebuffer.js';
import { warnOfBlank } from '../../render/frames.js';
import { withWorkspace } from '../../render/kernels/host/workspace.js';
import type { Picture } from '../../render/picture.js';
import { checkSize } from '../writer.js';
import type { Abilities } from './abilities.js';
import { hiddenTextOf, readsPixels } from './items.js';
import { Lowering } from './lowering.js';
import type { Mark, Page } from './marks.js';
import { type ImageFiles, Rasters } from './rasters.js';

/** Leaves in `before` only the pixels that have changed. False if they cannot be laid over the old ones. */
function keepChanges(before: Framebuffer, after: Framebuffer): boolean {
  const [old, current] = [before.words(), after.words()];
  for (let i = 0; i < old.length; i++) {
    if (old[i] !== current[i] && old[i] !== 0 && current[i] >>> 24 !== 255) return false;
    old[i] = old[i] === current[i] ? 0 : current[i];
  }
  return true;
}

/** Runs of items that read pixels, and of those that do not. */
function runsOf(items: Item[], { hasPlusLighter }: Abilities): Item[][] {
  const reads = items.map((item) => readsPixels(item, hasPlusLighter));
  const starts = items.flatMap((_, i) => (reads[i] === reads[i - 1] ? [] : [i]));
  return starts.map((start, i) => items.slice(start, starts[i + 1]));
}

/** The side that was asked for, if it was whole. */
function unscaled(side: number, scale: number): number {
  const whole = Math.round(side / scale);
  return Math.round(whole * scale) === side ? whole : side / scale;
}

/** In the request's pixels. */
export const sizeOf = ({ paper, width, height }: Picture, scale: number): Pick<Page, 'width' | 'height'> =>
  paper ?? { width: unscaled(width, scale), height: unscaled(height, scale) };

export async function pageOf(
  picture: Picture,
  scale: number,
  abilities: Abilities,
  context: Context,
  files: ImageFiles = new Map(),
): Promise<Page> {
  checkSize(picture, 1, context.budget);
  if ((picture.motion?.frames ?? 1) > 1)
    context.warnings.add('first_frame_only', 'A document holds only the first frame. Use WebP or GIF for them all.');
  const box = boxAt(0, 0, picture.width, picture.height);
  let { background } = picture;
  let marks: Mark[] = [];
  await withWorkspace(context.budget, async (workspace) => {
    const rasters = new Rasters(workspace, context, files);
    const lowering = new Lowering(rasters, abilities, context);
    const items: Item[] = [];
    const readItems = async (): Promise<void> => {
      for await (const batch of picture.displayList(0)) for (const item of batch) items.push(item);
    };
    // A printed page is one of many, and is painted only if something needs its pixels.
    if (picture.paper) await readItems();
    if (picture.paper && !items.some((item) => readsPixels(item, abilities.hasPlusLighter))) {
      new Overdraw(box, 1, context.budget).count(items);
      marks = await lowering.marksOf(items, box);
      return;
    }
    const buffer = new Framebuffer(workspace, box, background);
    const copy = (): Framebuffer => {
      const twin = new Framebuffer(workspace, box);
      twin.paste(buffer, 0, 0);
      return twin;
    };
    const startAgainFrom = async (painted: Item[]): Promise<void> => {
      marks = [await rasters.markOf(copy(), !painted.length), ...painted.flatMap(hiddenTextOf)];
      background = TRANSPARENT;
    };
    await picture.prepare?.(workspace);
    await picture.shade?.(buffer, 0);
    if (picture.shade) await startAgainFrom([]);
    if (!picture.paper) await readItems();
    let done = 0;
    for (const run of runsOf(items, abilities)) {
      const mark = workspace.kernels.mark();
      const before = readsPixels(run[0], abilities.hasPlusLighter) ? copy() : undefined;
      await rasters.paint(run, buffer);
      done += run.length;
      if (!before) marks = marks.concat(await lowering.marksOf(run, box));
      else if (!keepChanges(before, buffer)) await startAgainFrom(items.slice(0, done));
      else marks = marks.concat(await rasters.markOf(before, false), run.flatMap(hiddenTextOf));
      workspace.kernels.release(mark);
    }
    if (!picture.paper && buffer.isBlank()) warnOfBlank(context);
  });
  return { ...sizeOf(picture, scale), scale, background, marks };
}
