// Counts the work of a display list before it is painted, so that what would take too long is refused at once.
// The unit is one pixel blended with a plain colour, and each weight is roughly a measured time in that unit.
import { type Budget, overLimit } from '../../base/limits.js';
import { maxStretch } from '../../geometry/2d/affine.js';
import { type Box, boxAt, inflate, intersection, isEmpty, shift } from '../../geometry/2d/box.js';
import { Blend } from '../kernels/constants.js';
import {
  blendedAlone,
  blurReach,
  boundsOf,
  boundsOfAll,
  type Filter,
  type Group,
  type Ink,
  type Item,
  type Shape,
  type Tile,
} from './display-list.js';
import type { Primitive } from './filters/filter.js';
import { filteredBox } from './filters/filtered-layer.js';
import { MOST_OCTAVES } from './filters/primitives.js';
import { MOST_KEPT_BYTES } from './paints.js';
import { extentWithin } from './path-extent.js';
import { asPixelBox } from './pixel-box.js';

/** A smaller picture may take as much work as one of this size. */
const LEAST_PIXELS = 8e6;

/** Shapes are not measured for as long as, by their bounds alone, they take less than this share of the limit. */
const UNMEASURED_SHARE = 1 / 16;

const WEIGHTS = {
  opaque: 0.25,
  /** A gradient, an image or a pattern. */
  field: 2,
  blend: 2,
  /** To clear it, and then to blend it or mask with it. */
  layer: 3,
  shadow: 4,
  /** Most fills reach only a small part of what they could. */
  seedFill: 0.1,
  unseenPoint: 20,
  point: 130,
  /** For each pixel along it. */
  edge: 50,
  primitive: 4,
  blur: 24,
  tap: 4,
  octave: 30,
  lighting: 60,
};

const areaOf = (box: Box): number => (isEmpty(box) ? 0 : (box.right - box.left) * (box.bottom - box.top));

function weightOf(primitive: Primitive<Item[]>): number {
  if (primitive.kind === 'turbulence') return Math.min(primitive.octaves, MOST_OCTAVES) * WEIGHTS.octave;
  if (primitive.kind === 'convolve') return primitive.taps.length * WEIGHTS.tap;
  if (primitive.kind === 'blur' || primitive.kind === 'morphology') return WEIGHTS.blur;
  return primitive.kind === 'lighting' ? WEIGHTS.lighting : WEIGHTS.primitive;
}

export class Overdraw {
  private work = 0;
  private readonly pixels: number;
  private readonly keptTiles = new WeakSet<Tile>();
  private keptBytes = 0;
  /** The most that the shapes which were not measured can take. */
  private unmeasured = 0;

  /** Each of the frames is taken to cost as much as the one that is counted. */
  constructor(
    private readonly box: Box,
    private readonly frames: number,
    private readonly budget: Budget,
  ) {
    this.pixels = Math.max(LEAST_PIXELS, areaOf(box) * frames);
  }

  /** Adds a batch to the total, and refuses as soon as that is over the limit. */
  count(items: readonly Item[]): void {
    this.addItems(items, this.box, this.frames);
  }

  private add(work: number): void {
    const { limits } = this.budget;
    // A shape that has no place is not painted.
    this.work += work || 0;
    if (this.work <= limits.overdraw * this.pixels) return;
    const how = ', from shapes, masks, clips, patterns, shadows and filters,';
    throw overLimit(limits, 'overdraw', this.work / this.pixels, how);
  }

  private addItems(items: readonly Item[], scissor: Box, times: number): void {
    if (isEmpty(scissor)) return;
    for (const item of items) {
      if (item.kind === 'shape') this.addShape(item, scissor, times);
      else if (item.kind === 'group') this.addGroup(item, scissor, times);
      else {
        const area = areaOf(intersection(scissor, boundsOf(item))) * (item.kind === 'seedFill' ? WEIGHTS.seedFill : 1);
        this.add(WEIGHTS.point * times);
        this.addInk(item.fill, item.blend, area, times);
      }
    }
  }

  /** Measuring a path takes a tenth as long as painting it, and most pictures are nowhere near the limit. */
  private isSurelyCheap(shape: Shape, scissor: Box, times: number): boolean {
    const { path, fill, stroke } = shape;
    if (fill?.paint.kind === 'tile' || stroke?.paint.kind === 'tile') return false;
    const bounds = boundsOf(shape);
    const width = Math.min(bounds.right - bounds.left, scissor.right - scissor.left);
    const height = Math.min(bounds.bottom - bounds.top, scissor.bottom - scissor.top);
    const sides = (fill ? 1 : 0) + (stroke ? 2 : 0);
    const edges = path.verbs.length * (WEIGHTS.unseenPoint + WEIGHTS.point + Math.max(width, height) * WEIGHTS.edge);
    const most = this.unmeasured + (edges + width * height * (WEIGHTS.field + WEIGHTS.blend)) * sides * times;
    if (!(width > 0 && most < this.budget.limits.overdraw * this.pixels * UNMEASURED_SHARE)) return false;
    this.unmeasured = most;
    return true;
  }

