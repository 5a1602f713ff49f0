// Elements that map their content into a rectangle: svg, symbol and image.

import type { Element } from '../../css/element.js';
import type { Size } from '../../css/values/scope.js';
import { type Affine, apply, IDENTITY, multiply, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, isEmpty, shift } from '../../geometry/2d/box.js';
import { type Item, plainGroup } from '../../render/2d/display-list.js';
import { meetsConditions } from './conditions.js';
import type { SvgDocument } from './document.js';
import { hasTransform, transformOf } from './lengths.js';
import type { State, Walk } from './state.js';
import {
  across,
  boxOfSize,
  down,
  fitted,
  isUsable,
  rectangleOf,
  rectangleShape,
  referencePointOf,
  showsOverflow,
  sizeOf,
  viewBoxOf,
} from './units.js';

/** The viewport, less what the `clip` property takes from each side. */
function shownPart(port: Box, state: State): Box {
  const { clip } = state.style;
  const [top, right, bottom, left] = clip === 'auto' ? [] : clip;
  return {
    left: port.left + (across(left, state) ?? 0),
    top: port.top + (down(top, state) ?? 0),
    right: port.right - (across(right, state) ?? 0),
    bottom: port.bottom - (down(bottom, state) ?? 0),
  };
}

export function clippedToViewport(items: Item[], port: Box, state: State): Item[] {
  if (showsOverflow(state.style) || !items.length) return items;
  return [plainGroup(items, [rectangleShape(shownPart(port, state), state.deviceFromUser)])];
}

/** The state of what an svg or symbol holds. Undefined if none of it can be seen. */
function stateInViewport(attributes: Element['attributes'], port: Box, state: State): State | undefined {
  const viewBox = viewBoxOf(attributes);
  if (isEmpty(port) || (viewBox && isEmpty(viewBox))) return undefined;
  const inner: Affine = viewBox
    ? fitted(viewBox, port, attributes.preserveAspectRatio)
    : translation(port.left, port.top);
  const deviceFromUser = multiply(state.deviceFromUser, inner);
  return isUsable(deviceFromUser) ? { ...state, deviceFromUser, viewport: sizeOf(viewBox ?? port) } : undefined;
}

/** The state of the root's children. Undefined if none of them can be seen. */
export function rootStateOf(
  { root, cascade }: SvgDocument,
  size: Size,
  deviceFromCanvas: Affine,
  purpose: State['purpose'],
  attributes = root.attributes,
): State | undefined {
  const style = cascade.styleInPlace(root);
  if (style.display === 'none' || !meetsConditions(root)) return undefined;
  if (!root.parent) cascade.setRoot(size, style.fontSize);
  const port = boxOfSize(size);
  const own = hasTransform(style) ? transformOf(style, port, undefined, true) : IDENTITY;
  const deviceFromUser = multiply(deviceFromCanvas, own);
  return stateInViewport(attributes, port, {
    style,
    deviceFromUser,
    viewport: size,
    purpose,
    host: undefined,
    backdrop: undefined,
    depth: 0,
  });
}

/** `use` is the element that refers to it, whose size comes before its own. */
export function viewportItems(element: Element, use: Element | undefined, state: State, walk: Walk): Item[] {
  const { attributes } = element;
  const { width = attributes.width, height = attributes.height } = use?.attributes ?? {};
  let port = rectangleOf({ x: attributes.x, y: attributes.y, width, height }, state, '0', '100%');
  const viewBox = viewBoxOf(attributes);
  if (viewBox && (attributes.refX || attributes.refY)) {
    const own = boxAt(0, 0, port.right - port.left, port.bottom - port.top);
    const point = referencePointOf(attributes, viewBox, state);
    const [x, y] = apply(fitted(viewBox, own, attributes.preserveAspectRatio), ...point);
    port = shift(port, attributes.refX ? -x : 0, attributes.refY ? -y : 0);
  }
  const inner = stateInViewport(attributes, port, state);
  return inner ? clippedToViewport(walk.childrenOf(element, inner), port, state) : [];
}
