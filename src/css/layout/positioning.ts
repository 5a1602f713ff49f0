// Positioning, once the flow is laid out: moves what is relative, and lays out what is absolute in its containing block.

import type { Affine } from '../../geometry/2d/affine.js';
import { boxAt, type Box as Rectangle, shift, union } from '../../geometry/2d/box.js';
import { Blend } from '../../render/kernels/constants.js';
import { type Box, hasContainment } from '../boxes/box.js';
import type { Style } from '../cascade/style.js';
import type { Length } from '../values/lengths.js';
import { CENTER } from '../values/positions.js';
import { matrixOf } from '../values/transforms.js';
import { shareOf } from './alignment.js';
import { usedLength } from './edges.js';
import type { Fragment } from './fragment.js';
import type { Layout } from './layout.js';
import { heightLimits, ratioOf, usedWidth, within } from './sizes.js';

export const isPrincipal = ({ role }: Fragment): boolean => role === 'box' || role === 'wrapper';

export const isTransformed = ({ box, style }: Fragment): boolean =>
  box.kind !== 'inline' &&
  style.transform.length + style.translate.length + style.rotate.length + style.scale.length > 0;

/** `place` is its border box. */
export function transformOf({ style }: Fragment, place: Rectangle): Affine {
  const steps = [...style.translate, ...style.rotate, ...style.scale, ...style.transform];
  return matrixOf(steps, style.transformOrigin === 'usual' ? CENTER : style.transformOrigin, place);
}

/** Whether it is the containing block even of what is fixed. */
const holdsFixed = (fragment: Fragment): boolean =>
  isTransformed(fragment) ||
  fragment.style.filter.length + fragment.style.backdropFilter.length > 0 ||
  hasContainment(fragment.style);

export function isStackingContext(fragment: Fragment): boolean {
  const { style, box } = fragment;
  if (style.isPlain) return false;
  if (style.zIndex !== 'auto' && (style.position !== 'static' || box.isItem)) return true;
  const hasEffect =
    style.opacity < 1 ||
    style.isolation ||
    style.mixBlendMode !== Blend.Normal ||
    style.clipPath !== 'none' ||
    style.maskImage.some((image) => image !== 'none');
  return (
    hasEffect ||
    (box.isAbsolute && style.clip !== 'auto') ||
    style.position === 'fixed' ||
    style.position === 'sticky' ||
    holdsFixed(fragment)
  );
}

/** A fragment of the new tree, with its corner from the root's. */
interface Site {
  fragment: Fragment;
  x: number;
  y: number;
  parent: Site | undefined;
}

const insetOf = (value: Length | 'auto', whole: number | undefined): number | undefined =>
  value === 'auto' || (typeof value === 'object' && whole === undefined) ? undefined : usedLength(value, whole ?? 0);

function relativeOffset(
  style: Style,
  { width, height, edges, hasDefiniteHeight, style: outer }: Fragment,
): [number, number] {
  const [across, down] = [width - edges.across, hasDefiniteHeight ? height - edges.down : undefined];
  const [left, right, top, bottom] = [
    insetOf(style.left, across),
    insetOf(style.right, across),
    insetOf(style.top, down),
    insetOf(style.bottom, down),
  ];
  return [
    right !== undefined && (left === undefined || outer.direction === 'rtl') ? -right : (left ?? 0),
    top ?? -(bottom ?? 0),
  ];
}

/** One axis of the room of an absolute box, after its insets. */
interface Room {
  start: number;
  end: number;
  /** It has both insets, so it may stretch and its automatic margins count. */
  isPinned: boolean;
  /** Where in the room it lies otherwise. */
  share: number;
}

