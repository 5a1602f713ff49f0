import type { Element } from '../../css/element.js';
import { DEFAULT_SIZE } from '../../css/values/scope.js';
import { invert, multiply } from '../../geometry/2d/affine.js';
import { type Box, boxAt, intersection, isEmpty, transformBox } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { type Item, plainGroup } from '../../render/2d/display-list.js';
import { Edge } from '../../render/kernels/constants.js';
import { SvgDocument } from './document.js';
import { geometryOf } from './outlines.js';
import { statedSizeOf } from './sizing.js';
import type { State, Walk } from './state.js';
import { across, boxOfSize, down, fitted, rectangleShape } from './units.js';
import { clippedToViewport } from './viewports.js';

/** `aspect` is a `preserveAspectRatio`. */
export function placedImage(
  image: EncodedImage | SvgDocument,
  port: Box,
  aspect: string | undefined,
  { deviceFromUser, style }: State,
  walk: Walk,
): Item[] {
  const size =
    image instanceof SvgDocument
      ? (statedSizeOf(image) ?? { width: port.right - port.left, height: port.bottom - port.top })
      : image;
  const source = boxOfSize(size);
  if (isEmpty(port) || isEmpty(source)) return [];
  const userFromImage = fitted(source, port, aspect);
  const deviceFromImage = multiply(deviceFromUser, userFromImage);
  const inverse = invert(deviceFromImage);
  if (!inverse) return [];
  const shape = rectangleShape(intersection(port, transformBox(userFromImage, source)), deviceFromUser);
  if (image instanceof SvgDocument) return [plainGroup([walk.embedded(image, size, deviceFromImage)], [shape])];
  const paintFromDevice = fromAffine(inverse);
  const paint = {
    kind: 'image',
    image,
    source,
    edge: Edge.Clamp,
    isSmooth: style.imageRendering,
    paintFromDevice,
  } as const;
  return [{ ...shape, fill: { paint, opacity: 1 } }];
}

export function imageItems(element: Element, state: State, walk: Walk): Item[] {
  const image = walk.document.imageAt(element.attributes.href);
  if (!image) return [];
  const given = geometryOf(element, state);
  const natural = image instanceof SvgDocument ? (statedSizeOf(image) ?? DEFAULT_SIZE) : image;
  const [statedWidth, statedHeight] = [across(given.width, state), down(given.height, state)];
  const width = statedWidth ?? ((statedHeight ?? natural.height) * natural.width) / natural.height;
  const height = statedHeight ?? (width * natural.height) / natural.width;
  const port = boxAt(across(given.x, state) ?? 0, down(given.y, state) ?? 0, width, height);
  if (isEmpty(port)) return [];
  walk.geometry.shapes.push(rectangleShape(port, state.deviceFromUser));
  if (state.style.visibility !== 'visible' || state.purpose !== 'paint') return [];
  const items = placedImage(image, port, element.attributes.preserveAspectRatio, state, walk);
  return state.style.clip === 'auto' ? items : clippedToViewport(items, port, state);
}