  private addShape(shape: Shape, scissor: Box, times: number): void {
    if (this.isSurelyCheap(shape, scissor, times)) return;
    const { path, deviceFromPath, fill, stroke, blend } = shape;
    const pen = stroke ? shape.strokeStyle.width * maxStretch(deviceFromPath) : 0;
    const extent = extentWithin(path, deviceFromPath, inflate(scissor, pen / 2 + 1));
    this.add(path.verbs.length * WEIGHTS.unseenPoint * times);
    if (!extent) return;
    const { area, length, width, height } = extent;
    const sides = (fill ? 1 : 0) + (stroke ? 2 : 0);
    // Of a very wide pen's edges, little may be in sight.
    const edges = Math.min(
      length,
      path.verbs.length * Math.max(scissor.right - scissor.left, scissor.bottom - scissor.top),
    );
    this.add((path.verbs.length * WEIGHTS.point + edges * WEIGHTS.edge) * sides * times);
    if (fill) this.addInk(fill, blend, area, times);
    if (stroke)
      this.addInk(stroke, blend, Math.min(length * pen, (width + pen) * (height + pen), areaOf(scissor)), times);
  }

  private addInk({ paint, opacity }: Ink, blend: Blend, area: number, times: number): void {
    if (!area) return;
    const weight = paint.kind !== 'color' ? WEIGHTS.field : paint.color[3] * opacity < 1 ? 1 : WEIGHTS.opaque;
    this.add(area * (weight + (blend === Blend.Normal ? 0 : WEIGHTS.blend)) * times);
    if (paint.kind !== 'tile' || this.keptTiles.has(paint.tile)) return;
    const box = boxAt(0, 0, paint.tile.width, paint.tile.height);
    const isKept = this.keptBytes < MOST_KEPT_BYTES;
    if (isKept) {
      this.keptTiles.add(paint.tile);
      this.keptBytes += areaOf(box) * 4;
    }
    const draws = isKept ? this.frames : times;
    this.add(areaOf(box) * WEIGHTS.layer * draws);
    this.addItems(paint.tile.items, box, draws);
  }

  private addGroup(group: Group, outer: Box, outerTimes: number): void {
    const { items, filter, clip, mask, shadow, opacity, blend } = group;
    let [scissor, times] = [outer, outerTimes];
    const addLayer = (weight: number): void => this.add(areaOf(scissor) * weight * times);
    const needsLayer = opacity < 1 || blend !== Blend.Normal || group.isIsolated;
    this.add(WEIGHTS.point * times);
    if (needsLayer || shadow || mask) scissor = intersection(scissor, boundsOf(group));
    if (needsLayer && !blendedAlone(group)) addLayer(WEIGHTS.layer);
    if (blend !== Blend.Normal) addLayer(WEIGHTS.blend);
    if (shadow) {
      addLayer(WEIGHTS.shadow);
      // What casts a shadow is drawn twice, and may lie out of sight.
      const source = inflate(shift(outer, -shadow.dx, -shadow.dy), blurReach(shadow));
      if (isEmpty(intersection(outer, boundsOfAll(items)))) scissor = intersection(source, boundsOf(group));
      else times *= 2;
    }
    if (mask) {
      addLayer(WEIGHTS.layer * 2);
      this.addItems(mask.items, scissor, times);
    }
    if (clip) {
      scissor = intersection(scissor, boundsOfAll(clip));
      if (!asPixelBox(clip)) {
        addLayer(WEIGHTS.layer);
        this.addItems(clip, scissor, times);
      }
    }
    if (filter) this.addFiltered(items, filter, scissor, times);
    else this.addItems(items, scissor, times);
  }

  private addFiltered(items: Item[], filter: Filter, scissor: Box, times: number): void {
    const box = filteredBox(filter, items, scissor)?.needed;
    if (!box) return;
    this.add(areaOf(box) * WEIGHTS.primitive * times);
    for (const primitive of filter.primitives) {
      this.add(areaOf(box) * weightOf(primitive) * times);
      if (primitive.kind === 'image') this.addItems(primitive.items, box, times);
    }
    this.addItems(items, box, times);
  }
}
