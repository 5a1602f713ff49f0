// Items that were made for one place, in another.
import { cached } from '../../base/cached.js';
import { type Affine, apply, invert, maxStretch, multiply } from '../../geometry/2d/affine.js';
import { compose, fromAffine } from '../../geometry/2d/homography.js';
import type { Filter, Ink, Item } from './display-list.js';

/** A seed fill cannot be moved, and is left out. */
export function movedItems(items: readonly Item[], m: Affine): Item[] {
  const inverse = invert(m);
  if (!inverse) return [];
  const back = fromAffine(inverse);
  // Lists that are shared stay so.
  const known = new Map<readonly Item[], Item[]>();
  const inkOf = (ink: Ink): Ink =>
    ink.paint.kind === 'color'
      ? ink
      : { ...ink, paint: { ...ink.paint, paintFromDevice: compose(ink.paint.paintFromDevice, back) } };
  const filterOf = (filter: Filter): Filter => ({
    ...filter,
    deviceFromUser: multiply(m, filter.deviceFromUser),
    primitives: filter.primitives.map((each) =>
      each.kind === 'image' ? { ...each, items: listOf(each.items) } : each,
    ),
  });
  const itemOf = (item: Item): Item[] => {
    if (item.kind === 'seedFill') return [];
    if (item.kind === 'lettering')
      return [{ ...item, deviceFromEm: multiply(m, item.deviceFromEm), fill: inkOf(item.fill) }];
    if (item.kind === 'shape') {
      const { fill, stroke, text } = item;
      const moved = {
        fill: fill && inkOf(fill),
        stroke: stroke && inkOf(stroke),
        text: text && { ...text, deviceFromEm: multiply(m, text.deviceFromEm) },
      };
      return [{ ...item, ...moved, deviceFromPath: multiply(m, item.deviceFromPath) }];
    }
    const { filter, clip, mask, shadow } = item;
    const [dx, dy] = apply([m[0], m[1], m[2], m[3], 0, 0], shadow?.dx ?? 0, shadow?.dy ?? 0);
    const effects = {
      filter: filter && filterOf(filter),
      clip: clip && listOf(clip),
      mask: mask && { ...mask, items: listOf(mask.items) },
    };
    return [
      {
        ...item,
        ...effects,
        items: listOf(item.items),
        shadow: shadow && { ...shadow, dx, dy, sigma: shadow.sigma * maxStretch(m) },
        structure: undefined,
        bounds: undefined,
      },
    ];
  };
  const listOf = (list: readonly Item[]): Item[] => cached(known, list, () => list.flatMap(itemOf));
  return listOf(items);
}
