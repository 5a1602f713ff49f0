// Makes a display list's paint the kernels' current one.
import type { Bitmap } from '../../base/bitmap.js';
import { mixColors, packPremultiplied, type Rgba } from '../../base/color.js';
import { scaling } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { compose, fromAffine, type Homography } from '../../geometry/2d/homography.js';
import type { Framebuffer } from '../framebuffer.js';
import { Edge, GRADIENT_STEPS } from '../kernels/constants.js';
import type { Workspace } from '../workspace.js';
import type { GradientStop, Paint, Tile } from './display-list.js';

/** The kernel averages up to 16 taps each way; beyond half of that, halving the image first is cheaper. */
const WIDEST_FOOTPRINT = 8;

const isKeywordTransparent = (color: Rgba): boolean => color.every((channel) => channel === 0);

/** Straight channels, as SVG mixes them, except that fading to `transparent` does not pass through grey. */
function mixStops(from: Rgba, to: Rgba, t: number): Rgba {
  if (isKeywordTransparent(from) || isKeywordTransparent(to)) return mixColors(from, to, t);
  const channel = (k: number): number => from[k] + (to[k] - from[k]) * t;
  return [channel(0), channel(1), channel(2), channel(3)];
}

const tables = new WeakMap<GradientStop[], Int32Array>();

function gradientTable(stops: GradientStop[]): Int32Array {
  const known = tables.get(stops);
  if (known) return known;
  const table = new Int32Array(GRADIENT_STEPS);
  for (let i = 0, next = 0; i < GRADIENT_STEPS; i++) {
    const offset = i / (GRADIENT_STEPS - 1);
    while (next < stops.length && stops[next].offset <= offset) next++;
    const [from, to] = [stops[Math.max(0, next - 1)], stops[Math.min(next, stops.length - 1)]];
    const t = from === to ? 0 : (offset - from.offset) / (to.offset - from.offset);
    table[i] = packPremultiplied(mixStops(from.color, to.color, t));
  }
  tables.set(stops, table);
  return table;
}

export class Paints {
  /** Images and tiles as last prepared. They are kept out here because the workspace frees by scope. */
  private readonly prepared = new Map<Bitmap | Tile, Map<string, Bitmap>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly drawTile: (tile: Tile) => Framebuffer,
  ) {}

  /** What this allocates must outlive the painting. Returns the opacity that is left for blending to apply. */
  use(paint: Paint, opacity: number): number {
    const { workspace } = this;
    const { kernels } = workspace;
    if (paint.kind === 'color') {
      kernels.useSolid(packPremultiplied(paint.color, opacity));
      return 1;
    }
    let matrix = paint.paintFromDevice;
    if (paint.kind === 'linear') kernels.useLinearGradient(workspace.upload(gradientTable(paint.stops)), paint.spread);
    else if (paint.kind === 'radial') {
      kernels.useRadialGradient(workspace.upload(gradientTable(paint.stops)), paint.spread, ...paint.focus);
    } else if (paint.kind === 'corners') {
      const corners = Float32Array.from(paint.points.flatMap(([x, y]) => [x, y, 0]));
      const words = new Int32Array(corners.buffer);
      for (const [i, color] of paint.colors.entries()) words[i * 3 + 2] = packPremultiplied(color);
      kernels.useCorners(workspace.upload(corners), paint.points.length);
    } else if (paint.kind === 'tile') {
      const pixels = this.remember(paint.tile, '', () => {
        const { pixels, width, height } = this.drawTile(paint.tile);
        return this.copyOut(pixels, width, height);
      });
      kernels.useImage(this.copyIn(pixels), Edge.Repeat, paint.isSmooth);
    } else {
      const { source } = paint;
      const halvings = paint.isSmooth ? halvingsFor(matrix) : 0;
      const key = `${source.left} ${source.top} ${source.right} ${source.bottom} ${halvings}`;
      const pixels = this.remember(paint.image, key, () => this.prepareImage(paint.image, source, halvings));
      const shrink = scaling(pixels.width / (source.right - source.left), pixels.height / (source.bottom - source.top));
      matrix = compose(fromAffine(shrink), matrix);
      kernels.useImage(this.copyIn(pixels), paint.edge, paint.isSmooth);
    }
    workspace.f64.set(matrix, kernels.paintMatrix() / 8);
    return opacity;
  }

  private remember(owner: Bitmap | Tile, key: string, make: () => Bitmap): Bitmap {
    const versions = this.prepared.get(owner) ?? new Map<string, Bitmap>();
    const pixels = versions.get(key) ?? this.workspace.scoped(make);
    // Many different crops of one large image must not pile up.
    if (versions.size > 8 && !versions.has(key)) versions.clear();
    this.prepared.set(owner, versions.set(key, pixels));
    return pixels;
  }

  private copyOut(address: number, width: number, height: number): Bitmap {
    return { width, height, pixels: this.workspace.u8.slice(address, address + width * height * 4) };
  }

  private copyIn({ width, height, pixels }: Bitmap): number {
    const { kernels } = this.workspace;
    const surface = kernels.newSurface(0, 0, width, height);
    this.workspace.u8.set(pixels, kernels.surfacePixels(surface));
    return surface;
  }

  /** Cropped, premultiplied and reduced. */
  private prepareImage(image: Bitmap, source: Box, halvings: number): Bitmap {
    const { kernels } = this.workspace;
    let [width, height] = [source.right - source.left, source.bottom - source.top];
    let surface = kernels.newSurface(0, 0, width, height);
    const pixels = kernels.surfacePixels(surface);
    for (let y = 0; y < height; y++) {
      const start = ((source.top + y) * image.width + source.left) * 4;
      this.workspace.u8.set(image.pixels.subarray(start, start + width * 4), pixels + y * width * 4);
    }
    kernels.premultiply(pixels, width * height);
    for (let i = 0; i < halvings; i++) {
      surface = kernels.halveSurface(surface);
      [width, height] = [(width + 1) >> 1, (height + 1) >> 1];
    }
    return this.copyOut(kernels.surfacePixels(surface), width, height);
  }
}

/** For a projective map, `m` must be scaled so that w is 1 somewhere on the image. */
function halvingsFor(m: Homography): number {
  const [across, down] = [Math.hypot(m[0], m[3]), Math.hypot(m[1], m[4])];
  const footprint = Math.max(Math.min(across, down), Math.max(across, down) / 2);
  return Math.min(16, Math.max(0, Math.ceil(Math.log2(footprint / WIDEST_FOOTPRINT))));
}
