import { type Element, elementsFrom } from '../../../css/element.js';
import { multiply, translation } from '../../../geometry/2d/affine.js';
import type { Item } from '../../../render/2d/display-list.js';
import { geometryOf } from '../outlines.js';
import type { State, Walk } from '../state.js';
import { rectangleOf, rectangleShape, showsOverflow, sizeOf } from '../units.js';
import { clippedToViewport } from '../viewports.js';

export function foreignObjectItems(element: Element, state: State, walk: Walk): Item[] {
  const port = rectangleOf(geometryOf(element, state), state, '0', '0');
  const { width, height } = sizeOf(port);
  if (width < 0 || height < 0 || (!showsOverflow(state.style) && !(width && height))) return [];
  walk.geometry.shapes.push(rectangleShape(port, state.deviceFromUser));
  const content = state.purpose === 'paint' ? walk.document.foreignContent.get(element) : undefined;
  if (!content) return [];
  walk.spend(elementsFrom(element).length);
  const deviceFromPort = multiply(state.deviceFromUser, translation(port.left, port.top));
  return clippedToViewport(content({ width, height }, deviceFromPort, walk.scale), port, state);
}
