// Paints a tree of fragments in CSS's order: backgrounds, floats, lines, and then what is positioned, by its z-index.
import type { Context } from '../../base/context.js';
import { type Affine, invert, multiply, translation } from '../../geometry/2d/affine.js';
import { boxAt, type Box as Rectangle } from '../../geometry/2d/box.js';
import { type Group, type Item, plainGroup } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import type { Box } from '../boxes/box.js';
import type { Figures } from '../boxes/figures.js';
import { warnOfUndrawn } from '../cascade/left-out.js';
import type { Style } from '../cascade/style.js';
import type { Fragment } from '../layout/fragment.js';
import { isPrincipal, isStackingContext, isTransformed, transformOf } from '../layout/positioning.js';
import { primitivesOf } from '../values/effects.js';
import { fillBackdrops } from './backdrops.js';
import { backgroundItems, maskOf } from './backgrounds.js';
import { ruleItems } from './borders.js';
import { BoxPainter } from './box.js';
import { pathOf, Space, square } from './space.js';
import { TextPainter } from './text.js';

export interface PaintSettings {
  context: Context;
  figures: Figures;
  viewport: Rectangle;
  /** What a document wants to know of the text or the image of a box: its link, and its place in the structure. */
  meaningOf?(box: Box): Pick<Group, 'link' | 'structure'> | undefined;
  /** Applies the clip, mask and filters that are elements of an inline SVG. */
  svgEffects?(items: Item[], style: Style, box: Rectangle, deviceFromPage: Affine): Item[];
}

type Phases = [blocks: Item[], floats: Item[], lines: Item[], outlines: Item[]];

interface Layer {
  z: number;
  order: number;
  items: Item[];
}

const [BLOCKS, FLOATS, LINES, OUTLINES] = [0, 1, 2, 3];
const LARGEST_ENTRY = 1e12;

function append(list: Item[], items: Item[]): void {
  for (const item of items) list.push(item);
}

const blends = (item: Item): boolean =>
  item.kind === 'group' && (item.blend !== Blend.Normal || (!item.isIsolated && item.items.some(blends)));

const refersToSvg = ({ clipPath, filter, maskImage }: Style): boolean =>
  (clipPath !== 'none' && 'url' in clipPath) ||
  filter.some(({ kind }) => kind === 'url') ||
  maskImage.some((image) => image !== 'none' && image.kind === 'url' && image.url[0] === '#');

export class FragmentPainter {
  private readonly backdrops = new Set<Group>();

  constructor(private readonly settings: PaintSettings) {}

  /** `under` is what has been painted before it. */
  paint(root: Fragment, space: Space, under: Item[] = []): Item[] {
    const items = this.stack(root, root.x, root.y, space, undefined);
    if (this.backdrops.size) fillBackdrops(items, this.backdrops, under, this.settings.context.warnings);
    return items;
  }

  /** A box with all that is in it. Without `outer` it is a stacking context; otherwise what is positioned in it goes there. */
  private stack(fragment: Fragment, x: number, y: number, space: Space, outer: Layer[] | undefined): Item[] {
    const [phases, layers]: [Phases, Layer[]] = [[[], [], [], []], outer ?? []];
    const own: Item[] = [];
    this.addBox(fragment, x, y, space, own, phases, layers);
    const sorted = outer ? [] : layers.sort((a, b) => a.z - b.z || a.order - b.order);
    for (const { z, items } of sorted) if (z < 0) append(own, items);
    for (const phase of [BLOCKS, FLOATS, LINES]) append(own, phases[phase]);
    if (fragment.box.kind !== 'block') append(own, phases[OUTLINES].splice(0));
    for (const { z, items } of sorted) if (z >= 0) append(own, items);
    append(own, phases[OUTLINES]);
    return own;
  }

  private addBox(
    fragment: Fragment,
    x: number,
    y: number,
    space: Space,
    own: Item[],
    phases: Phases,
    layers: Layer[],
  ): void {
    const { style, role, box, rules } = fragment;
    const isShown = style.visibility === 'visible';
    const isPlain =
      role === 'line' || (style.isPlain && !fragment.backings?.length && !box.figure && role !== 'window');
    const painter = isPlain ? undefined : new BoxPainter(fragment, x, y, space, this.settings.viewport);
    if (painter && isShown) {
      append(own, painter.decorations(this.settings.figures));
      if (box.figure && role === 'box') append(phases[LINES], this.withMeaning(painter.image(), box));
    }
    if (role === 'line' && style !== box.style) append(own, this.firstLineBackground(fragment, x, y, space));
    const clip = role === 'window' ? painter?.border : painter?.overflowClip();
    const [inner, firstLayer]: [Phases, number] = [clip ? [[], [], [], []] : phases, layers.length];
    if (role === 'column') for (const rule of rules ?? []) append(inner[BLOCKS], ruleItems(rule, x, y, space));
    for (const child of fragment.children) this.addChild(child, x + child.x, y + child.y, space, inner, layers);
    if (role === 'grid' && isShown) this.addCollapsedBorders(fragment, x, y, space, inner[BLOCKS]);
    if (clip) {
      const path = pathOf(clip);
      for (const [phase, items] of inner.entries()) append(phases[phase], space.clipped(items, path));
      for (const layer of layers.slice(firstLayer)) layer.items = space.clipped(layer.items, path);
    }
    if (painter && isShown && (role === 'box' || role === 'grid')) append(phases[OUTLINES], painter.outline());
  }

