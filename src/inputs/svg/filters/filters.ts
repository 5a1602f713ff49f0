// The filter property: references to filter elements, and CSS's functions.
import { IDENTITY } from '../../../geometry/2d/affine.js';
import { isEmpty, transformBox } from '../../../geometry/2d/box.js';
import type { Filter } from '../../../render/2d/display-list.js';
import { urlIn } from '../../css/declarations.js';
import { callsIn, type FilterValues, filterFunction } from '../../css/filter.js';
import { attributesOf } from '../document.js';
import type { Painted, Walk } from '../state.js';
import { parseLength } from '../style/lengths.js';
import { colorIn, type Style } from '../style/properties.js';
import { color } from '../style/values.js';
import { rectangleOf, spaceOf, UNIT_SQUARE } from '../units.js';
import { childrenNamed, type XmlElement } from '../xml/element.js';
import { FilterGraph, PRIMITIVES } from './graph.js';

/** One with no primitives hides the element. */
function referredFilter(element: XmlElement, target: Painted, walk: Walk): Filter {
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

function valuesIn(style: Style): FilterValues {
  return {
    length(text) {
      const length = parseLength(text, style);
      return typeof length === 'number' ? length : undefined;
    },
    color(text) {
      const given = color(text);
      return given && colorIn(given, style);
    },
    currentColor: colorIn('currentcolor', style),
  };
}

/** In the order in which they act. One invalid function voids them all. */
export function filtersOf(target: Painted, walk: Walk): Filter[] {
  const { style, deviceFromUser, depth } = target.state;
  const calls = callsIn(style.filter);
  walk.context.budget.check('depth', depth + calls.length - 1);
  const filters: Filter[] = [];
  for (const call of calls) {
    const link = urlIn(call);
    const element = walk.document.find(link?.url);
    const primitives = link ? undefined : filterFunction(call, 0, valuesIn(style));
    if (element?.name === 'filter') filters.push(referredFilter(element, target, walk));
    else if (primitives) filters.push({ primitives, deviceFromUser });
    else if (!link) return [];
  }
  return filters;
}
