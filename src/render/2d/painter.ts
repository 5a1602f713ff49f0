// Draws a display list into a framebuffer. Items are recorded as coverage, and the kernels then paint them band by band.

import type { Context } from '../../base/context.js';
import { type Box, boxAt, contains, inflate, intersection, isEmpty, roundOut, shift } from '../../geometry/2d/box.js';
import { type FinishedImage, Framebuffer } from '../framebuffer.js';
import { Blend } from '../kernels/constants.js';
import type { Workspace } from '../kernels/host/workspace.js';
import {
  blendedAlone,
  blurReach,
  boundsOf,
  boundsOfAll,
  type DisplayList,
  type Filter,
  type Group,
  type Item,
  plainGroup,
  type Shadow,
} from './display-list.js';
import { filteredLayer } from './filters/filtered-layer.js';
import { Overdraw } from './overdraw.js';
import { Paints } from './paints.js';
import { asBox, isWholePixels } from './pixel-box.js';
import { castShadow } from './shadows.js';
import { ShapeRecorder, setTarget, type Target } from './shape-recorder.js';

class Painter {
  readonly paints: Paints;
  private readonly shapes: ShapeRecorder;
  private layerPixels = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly context: Context,
  ) {
    this.paints = new Paints(workspace, (tile) =>
      this.withPixels(boxAt(0, 0, tile.width, tile.height), () => {
        const buffer = new Framebuffer(workspace, boxAt(0, 0, tile.width, tile.height));
        this.paintNow(tile.items, buffer);
        return buffer.surface;
      }),
    );
    this.shapes = new ShapeRecorder(workspace, this.paints, context.warnings);
  }

  draw(items: readonly Item[], target: Target): void {
    const { kernels } = this.workspace;
    for (const item of items) {
      const mark = kernels.mark();
      if (item.kind === 'shape') this.shapes.recordShape(item, target);
      else if (item.kind === 'lettering') this.shapes.recordLettering(item, target);
      else if (item.kind === 'group') this.drawGroup(item, target);
      else this.shapes.recordSeedFill(item, target);
      kernels.release(mark);
    }
  }

  /** For what reads pixels across bands, as a blur or a pattern does. */
  private paintNow(items: readonly Item[], buffer: Framebuffer): void {
    buffer.paint(() => this.draw(items, { buffer, scissor: buffer.box }));
  }

  /** Counts a box among the layers for as long as `work` runs. */
  private withPixels<T>(box: Box, work: () => T): T {
    const pixels = (box.right - box.left) * (box.bottom - box.top);
    this.layerPixels += pixels;
    this.context.budget.checkLayers(this.layerPixels);
    const result = work();
    this.layerPixels -= pixels;
    return result;
  }

  /** The layer is part of the recording, and so has only one band of its rows at a time. */
  private withLayer(box: Box, items: readonly Item[], use: (layer: Framebuffer) => void, mask?: Framebuffer): void {
    const { kernels } = this.workspace;
    this.withPixels(box, () => {
      const layer = new Framebuffer(this.workspace, box, undefined, false);
      kernels.openLayer(layer.surface, 0);
      this.draw(items, { buffer: layer, scissor: box, mask });
      use(layer);
      kernels.closeLayer(layer.surface);
    });
  }

  private composite(layer: Framebuffer, target: Target, blend: Blend, opacity: number): void {
    this.workspace.kernels.useLayer(layer.surface);
    setTarget({ ...target, scissor: intersection(target.scissor, layer.box) }, blend, opacity);
    this.workspace.kernels.recordScissorBox();
  }

  private drawClipped(items: Item[], clip: Item[], target: Target): void {
    const box = asBox(clip);
    if (box && isWholePixels(box)) {
      const scissor = intersection(target.scissor, box);
      if (!isEmpty(scissor)) this.draw(items, { ...target, scissor });
      return;
    }
    // A mask is needed only where there is something to clip.
    const shown = intersection(target.scissor, roundOut(boundsOfAll(items)));
    const scissor = intersection(shown, roundOut(box ?? boundsOfAll(clip)));
    if (isEmpty(scissor)) return;
    if (box && contains(box, scissor)) this.draw(items, { ...target, scissor });
    else
      this.withLayer(scissor, clip, (mask) => this.draw(items, { buffer: target.buffer, scissor, mask }), target.mask);
  }

  private drawShadow(content: Group, shadow: Shadow, target: Target): void {
    const reach = blurReach(shadow);
    const [dx, dy] = [Math.round(shadow.dx), Math.round(shadow.dy)];
    const needed = inflate(shift(target.scissor, -dx, -dy), reach);
    const box = intersection(needed, inflate(roundOut(boundsOf(content)), reach));
    if (isEmpty(box)) return;
    this.withPixels(box, () => {
      const layer = new Framebuffer(this.workspace, box);
      castShadow(content, shadow, layer, () => this.paintNow([content], layer));
      layer.moveBy(dx, dy);
      this.composite(layer, target, Blend.Normal, 1);
    });
  }

  private drawMasked(
    content: Group,
    { items, isLuminance }: NonNullable<Group['mask']>,
    box: Box,
    target: Target,
  ): void {
    const paintThrough = (mask: Framebuffer): void => {
      if (isLuminance) this.workspace.kernels.recordLuminance(mask.surface);
      this.withLayer(
        box,
        [content],
        (layer) => this.composite(layer, { ...target, mask }, Blend.Normal, 1),
        target.mask,
      );
    };
    this.withLayer(box, items, paintThrough);
  }

  private drawFiltered(items: Item[], filter: Filter, target: Target): void {
    const layer = filteredLayer(filter, items, target.scissor, this.workspace, (content, buffer) =>
      this.paintNow(content, buffer),
    );
    if (layer) this.composite(layer, target, Blend.Normal, 1);
  }

  private drawGroup(group: Group, target: Target): void {
    const { items, filter, clip, mask, shadow, opacity, blend } = group;
    const needsLayer = opacity < 1 || blend !== Blend.Normal || group.isIsolated;
    const lone = needsLayer && blendedAlone(group);
    if (lone) this.shapes.recordShape(lone, target);
    else if (needsLayer || (mask && !shadow)) {
      const box = intersection(target.scissor, roundOut(boundsOf(group)));
      if (isEmpty(box)) return;
      const plain = { ...group, opacity: 1, blend: Blend.Normal, isIsolated: false };
      if (needsLayer) this.withLayer(box, [plain], (layer) => this.composite(layer, target, blend, opacity));
      else if (mask) this.drawMasked({ ...plain, mask: undefined }, mask, box, target);
    } else if (shadow) {
      const content = { ...group, shadow: undefined, bounds: undefined };
      this.workspace.scoped(() => this.drawShadow(content, shadow, target));
      if (!shadow.isAlone) this.drawGroup(content, target);
    } else if (clip) this.drawClipped(filter ? [{ ...plainGroup(items), filter }] : items, clip, target);
    else if (filter) this.drawFiltered(items, filter, target);
    else this.draw(items, target);
  }
}