function roomOf(
  from: number,
  to: number,
  insets: (Length | 'auto')[],
  staticStart: number,
  staticSize: number,
  share: number,
): Room {
  const [before, after] = insets.map((inset) => insetOf(inset, to - from));
  if (before !== undefined || after !== undefined)
    return {
      start: from + (before ?? 0),
      end: to - (after ?? 0),
      isPinned: before !== undefined && after !== undefined,
      share: Number(before === undefined),
    };
  const at = staticStart + staticSize * share;
  const half = Math.min(at - from, to - at);
  return {
    start: share === 1 ? from : share ? at - half : at,
    end: share === 1 ? at : share ? at + half : to,
    isPinned: false,
    share,
  };
}

/** Where its margin box starts. `overflows` is the share that it takes if it is too large for automatic margins. */
function startIn(
  { start, end, isPinned, share }: Room,
  size: number,
  margins: unknown[],
  pinnedShare: number,
  overflows: number,
): number {
  const free = end - start - size;
  const [isFirst, isSecond] = margins.map((margin) => margin === 'auto');
  const own = !isPinned
    ? share
    : isFirst && isSecond
      ? free < 0
        ? overflows
        : 0.5
      : isFirst
        ? 1
        : isSecond
          ? 0
          : pinnedShare;
  return start + free * own;
}

class Positioner {
  private readonly waiting: { placeholder: Fragment; site: Site }[] = [];
  private readonly inlineParts = new Map<object, Site[]>();

  constructor(
    private readonly layout: Layout,
    private readonly viewport: Rectangle,
    private readonly fixed: Fragment[] | undefined,
  ) {}

  run(root: Fragment): Fragment {
    const { fragment } = this.copied(root, undefined);
    for (const { placeholder, site } of this.waiting) this.place(placeholder, site);
    return fragment;
  }

  private copied(given: Fragment, parent: Site | undefined): Site {
    const fragment = given.copy();
    const { style, box } = fragment;
    const isRelative = parent && isPrincipal(fragment) && style.position === 'relative';
    const block = (isRelative || box.float) && parent ? blockOf(parent).fragment : fragment;
    // A float is a child of its block, but moves with the inline boxes around it.
    for (
      let outer: Box | undefined = box;
      outer && isPrincipal(fragment) && (outer === box || (box.float && outer.kind === 'inline'));
      outer = outer.parent
    ) {
      const [dx, dy] = outer.style.position === 'relative' && parent ? relativeOffset(outer.style, block) : [0, 0];
      fragment.at(fragment.x + dx, fragment.y + dy);
    }
    const site = { fragment, x: (parent?.x ?? 0) + fragment.x, y: (parent?.y ?? 0) + fragment.y, parent };
    if (box.kind === 'inline' && isRelative)
      this.inlineParts.set(keyOf(box), [...(this.inlineParts.get(keyOf(box)) ?? []).slice(0, 1), site]);
    const waited = this.waiting.length;
    fragment.children = [];
    for (const child of given.children) {
      if (child.role === 'placeholder') this.waiting.push({ placeholder: child, site });
      else fragment.children.push(child.role === 'text' ? child : this.copied(child, site).fragment);
    }
    // What has not changed is not held twice.
    const isSame = this.waiting.length === waited && fragment.x === given.x && fragment.y === given.y;
    if (isSame && fragment.children.every((child, i) => child === given.children[i])) site.fragment = given;
    return site;
  }

  private paddingBoxOf({ fragment, x, y }: Site): Rectangle {
    const parts = fragment.box.kind === 'inline' ? this.inlineParts.get(keyOf(fragment.box)) : undefined;
    const boxOf = ({ fragment: { width, height, edges }, x: left, y: top }: Omit<Site, 'parent'>): Rectangle => {
      const { border } = edges;
      return boxAt(left + border[3], top + border[0], width - border[1] - border[3], height - border[0] - border[2]);
    };
    if (!parts) return boxOf({ fragment, x, y });
    const [first, last] = [boxOf(parts[0]), boxOf(parts[parts.length - 1])];
    const [left, right] =
      fragment.style.direction === 'rtl'
        ? [Math.min(last.left, first.right), first.right]
        : [first.left, Math.max(first.left, last.right)];
    return { ...union(first, last), left, right };
  }

