import { isEmpty } from '../../geometry/2d/box.js';
import type { Cascade } from './style/cascade.js';
import { parseLength, resolved, type Size } from './style/lengths.js';
import { sizeOf, viewBoxOf } from './units.js';
import type { XmlElement } from './xml/element.js';

/** What a browser gives an image that has no size. */
export const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** The size that a file gives itself, from its width, its height and its view box. Undefined if they do not tell. */
export function statedSizeOf({ root, cascade }: { root: XmlElement; cascade: Cascade }): Size | undefined {
  const style = cascade.styleInPlace(root);
  const viewBox = viewBoxOf(root.attributes);
  const view = viewBox && !isEmpty(viewBox) ? sizeOf(viewBox) : undefined;
  const [width, height] = (['width', 'height'] as const).map((side) => {
    const lengths = [style.others?.[side], root.attributes[side]].map((text) => parseLength(text, style));
    return lengths.find((length) => typeof length === 'number' && length >= 0);
  });
  const [w, h] = [width, height].map((length) => (length === undefined ? undefined : resolved(length, 0)));
  if (w !== undefined && h !== undefined) return { width: w, height: h };
  if (!view) return undefined;
  const factor = w !== undefined ? w / view.width : h !== undefined ? h / view.height : 1;
  return { width: view.width * factor, height: view.height * factor };
}
