// Records the coverage of shapes, lettering and seed fills, each with its paint.

import type { Warnings } from '../../base/warnings.js';
import { type Affine, invert, maxStretch, multiply, translation } from '../../geometry/2d/affine.js';
import {
  type Box,
  contains,
  inflate,
  intersection,
  isEmpty,
  overlaps,
  roundOut,
  shift,
  transformBox,
} from '../../geometry/2d/box.js';
import {
  addFill,
  addStroke,
  type PathView,
  polygonsOf,
  SMOOTH_TOLERANCE,
  setPathView,
  uploadPath,
} from '../../geometry/2d/polygons.js';
import type { StrokeStyle } from '../../geometry/2d/stroke.js';
import type { PlacedGlyph } from '../../text/glyph-run.js';
import type { Framebuffer } from '../framebuffer.js';
import type { Blend } from '../kernels/constants.js';
import type { Workspace } from '../kernels/host/workspace.js';
import { boundsOf, type Ink, type Lettering, type SeedFill, type Shape } from './display-list.js';
import { isOnePixelWide, onePixelOutline } from './exact/outline.js';
import { scanPolygons } from './exact/scanline.js';
import { seedFillSpans } from './exact/seed-region.js';
import { GlyphAtlas, keptBoxOf } from './glyph-atlas.js';
import type { Paints } from './paints.js';

/** Without antialiasing, any stray can flip a whole pixel. */
const EXACT_TOLERANCE = 0.0002;
const SPANS_PER_BATCH = 4096;

export interface Target {
  buffer: Framebuffer;
  /** Whole pixels, within the buffer and the mask. */
  scissor: Box;
  mask?: Framebuffer;
}

type SpanSource = (emit: (y: number, firstX: number, lastX: number) => void) => void;

export function setTarget({ buffer, mask, scissor }: Target, blend: Blend, opacity: number): void {
  const { kernels } = buffer.workspace;
  kernels.setTarget(buffer.surface, mask?.surface ?? 0, scissor.left, scissor.top, scissor.right, scissor.bottom);
  kernels.setBlend(blend, Math.round(opacity * 255));
}