  private place(placeholder: Fragment, site: Site): void {
    const { layout } = this;
    const { box, style, anchor = { x: 0, y: 0 } } = placeholder;
    const isFixed = style.position === 'fixed';
    const holder = nearest(
      site,
      (own) =>
        isPrincipal(own) && !own.style.isPlain && (holdsFixed(own) || (!isFixed && own.style.position !== 'static')),
    );
    const [staticX, staticY] = [site.x + placeholder.x, site.y + placeholder.y];
    const block =
      anchor.area && holder === site
        ? shift(anchor.area, staticX, staticY)
        : holder
          ? this.paddingBoxOf(holder)
          : this.viewport;
    const rest =
      anchor.area && holder === site ? block : boxAt(staticX, staticY, placeholder.width, placeholder.height);
    const container = { width: block.right - block.left, height: block.bottom - block.top };
    const across = roomOf(
      block.left,
      block.right,
      [style.left, style.right],
      rest.left,
      rest.right - rest.left,
      anchor.x,
    );
    const down = roomOf(block.top, block.bottom, [style.top, style.bottom], rest.top, rest.bottom - rest.top, anchor.y);
    const edges = layout.edgesOf(box, container.width);
    const stretches = ({ isPinned }: Room, alignment: string): boolean =>
      isPinned && box.kind !== 'replaced' && box.kind !== 'table' && /^(auto|normal|stretch)$/.test(alignment);
    const fills = stretches(across, style.justifySelf);
    const followsWidth = ratioOf(box) > 0 && (fills || style.width !== 'auto');
    const height =
      stretches(down, style.alignSelf) && style.height === 'auto' && !followsWidth
        ? within(down.end - down.start - edges.marginsDown, heightLimits(style, edges, container.height))
        : undefined;
    const width = usedWidth(layout, box, edges, container, { available: across.end - across.start, fills, height });
    const fragment = layout.fragmentOf(box, { container, width, height });
    const isRightToLeft = (holder ?? nearest(site, ({ box: own }) => !own.parent))?.fragment.style.direction === 'rtl';
    const justified = shareOf(style.justifySelf, 0);
    const x = startIn(
      across,
      width + edges.marginsAcross,
      [style.marginLeft, style.marginRight],
      isRightToLeft ? 1 - justified : justified,
      Number(isRightToLeft),
    );
    const y = startIn(
      down,
      fragment.height + edges.marginsDown,
      [style.marginTop, style.marginBottom],
      shareOf(style.alignSelf, 0),
      0.5,
    );
    // It is painted with its containing block, and so escapes the clips between, unless an effect between takes it in.
    const home =
      nearest(
        site,
        (own) => own === holder?.fragment || !own.box.parent || (isPrincipal(own) && isStackingContext(own)),
      ) ?? site;
    const repeats = isFixed && !holder && this.fixed;
    const parent = repeats ? { ...home, x: 0, y: 0 } : home;
    const placed = this.copied(
      fragment.at(x + edges.margin[3] - parent.x, y + edges.margin[0] - parent.y),
      parent,
    ).fragment;
    (repeats || home.fragment.children).push(placed);
  }
}

const keyOf = (box: Box): object => (box.pseudo ? box : (box.element ?? box));

function nearest(from: Site | undefined, test: (fragment: Fragment) => boolean): Site | undefined {
  return !from || test(from.fragment) ? from : nearest(from.parent, test);
}

const blockOf = (site: Site): Site =>
  nearest(site, ({ role, box }) => role !== 'line' && box.kind !== 'inline') ?? site;

/** A new tree with no placeholders. If `fixed` is given, what is fixed to the viewport goes there instead. */
export const positioned = (layout: Layout, root: Fragment, viewport: Rectangle, fixed?: Fragment[]): Fragment =>
  new Positioner(layout, viewport, fixed).run(root);
