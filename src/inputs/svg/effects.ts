// What acts on an element as a whole: its filter, clip, mask, opacity and blend mode.

import type { Style } from '../../css/cascade/style.js';
import { absorbOpacity, type Item, plainGroup } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import { clipOf, maskOf, maskUrlOf, type Target } from './clips.js';
import { filtersOf } from './filters/filters.js';
import { warnOfFeature } from './left-out.js';
import type { Walk } from './state.js';

export const hasEffects = (style: Style): boolean =>
  !style.isPlain &&
  (style.opacity < 1 ||
    style.clipPath !== 'none' ||
    style.maskImage[0] !== 'none' ||
    style.filter.length + style.backdropFilter.length > 0 ||
    style.mixBlendMode !== Blend.Normal ||
    style.isolation);

/** Whether any of them mixes with what lies behind them all. */
export const hasBlending = (items: Item[]): boolean =>
  items.some(
    (item) =>
      item.kind === 'group' &&
      (item.blend !== Blend.Normal || (!item.isIsolated && !item.filter && hasBlending(item.items))),
  );

export function withEffects(content: Item[], target: Target, walk: Walk): Item[] {
  const { style, purpose } = target.state;
  if (style.backdropFilter.length) warnOfFeature(walk.context, 'a backdrop-filter');
  if (style.maskImage[0] !== 'none' && !maskUrlOf(style)) warnOfFeature(walk.context, 'a gradient as a mask');
  const filters = purpose === 'paint' ? filtersOf(target, walk) : [];
  const items = filters.reduce((inner, filter): Item[] => [{ ...plainGroup(inner), filter }], content);
  if (purpose === 'measure' || !items.length) return items;
  const clip = clipOf(style.clipPath, target, walk);
  if (purpose === 'clip') return clip ? [plainGroup(items, clip)] : items;
  const mask = maskOf(maskUrlOf(style), target, walk);
  const opacity = style.opacity < 1 && absorbOpacity(items, style.opacity) ? 1 : style.opacity;
  const [blend, isIsolated] = [style.mixBlendMode, hasBlending(items)];
  if (!clip && !mask && opacity === 1 && blend === Blend.Normal && !isIsolated) return items;
  return [{ kind: 'group', items, opacity, blend, clip, mask, isIsolated }];
}
