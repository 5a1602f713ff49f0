// Makes a display list's paint the kernels' current one.
import { packPremultiplied } from '../../base/color.js';
import { multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, EVERYWHERE, intersection, isEmpty } from '../../geometry/2d/box.js';
import { compose, fromAffine, type Homography } from '../../geometry/2d/homography.js';
import { Edge, GRADIENT_STEPS } from '../kernels/constants.js';
import type { Workspace } from '../kernels/host/workspace.js';
import { boundsOf, type GradientStop, type Ink, type Item, type Paint, partsOf, type Tile } from './display-list.js';
import type { ImagePaint } from './image-sampling.js';
import { ImageSurfaces, type PreparedImage, surfaceOf } from './image-surfaces.js';

/** Up to this many bytes of images and tiles stay in the workspace. Any more are made again for each use. */
export const MOST_KEPT_BYTES = 2 ** 26;

type Raster = ImagePaint | Extract<Paint, { kind: 'tile' }>;

/** Lists the images and tiles that can show within a box, with the part of the box in which each does. */
function findRasters(items: readonly Item[], box: Box, found: Map<Raster, Box>): Map<Raster, Box> {
  const note = (ink: Ink | undefined, item: Item): void => {
    if (ink?.paint.kind !== 'image' && ink?.paint.kind !== 'tile') return;
    const shown = intersection(box, boundsOf(item));
    if (!isEmpty(shown)) found.set(ink.paint, found.has(ink.paint) ? EVERYWHERE : shown);
  };
  for (const item of items) {
    if (item.kind === 'group') {
      // An effect can bring into view what lies outside.
      const inner = item.shadow || item.filter ? EVERYWHERE : box;
      for (const part of partsOf(item)) findRasters(part, inner, found);
    } else {
      note(item.fill, item);
      if (item.kind === 'shape') note(item.stroke, item);
    }
  }
  return found;
}

export function setPaintMatrix(kernels: Workspace['kernels'], m: Homography): void {
  kernels.setPaintMatrix(m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8]);
}

export class Paints {
  private readonly decoder = new ImageSurfaces();
  private readonly images = new WeakMap<ImagePaint, PreparedImage>();
  private readonly loadedTiles = new WeakSet<Tile>();
  private readonly kept = new WeakMap<PreparedImage | Tile, number>();
  private keptBytes = 0;
  private readonly table: number;
  /** Whether the paint last used lies in memory that is about to be freed, so that its draw cannot wait. */
  isBorrowed = false;
  private tabled: GradientStop[] | undefined;

  /** `drawTile` gives a surface. */
  constructor(
    private readonly workspace: Workspace,
    private readonly drawTile: (tile: Tile) => number,
  ) {
    this.table = workspace.kernels.allocate(GRADIENT_STEPS * 4);
  }

  /** Decodes what the items need, since painting cannot wait. What it allocates must outlive the painting. */
  async load(items: readonly Item[], box: Box): Promise<void> {
    for (const [paint, shown] of findRasters(items, box, new Map())) {
      if (paint.kind === 'image') this.images.set(paint, await this.decoder.prepare(paint, shown));
      else if (!this.loadedTiles.has(paint.tile)) {
        this.loadedTiles.add(paint.tile);
        await this.load(paint.tile.items, boxAt(0, 0, paint.tile.width, paint.tile.height));
      }
      const source = paint.kind === 'tile' ? paint.tile : (this.images.get(paint) as PreparedImage);
      if (this.kept.has(source) || this.keptBytes >= MOST_KEPT_BYTES) continue;
      const before = this.workspace.kernels.mark();
      this.kept.set(source, this.surfaceFor(source));
      this.keptBytes += this.workspace.kernels.mark() - before;
    }
  }

  /** What this allocates must last until the draw is recorded. Returns the opacity that is left for blending to apply. */
  use(paint: Paint, opacity: number): number {
    const { kernels } = this.workspace;
    if (paint.kind === 'color') {
      this.isBorrowed = false;
      kernels.useSolid(packPremultiplied(paint.color, opacity));
      return 1;
    }
    const matrix = paint.kind === 'image' ? this.useImage(paint) : this.useField(paint);
    setPaintMatrix(kernels, matrix);
    const source = paint.kind === 'tile' ? paint.tile : paint.kind === 'image' && this.images.get(paint);
    this.isBorrowed = source ? !this.kept.has(source) : paint.kind === 'corners';
    return opacity;
  }

  private useField(paint: Exclude<Paint, { kind: 'color' | 'image' }>): Homography {
    const { workspace } = this;
    const { kernels } = workspace;
    if (paint.kind === 'tile') kernels.useImage(this.surfaceFor(paint.tile), Edge.Repeat, paint.isSmooth);
    else if (paint.kind === 'corners') {
      const corners = Float32Array.from(paint.points.flatMap(([x, y]) => [x, y, 0]));
      const words = new Int32Array(corners.buffer);
      for (const [i, color] of paint.colors.entries()) words[i * 3 + 2] = packPremultiplied(color);
      kernels.useCorners(workspace.upload(corners), paint.points.length);
    } else {
      const table = this.tableOf(paint.stops);
      const isOpaque = paint.stops.every(({ color }) => color[3] === 1);
      if (paint.kind === 'linear') kernels.useLinearGradient(table, paint.spread, isOpaque);
      else if (paint.kind === 'conic') kernels.useConicGradient(table, paint.spread, isOpaque, paint.start, paint.end);
      else kernels.useRadialGradient(table, paint.spread, isOpaque, ...paint.focus, paint.focalRadius);
    }
    return paint.paintFromDevice;
  }

  /** Shapes in a row often share their stops, so the last table is kept. */
  private tableOf(stops: GradientStop[]): number {
    const { workspace, table } = this;
    if (stops === this.tabled) return table;
    const values = new Float64Array(stops.length * 5);
    for (let i = 0; i < stops.length; i++) {
      values[i * 5] = stops[i].offset;
      values.set(stops[i].color, i * 5 + 1);
    }
    workspace.scoped(() => workspace.kernels.fillGradientTable(table, workspace.upload(values), stops.length));
    this.tabled = stops;
    return table;
  }

  private useImage(paint: ImagePaint): Homography {
    const image = this.images.get(paint);
    if (!image) {
      // It was found to be out of sight.
      this.workspace.kernels.useSolid(0);
      return paint.paintFromDevice;
    }
    const { left, top, right, bottom } = image.region;
    this.workspace.kernels.useImage(this.surfaceFor(image), paint.edge, paint.isSmooth);
    const surfaceFromPaint = multiply(
      scaling(image.width / (right - left), image.height / (bottom - top)),
      translation(paint.source.left - left, paint.source.top - top),
    );
    return compose(fromAffine(surfaceFromPaint), paint.paintFromDevice);
  }

  private surfaceFor(source: PreparedImage | Tile): number {
    return this.kept.get(source) ?? ('items' in source ? this.drawTile(source) : surfaceOf(source, this.workspace));
  }
}
