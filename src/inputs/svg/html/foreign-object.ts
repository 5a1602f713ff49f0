import type { Drawing } from '../../../../schemas/drawing.js';
import { RequestError } from '../../../base/errors.js';
import { multiply, translation } from '../../../geometry/2d/affine.js';
import type { Item } from '../../../render/2d/display-list.js';
import { warnOfFeature } from '../left-out.js';
import { geometryOf } from '../outlines.js';
import type { State, Walk } from '../state.js';
import { rectangleOf, rectangleShape, sizeOf } from '../units.js';
import { clippedToViewport } from '../viewports.js';
import type { XmlElement } from '../xml/element.js';
import { flowOf, styledTree } from './boxes.js';

export function foreignObjectItems(element: XmlElement, state: State, walk: Walk): Item[] {
  const port = rectangleOf(geometryOf(element, state), state, '0', '0');
  const { width, height } = sizeOf(port);
  if (width < 0 || height < 0 || (!state.style.overflow && !(width && height))) return [];
  walk.geometry.shapes.push(rectangleShape(port, state.deviceFromUser));
  const children = state.purpose === 'paint' ? flowOf(styledTree(element, state.style, walk), walk) : [];
  if (!children.length) return [];
  const drawing: Drawing = { width, height, elements: [{ type: 'box', display: 'block', width, height, children }] };
  const deviceFromPort = multiply(state.deviceFromUser, translation(port.left, port.top));
  const content = walk.deferred(async () => {
    const { DrawingWalks } = await import('../../drawing/display-list.js');
    const walks = new DrawingWalks(drawing, walk.document.fonts, 'foreignObject', true);
    const items: Item[] = [];
    try {
      for await (const batch of walks.displayList(walk.scale, deviceFromPort))
        for (const item of batch) items.push(item);
    } catch (error) {
      // CSS that a typed drawing refuses is no fault of the request.
      if (!(error instanceof RequestError) || error.status !== 400) throw error;
      warnOfFeature(walk.context, `a foreignObject with CSS that cannot be read (${error.errors?.[0].message})`);
    }
    return items;
  });
  return clippedToViewport([content], port, state);
}
