// Marks to items, once the picture's scale is known.
import type { Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import {
  type Affine,
  apply,
  IDENTITY,
  invert,
  maxStretch,
  multiply,
  scaling,
  translation,
} from '../../geometry/2d/affine.js';
import { type Box, boxAt, clipRange, inflate, intersection, isEmpty, transformBox } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { Path } from '../../geometry/2d/path.js';
import { contoursIn, polygonsOf } from '../../geometry/2d/polygons.js';
import { PLAIN_STROKE, type StrokeStyle } from '../../geometry/2d/stroke.js';
import { colorGlyphItems } from '../../render/2d/color-glyphs.js';
import { filledShape, type Ink, type Item, type Paint, plainGroup, type Shape } from '../../render/2d/display-list.js';
import { Blend, Edge } from '../../render/kernels/constants.js';
import { HatchLines } from './hatch-lines.js';
import type { Mark, Pen } from './marks.js';
import { extentsOf, roughLengthOf } from './path-measures.js';
import { dashed, type Inks, solidStroke } from './pens.js';

export interface Device {
  box: Box;
  /** It keeps proportions. */
  deviceFromView: Affine;
  pixelsAMillimetre: number;
  thinnestLine: number;
}

type MarkOf<Kind> = Extract<Mark, { kind: Kind }>;

const BATCH = 256;
const BOUNDARY_TOLERANCE = 0.1;
const LEAST_DOT = 1.5;
const BYTES_A_STROKE = 120;
const PointSymbol = { plus: 2, cross: 3, tick: 4, circle: 32, square: 64 };

const plain = (color: Rgba): Ink => ({ paint: { kind: 'color', color }, opacity: 1 });
const area = (path: Path, paint: Paint): Shape => ({ ...filledShape(path, IDENTITY, paint), isEvenOdd: true });

function stroked(path: Path, color: Rgba, strokeStyle: StrokeStyle, deviceFromPath = IDENTITY): Shape {
  const ink = plain(color);
  const shape = filledShape(path, deviceFromPath, ink.paint);
  [shape.fill, shape.stroke, shape.strokeStyle] = [undefined, ink, strokeStyle];
  return shape;
}

/** Paths are moved into device space, since a map's coordinates have more digits than a vector format keeps. */
export class ItemMaker {
  private readonly scale: number;

  constructor(
    private readonly device: Device,
    private readonly inks: Inks,
    private readonly context: Context,
  ) {
    this.scale = maxStretch(device.deviceFromView);
  }

  async *batches(marks: Mark[]): AsyncGenerator<Item[]> {
    let items: Item[] = [];
    for (const mark of marks) {
      for (const item of this.itemsOf(mark, this.device.box)) items.push(item);
      if (items.length < BATCH) continue;
      yield items;
      items = [];
    }
    yield items;
  }

  private itemsOf(mark: Mark, visible: Box): Item[] {
    switch (mark.kind) {
      case 'line':
        return [this.line(this.onDevice(mark.path), mark.pen, mark.box)];
      case 'band':
        return [this.band(mark)];
      case 'ray':
        return this.ray(mark, visible);
      case 'point':
        return this.point(mark);
      case 'fill':
        return [area(this.onDevice(mark.path), this.paintOf(mark))];
      case 'pattern':
        return this.pattern(mark, visible);
      case 'image':
        return this.image(mark);
      case 'text': {
        const [deviceFromEm, fill] = [
          multiply(this.device.deviceFromView, mark.viewFromEm),
          plain(this.inks.ofLine(mark.tint, mark.box)),
        ];
        if (!invert(deviceFromEm)) return [];
        const lettering: Item = { kind: 'lettering', run: mark.run, deviceFromEm, fill, blend: Blend.Normal };
        return [lettering, ...colorGlyphItems(mark.run, deviceFromEm, fill, this.context)];
      }
      case 'clip': {
        const path = this.onDevice(mark.path);
        const inside = intersection(visible, extentsOf(path));
        this.context.budget.reserve(mark.marks.length * 600, 'the entities of a drawing');
        const items = isEmpty(inside) ? [] : mark.marks.flatMap((own) => this.itemsOf(own, inside));
        return [plainGroup(items, [area(path, { kind: 'color', color: [0, 0, 0, 1] })])];
      }
    }
  }

  private onDevice(path: Path): Path {
    return new Path().append(path, this.device.deviceFromView);
  }

  private widthOf({ weight }: Pen): number {
    return Math.max(weight * this.device.pixelsAMillimetre, this.device.thinnestLine);
  }

  private line(path: Path, pen: Pen, box: Box): Shape {
    const width = this.widthOf(pen);
    const lengths = pen.dashes?.map((length) => length * this.scale);
    const style = lengths
      ? dashed(solidStroke(width), lengths, roughLengthOf(path), Math.max(width, LEAST_DOT))
      : solidStroke(width);
    return stroked(path, this.inks.ofLine(pen, box), style);
  }

  private band({ path, viewFromPath, width, pen, box }: MarkOf<'band'>): Shape {
    const deviceFromPath = multiply(this.device.deviceFromView, viewFromPath);
    const [a, b, c, d] = deviceFromPath;
    const [stretch, onDevice] = [maxStretch(deviceFromPath), new Path().append(path, deviceFromPath)];
    const thinnest = (width * Math.abs(a * d - b * c)) / stretch;
    if (!(thinnest > this.device.thinnestLine)) return this.line(onDevice, { ...pen, weight: 0 }, box);
    // Only the distortion is left to the shape's matrix, which the pen follows.
    const distortion: Affine = [a / stretch, b / stretch, c / stretch, d / stretch, 0, 0];
    const own = new Path().append(onDevice, invert(distortion) ?? IDENTITY);
    const style = { ...PLAIN_STROKE, width: width * stretch };
    const lengths = pen.dashes?.map((length) => length * this.scale);
    return stroked(
      own,
      this.inks.ofLine(pen, box),
      lengths ? dashed(style, lengths, roughLengthOf(own), 1) : style,
      distortion,
    );
  }

  private ray({ from, direction, runsBothWays, pen, box }: MarkOf<'ray'>, visible: Box): Item[] {
    const [x, y] = apply(this.device.deviceFromView, ...from);
    const reach = 2 * (Math.hypot(x, y) + visible.right + visible.bottom);
    const [dx, dy] = [direction[0], -direction[1]].map((part) => (part * reach) / Math.hypot(...direction));
    const back = runsBothWays ? 1 : 0;
    const range = clipRange(visible, x - dx * back, y - dy * back, dx * (1 + back), dy * (1 + back));
    const ends = range?.map((t): [number, number] => [
      x + dx * (t * (1 + back) - back),
      y + dy * (t * (1 + back) - back),
    ]);
    return ends?.flat().every(Number.isFinite) ? [this.line(new Path().polyline(ends), pen, box)] : [];
  }

  private point({ at, symbol, size, pen, box }: MarkOf<'point'>): Item[] {
    const [x, y] = apply(this.device.deviceFromView, ...at);
    const [half, width] = [
      (size > 0 ? size * this.scale : Math.min(-size, 1) * this.device.box.bottom) / 2,
      this.widthOf(pen),
    ];
    const [path, figure, color] = [new Path(), symbol & 7, this.inks.ofLine(pen, inflate(box, 1 / this.scale))];
    if (figure === PointSymbol.plus) path.moveTo(-2, 0).lineTo(2, 0).moveTo(0, -2).lineTo(0, 2);
    if (figure === PointSymbol.cross) path.moveTo(-1.4, -1.4).lineTo(1.4, 1.4).moveTo(-1.4, 1.4).lineTo(1.4, -1.4);
    if (figure === PointSymbol.tick) path.moveTo(0, 0).lineTo(0, -1);
    if (symbol & PointSymbol.circle) path.ellipse(0, 0, 1, 1);
    if (symbol & PointSymbol.square) path.rect(-1, -1, 2, 2);
    const placed = new Path().append(path, multiply(translation(x, y), scaling(half)));
    const radius = Math.max(width / 2, this.device.thinnestLine);
    return [
      ...(path.verbs.length ? [stroked(placed, color, solidStroke(width))] : []),
      ...(figure ? [] : [area(new Path().ellipse(x, y, radius, radius), plain(color).paint)]),
    ];
  }

  private paintOf({ tint, gradient, box }: MarkOf<'fill'>): Paint {
    const fromDevice = gradient && invert(multiply(this.device.deviceFromView, gradient.viewFromGradient));
    if (!fromDevice) return { kind: 'color', color: this.inks.ofArea(tint, box) };
    const stops = gradient.colors.map((color, i, { length }) => ({
      offset: i / (length - 1),
      color: this.inks.ofArea({ ...tint, color }, box),
    }));
    const shared = { stops, spread: Edge.Clamp, paintFromDevice: fromAffine(fromDevice) };
    return gradient.isRadial
      ? { kind: 'radial', focus: [0, 0], focalRadius: 0, ...shared }
      : { kind: 'linear', ...shared };
  }

  private image({ path, file: { image }, viewFromImage, opacity }: MarkOf<'image'>): Item[] {
    const fromDevice = invert(multiply(this.device.deviceFromView, viewFromImage));
    if (!image || !fromDevice) return [];
    const paintFromDevice = fromAffine(multiply(scaling(image.width, image.height), fromDevice));
    const source = boxAt(0, 0, image.width, image.height);
    const paint: Paint = { kind: 'image', image, source, edge: Edge.Clamp, isSmooth: true, paintFromDevice };
    return [{ ...area(this.onDevice(path), paint), fill: { paint, opacity } }];
  }

  /** Lines that are too fine to tell apart, or too many to draw, become the tone that they would give. */
  private pattern({ path, viewFromPath, families, pen, box }: MarkOf<'pattern'>, outer: Box): Item[] {
    const { budget, warnings } = this.context;
    const deviceFromPath = multiply(this.device.deviceFromView, viewFromPath);
    const visible = intersection(inflate(outer, 2), transformBox(this.device.deviceFromView, box));
    if (isEmpty(visible) || !invert(deviceFromPath)) return [];
    const [outline, width, color] = [
      new Path().append(path, deviceFromPath),
      this.widthOf(pen),
      this.inks.ofLine(pen, box),
    ];
    const boundary = contoursIn(
      polygonsOf(outline, { transform: IDENTITY, visible, tolerance: BOUNDARY_TOLERANCE }, undefined, budget),
    );
    const items: Item[] = [];
    let clear = 1;
    for (const lines of families.map((family) => new HatchLines(family, deviceFromPath))) {
      const strokes = lines.strokesIn(visible);
      if (strokes <= budget.limits.dashes / 2 - budget.spentOn('dashes')) {
        if (strokes > 1000) budget.reserve(strokes * BYTES_A_STROKE, 'a hatch');
        for (const own of lines.paths(boundary, visible, width, budget))
          items.push(stroked(own, color, { ...PLAIN_STROKE, width }));
        continue;
      }
      clear *= 1 - lines.coverage(width);
      if (strokes < Infinity)
        warnings.add(
          'unsupported_feature',
          'Hatches with too many lines are drawn as a tone. RASTERD_MAX_DASHES allows more.',
        );
    }
    // A black patch would hide what is drawn over it.
    const tone = Math.min(1 - clear, 0.6) * color[3];
    return tone ? [area(outline, { kind: 'color', color: [color[0], color[1], color[2], tone] }), ...items] : items;
  }
}
