// Turns a display list's items into marks. What a format cannot say is rasterised, and as little with it as can be.
import type { Context } from '../../base/context.js';
import { type Affine, IDENTITY, invert, maxStretch, multiply } from '../../geometry/2d/affine.js';
import {
  type Box,
  boxAt,
  inflate,
  intersection,
  isEmpty,
  roundOut,
  transformBox,
  union,
} from '../../geometry/2d/box.js';
import { trimmed, withCubics } from '../../geometry/2d/cubics.js';
import { Path } from '../../geometry/2d/path.js';
import {
  boundsOf,
  boundsOfAll,
  type Filter,
  filledShape,
  type Group,
  type Ink,
  type Item,
  type Lettering,
  plainGroup,
  type Shape,
  type Tile,
} from '../../render/2d/display-list.js';
import { isOnePixelWide } from '../../render/2d/exact/outline.js';
import { dropShadow, SOURCE } from '../../render/2d/filters/filter.js';
import { reachOf } from '../../render/2d/filters/reach.js';
import { Blend, Edge } from '../../render/kernels/constants.js';
import type { Abilities } from './abilities.js';
import {
  blends,
  hiddenTextOf,
  isPlainText,
  outlined,
  plotted,
  readsPixels,
  safeLink,
  shapeOf,
  ungrouped,
} from './items.js';
import { type Brush, type Gradient, type GroupMark, groupOf, type Mark, type PathMark, type Pattern } from './marks.js';
import { Greys, turnGrey, whitened } from './masks.js';
import type { Rasters } from './rasters.js';

/** In pixels. */
const ARC_TOLERANCE = 0.03;

function deviceFromPaintOf({ paint }: Ink): Affine | undefined {
  if (paint.kind === 'color') return undefined;
  const [a, c, e, b, d, f, g, h, w] = paint.paintFromDevice;
  if (g || h) return undefined;
  // Only x counts in a linear gradient, whatever its matrix makes of y.
  return invert(
    paint.kind === 'linear' ? [a / w, -c / w, c / w, a / w, e / w, 0] : [a / w, b / w, c / w, d / w, e / w, f / w],
  );
}

function pathMarkOf(shape: Shape, fill?: Brush, stroke?: Brush): PathMark {
  const { deviceFromPath, isEvenOdd, strokeStyle, antialias, role } = shape;
  const path = withCubics(shape.path, ARC_TOLERANCE / maxStretch(deviceFromPath));
  const { trimStart, trimEnd, dashOffset } = strokeStyle;
  const mark: PathMark = { kind: 'path', path, deviceFromPath, fill, isEvenOdd, stroke, strokeStyle, antialias, role };
  if (!stroke || !(trimStart || trimEnd)) return mark;
  return {
    ...mark,
    path: trimmed(path, trimStart, trimEnd),
    strokeStyle: { ...strokeStyle, dashOffset: dashOffset + trimStart },
  };
}

function clipPathOf([shape, ...others]: Item[]): PathMark | undefined {
  if (others.length || shape?.kind !== 'shape' || shape.stroke || shape.fill?.paint.kind !== 'color') return undefined;
  return shape.fill.opacity * shape.fill.paint.color[3] === 1 ? pathMarkOf(shape) : undefined;
}

export class Lowering {
  private readonly cells = new Map<Tile, Pattern['cell']>();
  private readonly greys = new Greys();

  constructor(
    private readonly rasters: Rasters,
    private readonly abilities: Abilities,
    private readonly context: Context,
  ) {}

  /** `box` is what can be seen of them. */
  async marksOf(items: readonly Item[], box: Box): Promise<Mark[]> {
    if (items.some(this.readsPixels)) return this.patched(ungrouped(items), box);
    const marks: Mark[] = [];
    for (const item of items) for (const mark of await this.lower(item, box)) marks.push(mark);
    return marks;
  }

  private readonly readsPixels = (item: Item): boolean => readsPixels(item, this.abilities.hasPlusLighter);

  /** What reads pixels becomes a patch of them. What lies under it stays as it is, if the patch hides that. */
  private async patched(items: Item[], box: Box): Promise<Mark[]> {
    const lower = items.slice(0, items.findLastIndex(this.readsPixels) + 1);
    const [readers, others] = [lower.filter(this.readsPixels), lower.filter((item) => !this.readsPixels(item))];
    let isOpaque = true;
    const patch = await this.rasters.of(lower, intersection(box, boundsOfAll(readers)), (buffer) => {
      isOpaque = buffer.words().every((pixel) => pixel >>> 24 === 255);
    });
    const marks = isOpaque
      ? [...(await this.marksOf(others, box)), ...patch, ...readers.flatMap(hiddenTextOf)]
      : await this.rasterised(plainGroup(lower), box);
    return marks.concat(await this.marksOf(items.slice(lower.length), box));
  }

