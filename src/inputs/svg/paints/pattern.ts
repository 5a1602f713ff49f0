import { cached } from '../../../base/cached.js';
import type { Element } from '../../../css/element.js';
import { IDENTITY, invert, multiply, scaling, translation } from '../../../geometry/2d/affine.js';
import { isEmpty, transformBox } from '../../../geometry/2d/box.js';
import { fromAffine } from '../../../geometry/2d/homography.js';
import type { Paint, Tile } from '../../../render/2d/display-list.js';
import { tileSize } from '../../../render/2d/tiles.js';
import { attributesOf } from '../document.js';
import { transformOf } from '../lengths.js';
import { type Painted, stateWithin, type Walk } from '../state.js';
import { boxOfSize, fitted, rectangleOf, sizeOf, spaceOf, UNIT_SQUARE, viewBoxOf } from '../units.js';
import { isSvgElement } from '../xml/element.js';

/** Undefined if it cannot apply, so that the fallback colour does. */
export function patternPaint(element: Element, { state, boxOf }: Painted, walk: Walk): Paint | 'none' | undefined {
  const chain = walk.document.templatesOf(element, 'pattern');
  const attributes = attributesOf(chain);
  const content = chain.find(({ children }) => children.some(isSvgElement));
  const style = walk.document.cascade.styleInPlace(element);
  const isInBox = attributes.patternUnits !== 'userSpaceOnUse';
  const viewBox = viewBoxOf(attributes);
  const isContentInBox = !viewBox && attributes.patternContentUnits === 'objectBoundingBox';
  const units = isInBox || isContentInBox ? spaceOf(boxOf()) : IDENTITY;
  if (!units || !content) return undefined;
  const given = rectangleOf(attributes, { style, viewport: isInBox ? UNIT_SQUARE : state.viewport }, '0', '0');
  if (isEmpty(given) || (viewBox && isEmpty(viewBox))) return undefined;
  const cell = isInBox ? transformBox(units, given) : given;
  const size = sizeOf(cell);
  const own = transformOf(style, boxOfSize(state.viewport), attributes.patternTransform ?? '');
  const deviceFromCell = multiply(state.deviceFromUser, own, translation(cell.left, cell.top));
  const cellFromDevice = invert(deviceFromCell);
  if (!cellFromDevice) return 'none';
  const [width, height] = tileSize(size.width, size.height, deviceFromCell);
  const tileFromCell = scaling(width / size.width, height / size.height);
  const cellFromContent = viewBox
    ? fitted(viewBox, boxOfSize(size), attributes.preserveAspectRatio)
    : isContentInBox
      ? scaling(units[0], units[3])
      : IDENTITY;
  const inner = stateWithin(content, multiply(tileFromCell, cellFromContent), state, walk);
  if (viewBox) inner.viewport = sizeOf(viewBox);
  const draw = (): Tile => ({ width, height, items: walk.within(element, () => walk.childrenOf(content, inner)) });
  const sizes = cached(walk.tiles, element, () => new Map<string, Tile>());
  const tile = cached(sizes, `${width} ${height} ${inner.deviceFromUser}`, draw);
  return { kind: 'tile', tile, isSmooth: true, paintFromDevice: fromAffine(multiply(tileFromCell, cellFromDevice)) };
}
