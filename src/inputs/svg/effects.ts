// What acts on an element as a whole: its filter, clip, mask, opacity and blend mode.
import { absorbOpacity, type Item, plainGroup } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import { clipOf, maskOf, type Target } from './clips.js';
import { filtersOf } from './filters/filters.js';
import type { Walk } from './state.js';
import type { Style } from './style/properties.js';

export const hasEffects = (style: Style): boolean =>
  style.opacity < 1 ||
  style.clipPath !== 'none' ||
  style.mask !== '' ||
  style.filter !== 'none' ||
  style.mixBlendMode !== Blend.Normal ||
  style.isolation;

/** Whether any of them mixes with what lies behind them all. */
export const hasBlending = (items: Item[]): boolean =>
  items.some(
    (item) =>
      item.kind === 'group' &&
      (item.blend !== Blend.Normal || (!item.isIsolated && !item.filter && hasBlending(item.items))),
  );

export function withEffects(content: Item[], target: Target, walk: Walk): Item[] {
  const { style, purpose } = target.state;
  const filters = purpose === 'paint' ? filtersOf(target, walk) : [];
  const items = filters.reduce((inner, filter): Item[] => [{ ...plainGroup(inner), filter }], content);
  if (purpose === 'measure' || !items.length) return items;
  const clip = clipOf(style.clipPath, target, walk);
  if (purpose === 'clip') return clip ? [plainGroup(items, clip)] : items;
  const mask = maskOf(style.mask, target, walk);
  const opacity = style.opacity < 1 && absorbOpacity(items, style.opacity) ? 1 : style.opacity;
  const [blend, isIsolated] = [style.mixBlendMode, hasBlending(items)];
  if (!clip && !mask && opacity === 1 && blend === Blend.Normal && !isIsolated) return items;
  return [{ kind: 'group', items, opacity, blend, clip, mask, isIsolated }];
}
