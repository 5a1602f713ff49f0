// Draws a display list into a framebuffer.

import { BLACK } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Affine, invert, maxStretch, multiply, translation } from '../../geometry/2d/affine.js';
import {
  type Box,
  boxAt,
  inflate,
  intersection,
  isEmpty,
  roundOut,
  shift,
  transformBox,
} from '../../geometry/2d/box.js';
import { flatten } from '../../geometry/2d/flatten.js';
import { Polygons } from '../../geometry/2d/polygons.js';
import { Stroker } from '../../geometry/2d/stroke.js';
import { Framebuffer } from '../framebuffer.js';
import { Blend } from '../kernels/constants.js';
import type { Workspace } from '../workspace.js';
import {
  blendedAlone,
  blurReach,
  boundsOf,
  boundsOfAll,
  type DisplayList,
  type Filter,
  filledShape,
  type Group,
  type Ink,
  type Item,
  type Lettering,
  plainGroup,
  type SeedFill,
  type Shadow,
  type Shape,
} from './display-list.js';
import { isOnePixelWide, onePixelOutline } from './exact/outline.js';
import { scanPolygons } from './exact/scanline.js';
import { seedFillSpans } from './exact/seed-region.js';
import { filteredLayer } from './filters/filtered-layer.js';
import { Overdraw } from './overdraw.js';
import { Paints } from './paints.js';
import { asPixelBox } from './pixel-box.js';
import { castShadow } from './shadows.js';
import { Stencils } from './stencils.js';

/** How far, in pixels, a chord may stray from its curve. */
const SMOOTH_TOLERANCE = 0.05;
/** Without antialiasing, any stray can flip a whole pixel. */
const EXACT_TOLERANCE = 0.0002;
const SPANS_PER_BATCH = 4096;

interface Target {
  buffer: Framebuffer;
  /** Whole pixels, within the buffer and the mask. */
  scissor: Box;
  mask?: Framebuffer;
}

interface PathView {
  deviceFromPath: Affine;
  scissor: Box;
  /** In the path's own space; undefined if the transform flattens the plane. */
  visible: Box | undefined;
  stretch: number;
}

type SpanSource = (emit: (y: number, firstX: number, lastX: number) => void) => void;

