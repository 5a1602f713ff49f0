// SVG as something that CSS sizes and places: a file that is an image, or an `svg` element in HTML.

import { TRANSPARENT } from '../../base/color.js';
import type { Figure } from '../../css/boxes/box.js';
import { changedStyle, colorIn, type Style } from '../../css/cascade/style.js';
import type { Size } from '../../css/values/scope.js';
import type { Affine } from '../../geometry/2d/affine.js';
import { isEmpty } from '../../geometry/2d/box.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { filledShape, type Item, plainGroup } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import { SvgDocument } from './document.js';
import { statedSidesOf } from './sizing.js';
import { boxOfSize, rectangleShape, sizeOf, viewBoxOf } from './units.js';
import { Walker } from './walker.js';

/** The box of an inline `svg` has these effects already. */
const OF_THE_BOX: Partial<Style> = {
  opacity: 1,
  transform: [],
  translate: [],
  rotate: [],
  scale: [],
  filter: [],
  clipPath: 'none',
  maskImage: ['none'],
  mixBlendMode: Blend.Normal,
  backgroundColor: TRANSPARENT,
};

function svgFigure(document: SvgDocument, scale: number, isInline: boolean): Figure {
  const { root, cascade } = document;
  const [width, height] = statedSidesOf(document);
  const viewBox = viewBoxOf(root.attributes);
  const view = viewBox && !isEmpty(viewBox) ? sizeOf(viewBox) : undefined;
  const ratio = width && height ? width / height : view && view.width / view.height;
  // An image with no view box is stretched, if it has a size to be stretched from.
  const stretched =
    !isInline && !viewBox && width && height ? { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: 'none' } : {};
  const style = cascade.styleInPlace(root);
  const items = (size: Size, deviceFromFigure: Affine): Item[] => {
    // A file may hold itself, by way of a foreignObject.
    if (document.isBeingDrawn) return [];
    document.isBeingDrawn = true;
    const drawn = new Walker(document, scale).rootItems(size, deviceFromFigure, 'paint', {
      ...root.attributes,
      ...stretched,
    });
    document.isBeingDrawn = false;
    const [port, color] = [rectangleShape(boxOfSize(size), deviceFromFigure), colorIn(style.backgroundColor, style)];
    const ground = color[3] ? [filledShape(port.path, deviceFromFigure, { kind: 'color', color })] : [];
    return isInline && style.overflowX === 'visible' ? drawn : [plainGroup([...ground, ...drawn], [port])];
  };
  return { width, height, ratio, items };
}

export const figureOf = (image: EncodedImage | SvgDocument, scale: number): Figure =>
  image instanceof SvgDocument
    ? svgFigure(image, scale, false)
    : { width: image.width, height: image.height, ratio: image.width / image.height, bitmap: image };

export function inlineFigure(within: SvgDocument, element: SvgDocument['root'], style: Style, scale: number): Figure {
  within.cascade.setInPlace(element, changedStyle(style, OF_THE_BOX));
  return svgFigure(within.withRoot(element), scale, true);
}
