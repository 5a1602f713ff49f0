import type { Cascade } from '../../css/cascade/cascade.js';
import type { Element } from '../../css/element.js';
import type { Size } from '../../css/values/scope.js';
import { isEmpty } from '../../geometry/2d/box.js';
import { parseLength } from './lengths.js';
import { sizeOf, viewBoxOf } from './units.js';

type Styled = { root: Element; cascade: Cascade };

/** Its width and its height, where they are lengths. */
export function statedSidesOf({ root, cascade }: Styled): (number | undefined)[] {
  const style = cascade.styleInPlace(root);
  return (['width', 'height'] as const).map((side) =>
    [style[side], parseLength(root.attributes[side], style)].find(
      (length): length is number => typeof length === 'number' && length >= 0,
    ),
  );
}

/** The size that a file gives itself, from its width, its height and its view box. Undefined if they do not tell. */
export function statedSizeOf(document: Styled): Size | undefined {
  const viewBox = viewBoxOf(document.root.attributes);
  const view = viewBox && !isEmpty(viewBox) ? sizeOf(viewBox) : undefined;
  const [w, h] = statedSidesOf(document);
  if (w !== undefined && h !== undefined) return { width: w, height: h };
  if (!view) return undefined;
  const factor = w !== undefined ? w / view.width : h !== undefined ? h / view.height : 1;
  return { width: view.width * factor, height: view.height * factor };
}