class Painter {
  private readonly polygons = new Polygons();
  private readonly stroker: Stroker;
  readonly paints: Paints;
  private readonly stencils: Stencils;
  private layerPixels = 0;
  private view: PathView | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly context: Context,
  ) {
    this.stroker = new Stroker(context.budget);
    this.paints = new Paints(workspace, (tile) =>
      this.withLayer(boxAt(0, 0, tile.width, tile.height), tile.items, (layer) => layer.surface),
    );
    this.stencils = new Stencils(workspace, (path, bufferFromPath, buffer) =>
      this.drawShape(filledShape(path, bufferFromPath, { kind: 'color', color: BLACK }), {
        buffer,
        scissor: buffer.box,
      }),
    );
  }

  draw(items: readonly Item[], target: Target): void {
    const { kernels } = this.workspace;
    for (const item of items) {
      const mark = kernels.mark();
      if (item.kind === 'shape') this.drawShape(item, target);
      else if (item.kind === 'lettering') this.drawLettering(item, target);
      else if (item.kind === 'group') this.drawGroup(item, target);
      else this.drawSeedFill(item, target);
      kernels.release(mark);
    }
  }

  private setTarget({ buffer, mask, scissor }: Target, blend: Blend, opacity: number): void {
    const { kernels } = this.workspace;
    kernels.setTarget(buffer.surface, mask?.surface ?? 0, scissor.left, scissor.top, scissor.right, scissor.bottom);
    kernels.setBlend(blend, Math.round(opacity * 255));
  }

  /** Call it before flattening: a pattern draws its tile with the same buffers. */
  private usePaint(ink: Ink, blend: Blend, target: Target): void {
    this.setTarget(target, blend, this.paints.use(ink.paint, ink.opacity));
  }

  /** Neighbouring shapes mostly share their transform, so the last answer is kept. */
  private viewOf(deviceFromPath: Affine, scissor: Box): PathView {
    if (this.view?.deviceFromPath !== deviceFromPath || this.view.scissor !== scissor) {
      const pathFromDevice = invert(deviceFromPath);
      const visible = pathFromDevice && transformBox(pathFromDevice, inflate(scissor, 1));
      this.view = { deviceFromPath, scissor, visible, stretch: maxStretch(deviceFromPath) };
    }
    return this.view;
  }

  private drawShape(shape: Shape, target: Target): void {
    const { path, deviceFromPath, fill, stroke, antialias } = shape;
    const { visible, stretch } = this.viewOf(deviceFromPath, target.scissor);
    if (!visible || isEmpty(intersection(boundsOf(shape), target.scissor))) return;
    const tolerance = (antialias ? SMOOTH_TOLERANCE : EXACT_TOLERANCE) / stretch;
    if (fill) {
      this.usePaint(fill, shape.blend, target);
      flatten(path, tolerance, visible, this.polygons.reset(deviceFromPath));
      this.fillPolygons(shape.isEvenOdd, antialias, target.scissor);
    }
    if (!stroke) return;
    this.usePaint(stroke, shape.blend, target);
    if (!antialias && isOnePixelWide(shape))
      this.paintSpans((emit) => onePixelOutline(shape, visible, target.scissor, emit));
    else {
      this.stroker.stroke(path, shape.strokeStyle, tolerance, visible, this.polygons.reset(deviceFromPath));
      this.fillPolygons(false, antialias, target.scissor);
    }
  }

  private drawLettering(lettering: Lettering, target: Target): void {
    const { run, deviceFromEm: m, fill, blend } = lettering;
    const bounds = boundsOf(lettering);
    const scissor = intersection(target.scissor, roundOut(bounds));
    if (isEmpty(scissor)) return;
    const stencils = this.stencils.of(lettering, bounds);
    if (!stencils) {
      this.fillGlyphs(lettering, target);
      return;
    }
    const { kernels } = this.workspace;
    this.usePaint(fill, blend, { buffer: target.buffer, scissor, mask: target.mask });
    kernels.beginStencils();
    for (let i = 0; i < stencils.length; i++) {
      const { x, y } = run.glyphs[i];
      kernels.addStencil(stencils[i], m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]);
    }
    kernels.paintStencils();
  }

  /** Letters that share no pixel are filled apart, since small shapes are much the quicker. */
  private fillGlyphs({ run, deviceFromEm, fill, blend }: Lettering, target: Target): void {
    const { visible, stretch } = this.viewOf(deviceFromEm, target.scissor);
    if (!visible) return;
    this.usePaint(fill, blend, target);
    for (const glyphs of run.apart(deviceFromEm)) {
      const polygons = this.polygons.reset(deviceFromEm);
      for (const { outline, x, y } of glyphs) {
        polygons.setTransform(multiply(deviceFromEm, translation(x, y)));
        flatten(outline.path, SMOOTH_TOLERANCE / stretch, shift(visible, -x, -y), polygons);
      }
      this.workspace.scoped(() => this.fillPolygons(false, true, target.scissor));
    }
  }

  private fillPolygons(isEvenOdd: boolean, antialias: boolean, scissor: Box): void {
    const { workspace, polygons } = this;
    const { points, count, ends } = polygons;
    if (!count) return;
    if (!antialias) {
      this.paintSpans((emit) => scanPolygons(polygons, { isEvenOdd, sampleOffset: 0.5, box: scissor }, emit));
      return;
    }
    const address = workspace.kernels.allocate(count * 16 + ends.length * 4);
    workspace.f64.set(points.subarray(0, count * 2), address / 8);
    workspace.i32.set(ends, address / 4 + count * 4);
    workspace.kernels.fillPolygons(address, address + count * 16, ends.length, isEvenOdd);
  }

  private paintSpans(source: SpanSource): void {
    const { kernels } = this.workspace;
    const batch = kernels.allocate(SPANS_PER_BATCH * 12);
    const words = this.workspace.i32.subarray(batch / 4);
    let count = 0;
    source((y, firstX, lastX) => {
      words[count * 3] = y;
      words[count * 3 + 1] = firstX;
      words[count * 3 + 2] = lastX;
      if (++count < SPANS_PER_BATCH) return;
      kernels.paintSpans(batch, count);
      count = 0;
    });
    kernels.paintSpans(batch, count);
  }

  private drawSeedFill(item: SeedFill, target: Target): void {
    this.usePaint(item.fill, item.blend, target);
    let isReached = false;
    this.paintSpans((emit) => {
      isReached = seedFillSpans(item, target.buffer, target.scissor, emit);
    });
    if (isReached) return;
    const where = `The seed at pixel (${item.x}, ${item.y})`;
    this.context.warnings.add(
      'empty_fill',
      `${where} is off the canvas, clipped, or on the boundary, so nothing was filled.`,
    );
  }

  private withLayer<T>(box: Box, items: readonly Item[], use: (layer: Framebuffer) => T, mask?: Framebuffer): T {
    const pixels = (box.right - box.left) * (box.bottom - box.top);
    this.layerPixels += pixels;
    this.context.budget.checkLayers(this.layerPixels);
    const layer = new Framebuffer(this.workspace, box);
    this.draw(items, { buffer: layer, scissor: box, mask });
    const result = use(layer);
    this.layerPixels -= pixels;
    return result;
  }

  private composite(layer: Framebuffer, target: Target, blend: Blend, opacity: number): void {
    this.workspace.kernels.useLayer(layer.surface);
    this.setTarget({ ...target, scissor: intersection(target.scissor, layer.box) }, blend, opacity);
    this.workspace.kernels.paintScissorBox();
  }

  private drawClipped(items: Item[], clip: Item[], target: Target): void {
    const pixelBox = asPixelBox(clip);
    const scissor = intersection(target.scissor, pixelBox ?? roundOut(boundsOfAll(clip)));
    if (isEmpty(scissor)) return;
    if (pixelBox) this.draw(items, { ...target, scissor });
    else
      this.withLayer(scissor, clip, (mask) => this.draw(items, { buffer: target.buffer, scissor, mask }), target.mask);
  }

  private drawShadow(content: Group, shadow: Shadow, target: Target): void {
    const reach = blurReach(shadow);
    const [dx, dy] = [Math.round(shadow.dx), Math.round(shadow.dy)];
    const needed = inflate(shift(target.scissor, -dx, -dy), reach);
    const box = intersection(needed, inflate(roundOut(boundsOf(content)), reach));
    if (isEmpty(box)) return;
    this.withLayer(box, [], (layer) => {
      castShadow(content, shadow, layer, () => this.draw([content], { buffer: layer, scissor: box }));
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
      if (isLuminance) this.workspace.kernels.luminanceToMask(mask.pixels, mask.width * mask.height);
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
      this.draw(content, { buffer, scissor: buffer.box }),
    );
    if (layer) this.composite(layer, target, Blend.Normal, 1);
  }

  private drawGroup(group: Group, target: Target): void {
    const { items, filter, clip, mask, shadow, opacity, blend } = group;
    const needsLayer = opacity < 1 || blend !== Blend.Normal || group.isIsolated;
    const lone = needsLayer && blendedAlone(group);
    if (lone) this.drawShape(lone, target);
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

/** Paints over what the buffer holds. `frames` is how many such lists the picture has. */
export async function paintDisplayList(
  list: DisplayList,
  buffer: Framebuffer,
  context: Context,
  frames = 1,
): Promise<void> {
  const { kernels } = buffer.workspace;
  const [mark, refund] = [kernels.mark(), context.budget.loan(['dashes'])];
  let painter: Painter | undefined;
  const overdraw = new Overdraw(buffer.box, frames, context.budget);
  for await (const items of list) {
    overdraw.count(items);
    painter ??= new Painter(buffer.workspace, context);
    await painter.paints.load(items, buffer.box);
    painter.draw(items, { buffer, scissor: buffer.box });
  }
  kernels.release(mark);
  refund();
}