  private async rasterised(item: Item, box: Box): Promise<Mark[]> {
    return [...(await this.rasters.of([item], intersection(box, boundsOf(item)))), ...hiddenTextOf(item)];
  }

  private async lower(item: Item, box: Box): Promise<Mark[]> {
    const shown = intersection(box, boundsOf(item));
    // A run of emoji has no outline, and so no bounds.
    if (item.kind === 'seedFill' || isEmpty(shown)) return hiddenTextOf(item).filter(({ run }) => !run.glyphs.length);
    if (item.kind === 'group') return this.group(item, box, shown);
    const marks = item.kind === 'shape' ? await this.shape(item, shown) : await this.lettering(item, shown);
    return item.blend === Blend.Normal ? marks : marks.map((mark) => groupOf([mark], shown, { blend: item.blend }));
  }

  private async lettering(item: Lettering, box: Box): Promise<Mark[]> {
    const { run, deviceFromEm } = item;
    const fill = run.glyphs.every(({ outline }) => outline.glyph) ? await this.brushOf(item.fill, box) : undefined;
    if (!invert(deviceFromEm)) return [];
    return [...(fill ? [] : await this.shape(shapeOf(item), box)), { kind: 'text', run, deviceFromEm, fill }];
  }

  private async shape(shape: Shape, box: Box): Promise<Mark[]> {
    const { fill, stroke, text, blend, strokeStyle } = shape;
    if (!invert(shape.deviceFromPath)) return [];
    if (text && fill && isPlainText(shape)) return this.lettering({ kind: 'lettering', ...text, fill, blend }, box);
    const isPlotted = !shape.antialias && isOnePixelWide(shape);
    // PDF has no clipped miters, and few readers of SVG do.
    const isOutlined = strokeStyle.clipsMiter && strokeStyle.join === 'miter';
    const inside = fill && (await this.brushOf(fill, box));
    const pen =
      stroke && !isPlotted && !isOutlined && strokeStyle.width > 0 ? await this.brushOf(stroke, box) : undefined;
    const isOneMark = inside && pen && blend === Blend.Normal && !strokeStyle.trimStart && !strokeStyle.trimEnd;
    const marks: Mark[] = [];
    if (inside) marks.push(pathMarkOf(shape, inside, isOneMark ? pen : undefined));
    else if (fill) marks.push(await this.pictureIn(shape, fill, box));
    if (stroke && isPlotted) marks.push(...(await this.shape(plotted(shape, stroke, box), box)));
    else if (stroke && isOutlined)
      marks.push(...(await this.shape(outlined(shape, stroke, box, ARC_TOLERANCE, this.context.budget), box)));
    else if (pen && !isOneMark) marks.push(pathMarkOf(shape, undefined, pen));
    else if (stroke && !pen)
      marks.push(...(await this.rasters.of([{ ...shape, fill: undefined, blend: Blend.Normal }], box)));
    return [...marks, ...hiddenTextOf(shape)];
  }

  /** An image, or a picture of some other paint, cut to the shape. */
  private async pictureIn(shape: Shape, fill: Ink, box: Box): Promise<Mark> {
    const { paint, opacity } = fill;
    const clip = pathMarkOf(shape);
    const deviceFromPaint = deviceFromPaintOf(fill);
    if (paint.kind === 'image' && deviceFromPaint) {
      const { left, top, right, bottom } = transformBox(
        multiply(invert(deviceFromPaint) ?? IDENTITY, shape.deviceFromPath),
        clip.path.hull(),
      );
      const { source } = paint;
      if (Math.max(-left, -top, right - source.right + source.left, bottom - source.bottom + source.top) < 0.51)
        return groupOf([await this.rasters.imageOf(paint, deviceFromPaint, box, this.abilities.hasAnyJpeg)], box, {
          clip,
          opacity,
        });
    }
    const whole = roundOut(box);
    const sheet = new Path().rect(whole.left, whole.top, whole.right - whole.left, whole.bottom - whole.top);
    return groupOf(await this.rasters.of([filledShape(sheet, IDENTITY, paint)], whole), box, { clip, opacity });
  }

  private async brushOf(ink: Ink, box: Box): Promise<Brush | undefined> {
    const { paint, opacity } = ink;
    if (paint.kind === 'color') {
      const [r, g, b, alpha] = paint.color;
      return { paint: { kind: 'color', color: [r, g, b, 1] }, opacity: opacity * alpha };
    }
    const deviceFromPaint = deviceFromPaintOf(ink);
    if (!deviceFromPaint) return undefined;
    if (paint.kind === 'linear' || paint.kind === 'radial') {
      const gradient: Gradient = { focus: [0, 0], focalRadius: 0, ...paint, deviceFromPaint };
      return this.abilities.hasGradient(gradient, box) ? { paint: gradient, opacity } : undefined;
    }
    if (paint.kind === 'tile') {
      const { width, height, items } = paint.tile;
      const cell = this.cells.get(paint.tile) ?? {
        width,
        height,
        marks: await this.marksOf(items, boxAt(0, 0, width, height)),
      };
      this.cells.set(paint.tile, cell);
      return { paint: { kind: 'pattern', cell, deviceFromPaint }, opacity };
    }
    if (paint.kind !== 'image' || paint.edge !== Edge.Repeat) return undefined;
    const image = await this.rasters.imageOf(paint, IDENTITY, box, this.abilities.hasAnyJpeg);
    const { left, top, right, bottom } = paint.source;
    return {
      paint: { kind: 'pattern', cell: { width: right - left, height: bottom - top, marks: [image] }, deviceFromPaint },
      opacity,
    };
  }

