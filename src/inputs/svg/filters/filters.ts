// The filter property: references to filter elements, and CSS's functions.

import type { Element } from '../../../css/element.js';
import { primitivesOf } from '../../../css/values/effects.js';
import { IDENTITY } from '../../../geometry/2d/affine.js';
import { isEmpty, transformBox } from '../../../geometry/2d/box.js';
import type { Filter } from '../../../render/2d/display-list.js';
import { attributesOf } from '../document.js';
import type { Painted, Walk } from '../state.js';
import { rectangleOf, spaceOf, UNIT_SQUARE } from '../units.js';
import { childrenNamed } from '../xml/element.js';
import { FilterGraph, PRIMITIVES } from './graph.js';

/** One with no primitives hides the element. */
function referredFilter(element: Element, target: Painted, walk: Walk): Filter {
  const { deviceFromUser, viewport } = target.state;
  const chain = walk.document.templatesOf(element, 'filter');
  const attributes = attributesOf(chain);
  const [isInBox, isContentInBox] = [
    attributes.filterUnits !== 'userSpaceOnUse',
    attributes.primitiveUnits === 'objectBoundingBox',
  ];
  const units = isInBox || isContentInBox ? spaceOf(target.boxOf()) : IDENTITY;
  const style = walk.document.cascade.styleInPlace(element);
  const given = rectangleOf(attributes, { style, viewport: isInBox ? UNIT_SQUARE : viewport }, '-10%', '120%');
  if (!units || isEmpty(given) || walk.isOpen(element)) return { primitives: [], deviceFromUser };
  const region = isInBox ? transformBox(units, given) : given;
  const graph = new FilterGraph(region, isContentInBox ? units : IDENTITY, target, walk);
  const children = chain.map((each) => childrenNamed(each, ...PRIMITIVES)).find(({ length }) => length) ?? [];
  walk.within(element, () => {
    for (const child of children) graph.add(child);
  });
  return { primitives: graph.primitives, region, deviceFromUser };
}

/** In the order in which they act. */
export function filtersOf(target: Painted, walk: Walk): Filter[] {
  const { style, deviceFromUser, depth } = target.state;
  walk.context.budget.check('depth', depth + style.filter.length - 1);
  return style.filter.flatMap((each) => {
    if (each.kind !== 'url') return [{ primitives: primitivesOf([each], style.color), deviceFromUser }];
    const element = walk.document.find(each.url);
    return element?.name === 'filter' ? [referredFilter(element, target, walk)] : [];
  });
}