export class ShapeRecorder {
  private readonly glyphs: GlyphAtlas;
  private last: { scissor: Box; view: PathView } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly paints: Paints,
    private readonly warnings: Warnings,
  ) {
    this.glyphs = new GlyphAtlas(workspace);
  }

  /** Call it before setting the view: a pattern draws its tile with the same kernels. */
  private beginDraw(ink: Ink, blend: Blend, target: Target): void {
    setTarget(target, blend, this.paints.use(ink.paint, ink.opacity));
  }

  private endDraw(): void {
    if (this.paints.isBorrowed) this.workspace.kernels.flushRecording();
  }

  /** Undefined if the transform flattens the plane. Neighbouring shapes mostly share theirs, so the last answer is kept. */
  private viewOf(transform: Affine, scissor: Box): PathView | undefined {
    if (this.last?.view.transform === transform && this.last.scissor === scissor) return this.last.view;
    const pathFromDevice = invert(transform);
    if (!pathFromDevice) return undefined;
    const visible = transformBox(pathFromDevice, inflate(scissor, 1));
    this.last = { scissor, view: { transform, visible, tolerance: SMOOTH_TOLERANCE / maxStretch(transform) } };
    return this.last.view;
  }

  recordShape(shape: Shape, target: Target): void {
    const { path, fill, stroke } = shape;
    const view = this.viewOf(shape.deviceFromPath, target.scissor);
    if (!view || !overlaps(boundsOf(shape), target.scissor)) return;
    if (!shape.antialias) {
      if (fill) this.recordExactly(shape, fill, undefined, view, target);
      if (stroke) this.recordExactly(shape, stroke, shape.strokeStyle, view, target);
      return;
    }
    const address = uploadPath(this.workspace, path);
    if (fill) this.recordSmoothly(shape, address, fill, undefined, view, target);
    if (stroke) this.recordSmoothly(shape, address, stroke, shape.strokeStyle, view, target);
  }

  private recordSmoothly(
    shape: Shape,
    address: number,
    ink: Ink,
    pen: StrokeStyle | undefined,
    view: PathView,
    target: Target,
  ): void {
    const { workspace } = this;
    this.beginDraw(ink, shape.blend, target);
    setPathView(workspace, view);
    workspace.kernels.beginPolygons();
    if (pen) addStroke(workspace, shape.path, address, pen);
    else addFill(workspace, shape.path, address);
    workspace.kernels.fillPolygons(!pen && shape.isEvenOdd);
    this.endDraw();
  }

  private recordExactly(shape: Shape, ink: Ink, pen: StrokeStyle | undefined, smooth: PathView, target: Target): void {
    const view = { ...smooth, tolerance: EXACT_TOLERANCE / maxStretch(smooth.transform) };
    const box = target.scissor;
    this.beginDraw(ink, shape.blend, target);
    this.recordSpans((emit) => {
      if (pen && isOnePixelWide(shape)) return onePixelOutline(shape, view.visible, box, emit);
      const polygons = polygonsOf(shape.path, view, pen, this.workspace.budget);
      scanPolygons(polygons, { isEvenOdd: !pen && shape.isEvenOdd, sampleOffset: 0.5, box }, emit);
    });
    this.endDraw();
  }

  recordLettering(lettering: Lettering, target: Target): void {
    const { run, deviceFromEm: m, fill, blend } = lettering;
    const bounds = boundsOf(lettering);
    const scissor = intersection(target.scissor, roundOut(bounds));
    if (isEmpty(scissor)) return;
    const stencils = this.glyphs.stencilsOf(lettering, bounds);
    if (!stencils) {
      this.fillGlyphs(lettering, target);
      return;
    }
    const { kernels } = this.workspace;
    this.beginDraw(fill, blend, { buffer: target.buffer, scissor, mask: target.mask });
    kernels.beginStencils();
    for (let i = 0; i < stencils.length; i++) {
      const { x, y } = run.glyphs[i];
      kernels.addStencil(stencils[i], m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]);
    }
    kernels.recordStencils();
    this.endDraw();
  }

  /** Letters that share no pixel are filled apart, since small shapes are much the quicker. */
  private fillGlyphs(lettering: Lettering, target: Target): void {
    const { run, deviceFromEm, fill, blend } = lettering;
    const { workspace } = this;
    const view = this.viewOf(deviceFromEm, target.scissor);
    if (!view) return;
    const kept = this.glyphs.outlinesOf(lettering);
    this.beginDraw(fill, blend, target);
    for (const glyphs of run.apart(deviceFromEm)) {
      if (glyphs.length === 1 && this.recordKept(glyphs[0], kept.get(glyphs[0].outline), deviceFromEm, target.scissor))
        continue;
      const mark = workspace.kernels.mark();
      workspace.kernels.beginPolygons();
      for (const { outline, x, y } of glyphs) {
        const transform = multiply(deviceFromEm, translation(x, y));
        setPathView(workspace, { transform, visible: shift(view.visible, -x, -y), tolerance: view.tolerance });
        addFill(workspace, outline.path, uploadPath(workspace, outline.path));
      }
      workspace.kernels.fillPolygons(false);
      workspace.kernels.release(mark);
    }
    this.endDraw();
  }

  /** False if the glyph is not kept, or if the scissor box cuts it. */
  private recordKept({ outline, x, y }: PlacedGlyph, address: number | undefined, m: Affine, scissor: Box): boolean {
    if (!address) return false;
    const box = shift(keptBoxOf(outline, m), m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]);
    if (!contains(scissor, box)) return false;
    this.workspace.kernels.recordKeptOutline(address, box.left - scissor.left, box.top - scissor.top);
    return true;
  }

  private recordSpans(source: SpanSource): void {
    const { workspace } = this;
    const batch = workspace.kernels.allocate(SPANS_PER_BATCH * 12);
    let count = 0;
    source((y, firstX, lastX) => {
      const at = batch / 4 + count * 3;
      const words = workspace.i32;
      words[at] = y;
      words[at + 1] = firstX;
      words[at + 2] = lastX;
      if (++count < SPANS_PER_BATCH) return;
      workspace.kernels.recordSpans(batch, count);
      count = 0;
    });
    workspace.kernels.recordSpans(batch, count);
  }

  recordSeedFill(item: SeedFill, target: Target): void {
    // It reads what has been painted so far.
    this.workspace.kernels.flushRecording();
    this.beginDraw(item.fill, item.blend, target);
    let isReached = false;
    this.recordSpans((emit) => {
      isReached = seedFillSpans(item, target.buffer, target.scissor, emit);
    });
    this.endDraw();
    if (isReached) return;
    const where = `The seed at pixel (${item.x}, ${item.y})`;
    this.warnings.add('empty_fill', `${where} is off the canvas, clipped, or on the boundary, so nothing was filled.`);
  }
}