  private async group(group: Group, box: Box, shown: Box): Promise<Mark[]> {
    const { items, filter, clip, mask, shadow, opacity, blend, isIsolated, structure } = group;
    const link = safeLink(group.link, Boolean(this.abilities.hasInnerLinks), this.context.warnings);
    const content: Group = {
      ...group,
      opacity: 1,
      blend: Blend.Normal,
      isIsolated: false,
      link: undefined,
      structure: undefined,
      bounds: undefined,
    };
    const wrapped = (marks: Mark[], effects: Partial<GroupMark>): Mark[] =>
      marks.length ? [groupOf(marks, shown, effects)] : [];
    if (link || structure || opacity < 1 || blend !== Blend.Normal || isIsolated)
      return wrapped(await this.marksOf([content], box), { opacity, blend, isIsolated, link, structure });
    if (shadow) {
      const caster = { ...content, shadow: undefined };
      const { dx, dy, sigma, color } = shadow;
      const primitives = dropShadow(
        SOURCE,
        0,
        { dx: Math.round(dx), dy: Math.round(dy), x: sigma, y: sigma, color },
        false,
      );
      const asFilter = { primitives, deviceFromUser: IDENTITY };
      if (shadow.isAlone) {
        const alone = { ...asFilter, primitives: primitives.slice(0, 2) };
        const hasText = hiddenTextOf(caster).length > 0;
        return this.abilities.hasFilter(alone) && !hasText
          ? this.filtered([caster], alone, box)
          : this.rasters.shadowOf(caster, shadow, box, this.abilities.hasTintedImages);
      }
      if (this.abilities.hasFilter(asFilter) && !blends(caster)) return this.filtered([caster], asFilter, box);
      return [
        ...(await this.rasters.shadowOf(caster, shadow, box, this.abilities.hasTintedImages)),
        ...(await this.marksOf([caster], box)),
      ];
    }
    if (mask) {
      const marks = await this.marksOf([{ ...content, mask: undefined }], shown);
      return wrapped(marks, { mask: await this.maskOf(mask.items, mask.isLuminance, shown) });
    }
    if (!clip) return filter ? this.filtered(items, filter, box) : this.marksOf(items, box);
    // In SVG a clip would hide the backdrop from whatever blends within it, so the blending goes outside.
    if (!filter && items.some(blends))
      return this.marksOf(
        items.map((item) => clippedWithin(item, clip)),
        box,
      );
    const [marks, path] = [await this.marksOf([{ ...content, clip: undefined }], shown), clipPathOf(clip)];
    return wrapped(marks, path ? { clip: path } : { mask: await this.maskOf(clip, false, shown) });
  }

  private async filtered(items: Item[], filter: Filter, box: Box): Promise<Mark[]> {
    const group = { ...plainGroup(items), filter };
    const [userFromDevice, reach] = [invert(filter.deviceFromUser), reachOf(filter)];
    if (!userFromDevice || reach === Infinity || !this.abilities.hasFilter(filter)) return this.rasterised(group, box);
    const needed = intersection(inflate(box, reach), union(boundsOf(group), boundsOfAll(items)));
    const region = filter.region ?? transformBox(userFromDevice, needed);
    return [groupOf(await this.marksOf(items, needed), needed, { filter: { ...filter, region } })];
  }

  private async maskOf(items: Item[], isLuminance: boolean, box: Box): Promise<GroupMark['mask']> {
    if (isLuminance && !this.abilities.hasColoredMasks) {
      const grey = await this.greys.of(items);
      return { marks: await (grey ? this.marksOf(grey, box) : this.rasters.of(items, box, turnGrey)), isLuminance };
    }
    const bright = isLuminance ? items : whitened(items);
    return { marks: await this.marksOf(bright ?? items, box), isLuminance: Boolean(bright) };
  }
}

/** Moves a clip inside whatever blends. */
function clippedWithin(item: Item, clip: Item[]): Item {
  if (item.kind !== 'group' || item.blend !== Blend.Normal || !blends(item))
    return {
      ...plainGroup([
        plainGroup([{ ...plainGroup([{ ...item, blend: Blend.Normal }]), isIsolated: blends(item) }], clip),
      ]),
      blend: item.blend,
    };
  return { ...item, items: item.items.map((inner) => clippedWithin(inner, clip)), bounds: undefined };
}
