// The SVG of a dense scatter holds one symbol of each style. This copies what the reader made of them to every point.
import { cached } from '../../base/cached.js';
import { maxStretch } from '../../geometry/2d/affine.js';
import type { Item } from '../../render/2d/display-list.js';
import { STAMP_LINK, type Stamps } from './host.js';

/** Vega only translates its groups, so a symbol's own stretch is that of the whole picture. */
function moved(item: Item, x: number, y: number): Item {
  if (item.kind === 'group')
    return { ...item, bounds: undefined, items: item.items.map((inner) => moved(inner, x, y)) };
  if (item.kind !== 'shape') return item;
  const [a, b, c, d, e, f] = item.deviceFromPath;
  const zoom = maxStretch(item.deviceFromPath);
  return { ...item, deviceFromPath: [a, b, c, d, e + x * zoom, f + y * zoom] };
}

/** The index of the mark, and of the style. */
const stampOf = (item: Item): number[] =>
  item.kind === 'group' && item.link?.startsWith(STAMP_LINK)
    ? item.link.slice(STAMP_LINK.length).split('/').map(Number)
    : [];

export function withStamps(items: readonly Item[], all: Stamps[]): Item[] {
  const originals = new Map<Stamps, Item[][]>();
  const places = items.flatMap((item): (Item | Stamps)[] => {
    if (item.kind !== 'group') return [item];
    const [mark, style] = stampOf(item);
    const stamps = all[mark];
    if (!stamps) return [{ ...item, bounds: undefined, items: withStamps(item.items, all) }];
    const isFirst = !originals.has(stamps);
    cached(originals, stamps, () => [])[style] = item.items;
    return isFirst ? [stamps] : [];
  });
  const stamped: Item[] = [];
  for (const place of places) {
    if ('kind' in place) stamped.push(place);
    else {
      const { points, styles } = place;
      const byStyle = originals.get(place) as Item[][];
      for (let i = 0; i < styles.length; i++)
        for (const item of byStyle[styles[i]] ?? []) stamped.push(moved(item, points[i * 2], points[i * 2 + 1]));
    }
  }
  return stamped;
}
