// `backdrop-filter`. A display list cannot read what is under an item, so the filter is given a copy of what came before.
import type { Warnings } from '../../base/warnings.js';
import { inflate, overlaps } from '../../geometry/2d/box.js';
import { boundsOf, boundsOfAll, type Group, type Item } from '../../render/2d/display-list.js';
import { reachOf } from '../../render/2d/filters/reach.js';
import { Blend } from '../../render/kernels/constants.js';
import { warnOfUndrawn } from '../cascade/left-out.js';

/** Each copy may hold others, and so doubles the work. One under this many is left unfiltered. */
const MOST_STACKED = 3;

/** Fills each of `empty`, which have a filter and a clip, with the items that lie under it. */
export function fillBackdrops(items: Item[], empty: Set<Group>, under: Item[], warnings: Warnings): void {
  const depths = new Map<Item, number>();
  const depthOf = (item: Item): number =>
    depths.get(item) ??
    (item.kind === 'group' ? item.items.reduce((most, inner) => Math.max(most, depthOf(inner)), 0) : 0);
  const visit = (list: Item[], outer: Item[]): void => {
    for (const [i, item] of list.entries()) {
      if (item.kind !== 'group') continue;
      // An element's own effects act on its backdrop too, which therefore comes from outside them.
      const startsAnew =
        (item.filter || item.mask || item.opacity < 1 || item.blend !== Blend.Normal) &&
        !empty.has(item.items[0] as Group);
      if (empty.has(item) && item.filter) {
        const needed = inflate(boundsOfAll(item.clip ?? []), reachOf(item.filter));
        const behind = [...outer, ...list.slice(0, i)].filter((other) => overlaps(boundsOf(other), needed));
        item.items = behind.filter((other) => depthOf(other) < MOST_STACKED);
        if (item.items.length < behind.length) warnOfUndrawn(`A backdrop-filter over ${MOST_STACKED} others`, warnings);
        depths.set(item, depthOf(item) + 1);
      } else if (holdsAny(item, empty)) visit(item.items, startsAnew ? [] : [...outer, ...list.slice(0, i)]);
      item.bounds = undefined;
    }
  };
  visit(items, under);
}

const holdsAny = ({ items }: Group, wanted: Set<Group>): boolean =>
  items.some((item) => item.kind === 'group' && (wanted.has(item) || holdsAny(item, wanted)));
