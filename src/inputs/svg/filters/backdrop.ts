// What lies behind an element, for a filter's BackgroundImage.
import { type Box, boxAt, EVERYWHERE, isEmpty } from '../../../geometry/2d/box.js';
import { type Item, partsOf, plainGroup } from '../../../render/2d/display-list.js';
import { numbersIn } from '../lengths.js';
import type { Backdrop, State, Walk } from '../state.js';
import { rectangleShape } from '../units.js';

/** Undefined unless the value is a valid `new`. */
function regionOf(enableBackground: string): Box | undefined {
  if (enableBackground === 'new') return EVERYWHERE;
  const [x, y, width, height, ...extra] = enableBackground.startsWith('new')
    ? numbersIn(enableBackground.slice(3))
    : [];
  const box = boxAt(x, y, width, height);
  return isEmpty(box) || extra.length ? undefined : box;
}

/** That of the children of a container, which are being added to `items`. */
export function backdropWithin({ style, backdrop, deviceFromUser }: State, items: Item[]): Backdrop | undefined {
  const region = style.isolation ? EVERYWHERE : style.enableBackground && regionOf(style.enableBackground);
  if (!region) return backdrop && { items, outer: backdrop, clip: backdrop.clip };
  return {
    items,
    outer: undefined,
    clip: region === EVERYWHERE ? undefined : [rectangleShape(region, deviceFromUser)],
  };
}

export function backdropItems({ backdrop }: State, walk: Walk): Item[] {
  const upTo = (inner: Backdrop | undefined): Item[] => (inner ? [...upTo(inner.outer), ...inner.items] : []);
  // They are drawn again, with any backdrops of their own, so they count again.
  const spend = (items: Item[]): void => {
    walk.spend(items.length);
    for (const item of items) if (item.kind === 'group') partsOf(item).forEach(spend);
  };
  const items = upTo(backdrop);
  spend(items);
  return [plainGroup(items, backdrop?.clip)];
}