/** Calls `begin` before the first batch, if there is one, and tells whether there was. */
async function record(
  list: DisplayList,
  buffer: Framebuffer,
  context: Context,
  frames: number,
  begin: () => void,
): Promise<boolean> {
  const refund = context.budget.loan(['dashes']);
  const overdraw = new Overdraw(buffer.box, frames, context.budget);
  let painter: Painter | undefined;
  for await (const items of list) {
    overdraw.count(items);
    if (!painter) begin();
    painter ??= new Painter(buffer.workspace, context);
    await painter.paints.load(items, buffer.box);
    painter.draw(items, { buffer, scissor: buffer.box });
  }
  refund();
  return painter !== undefined;
}

/** Paints over what the buffer holds. `frames` is how many such lists the picture has. */
export async function paintDisplayList(
  list: DisplayList,
  buffer: Framebuffer,
  context: Context,
  frames = 1,
): Promise<void> {
  const { kernels } = buffer.workspace;
  const mark = kernels.mark();
  if (await record(list, buffer, context, frames, () => kernels.beginRecording(buffer.surface)))
    kernels.endRecording(false);
  kernels.release(mark);
}

/** Paints a buffer that was not cleared. Each band goes from its background to the encoder's bytes while it is in the cache. */
export async function paintImage(
  list: DisplayList,
  buffer: Framebuffer,
  isOnWhite: boolean,
  context: Context,
): Promise<FinishedImage> {
  const { kernels } = buffer.workspace;
  const begin = (): void => {
    kernels.beginRecording(buffer.surface);
    kernels.openLayer(buffer.surface, buffer.background);
  };
  if (!(await record(list, buffer, context, 1, begin))) begin();
  return buffer.finish(isOnWhite, () => kernels.endRecording(true));
}