  private addChild(fragment: Fragment, x: number, y: number, space: Space, phases: Phases, layers: Layer[]): void {
    const { style, box, role } = fragment;
    if (role === 'text') {
      if (style.visibility === 'visible')
        append(
          phases[LINES],
          this.withMeaning(new TextPainter(fragment, x, y, space).items(this.settings.context), box),
        );
    } else if (!isPrincipal(fragment))
      this.addBox(fragment, x, y, space, phases[role === 'line' ? LINES : BLOCKS], phases, layers);
    else if (isStackingContext(fragment)) {
      const z = style.zIndex !== 'auto' && (style.position !== 'static' || box.isItem) ? style.zIndex : 0;
      layers.push({ z, order: box.order, items: this.stackingContext(fragment, x, y, space) });
    } else if (style.position !== 'static') {
      const layer: Layer = { z: 0, order: box.order, items: [] };
      layers.push(layer);
      layer.items = this.stack(fragment, x, y, space, layers);
    } else if (box.kind !== 'inline' && (box.isInlineLevel || box.isItem || box.float))
      append(phases[box.float && !box.isItem ? FLOATS : LINES], this.stack(fragment, x, y, space, layers));
    else this.addBox(fragment, x, y, space, phases[box.kind === 'inline' ? LINES : BLOCKS], phases, layers);
  }

  private addCollapsedBorders(grid: Fragment, x: number, y: number, space: Space, items: Item[]): void {
    // A head that is repeated lies over the border that its new neighbour had with another row.
    for (const section of grid.cut?.before ? [...grid.children.slice(1), ...grid.children.slice(0, 1)] : grid.children)
      for (const row of section.children)
        for (const rule of row.rules ?? [])
          append(items, ruleItems(rule, x + section.x + row.x, y + section.y + row.y, space));
  }

  private firstLineBackground({ style, width, children }: Fragment, x: number, y: number, space: Space): Item[] {
    const text = children.find(({ role }) => role === 'text') ?? children[0];
    const area = square(space.snapped(boxAt(x, y + (text?.y ?? 0), width, text?.height ?? 0)));
    return backgroundItems(
      style,
      { clip: () => area, origin: () => area, viewport: area, text: () => [] },
      this.settings.figures,
      space,
    );
  }

  private withMeaning(items: Item[], box: Box): Item[] {
    const meaning = items.length ? this.settings.meaningOf?.(box) : undefined;
    return meaning ? [{ ...plainGroup(items), ...meaning }] : items;
  }

  private stackingContext(fragment: Fragment, x: number, y: number, outer: Space): Item[] {
    const { style } = fragment;
    const { figures, viewport, svgEffects, context } = this.settings;
    const own = isTransformed(fragment)
      ? transformOf(fragment, outer.snapped(boxAt(x, y, fragment.width, fragment.height)))
      : undefined;
    const space = own ? new Space(multiply(outer.deviceFromPage, own), outer.density) : outer;
    const { deviceFromPage } = space;
    const showsBack = !style.backfaceVisibility && own && own[0] * own[3] < own[1] * own[2];
    if (
      showsBack ||
      !style.opacity ||
      !invert(deviceFromPage) ||
      !deviceFromPage.every((entry) => Math.abs(entry) < LARGEST_ENTRY)
    )
      return [];
    const painter = new BoxPainter(fragment, x, y, space, viewport);
    let items = this.stack(fragment, x, y, space, undefined);
    const filterOf = (functions: Style['filter']): Group['filter'] => {
      const primitives = primitivesOf(functions, style.color);
      return primitives.length
        ? { primitives, deviceFromUser: multiply(deviceFromPage, translation(x, y)) }
        : undefined;
    };
    const behind = style.visibility === 'visible' ? filterOf(style.backdropFilter) : undefined;
    if (behind) {
      const backdrop = { ...plainGroup([], [space.shape(pathOf(painter.border))]), filter: behind };
      this.backdrops.add(backdrop);
      items.unshift(backdrop);
    }
    const { clipPath, clip, opacity, mixBlendMode: blend } = style;
    const isInSvg = refersToSvg(style);
    if (isInSvg && svgEffects) items = svgEffects(items, style, painter.border, deviceFromPage);
    else if (isInSvg) warnOfUndrawn('A clip, mask or filter that names an element', context.warnings);
    if (clip !== 'auto' && fragment.box.isAbsolute) {
      const [top, right, bottom, left] = clip.map((side, i) =>
        side === 'auto' ? [0, fragment.width, fragment.height, 0][i] : side,
      );
      items = space.clipped(
        items,
        pathOf(space.snapped({ left: x + left, top: y + top, right: x + right, bottom: y + bottom })),
      );
    }
    const area = clipPath !== 'none' && 'box' in clipPath ? painter.clip(clipPath.box) : undefined;
    const shape = clipPath !== 'none' && 'box' in clipPath ? clipPath.shape : undefined;
    const group: Group = {
      ...plainGroup(items, area && [space.shape(shape?.pathIn(area) ?? pathOf(area), undefined, shape?.isEvenOdd)]),
      opacity,
      blend,
      filter: isInSvg && svgEffects ? undefined : filterOf(style.filter),
      mask:
        isInSvg && style.maskImage.every((image) => image === 'none' || (image.kind === 'url' && image.url[0] === '#'))
          ? undefined
          : maskOf(style, painter, figures, space),
      isIsolated: items.some(blends),
    };
    return group.clip || group.filter || group.mask || group.isIsolated || opacity < 1 || blend !== Blend.Normal
      ? [group]
      : items;
  }
}
