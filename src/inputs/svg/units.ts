// Lengths in attributes, and the rectangles and spaces that they make.

import { BLACK } from '../../base/color.js';
import type { Style } from '../../css/cascade/style.js';
import type { Element } from '../../css/element.js';
import type { Length } from '../../css/values/lengths.js';
import type { Size } from '../../css/values/scope.js';
import { type Affine, invert, multiply, type Point, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, isEmpty } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { filledShape, type Shape } from '../../render/2d/display-list.js';
import { diagonalOf, lengthOf, numbersIn } from './lengths.js';

type Attributes = Element['attributes'];
/** An attribute's text, or a length that CSS has given. */
export type Given = string | Length | undefined;
export type Measures = { style: Style; viewport: Size };

const LARGEST_ENTRY = 1e30;

export const UNIT_SQUARE: Size = { width: 1, height: 1 };

export const sizeOf = (box: Box): Size => ({ width: box.right - box.left, height: box.bottom - box.top });
export const boxOfSize = ({ width, height }: Size): Box => boxAt(0, 0, width, height);

export const across = (text: Given, { style, viewport }: Measures): number | undefined =>
  lengthOf(text, style, viewport.width);
export const down = (text: Given, { style, viewport }: Measures): number | undefined =>
  lengthOf(text, style, viewport.height);
export const radial = (text: Given, { style, viewport }: Measures): number | undefined =>
  lengthOf(text, style, diagonalOf(viewport));

/** From the unit square. Undefined for a box with no area. */
export const spaceOf = (box: Box): Affine | undefined =>
  isEmpty(box) ? undefined : [box.right - box.left, 0, 0, box.bottom - box.top, box.left, box.top];

/** From `x`, `y`, `width` and `height`, each of which has a default. */
export function rectangleOf(
  { x, y, width, height }: Record<string, Given>,
  measures: Measures,
  start: string,
  side: string,
): Box {
  const pick = (read: typeof across, text: Given, fallback: string): number =>
    read(text, measures) ?? (read(fallback, measures) as number);
  return boxAt(pick(across, x, start), pick(down, y, start), pick(across, width, side), pick(down, height, side));
}

export function rectangleShape(box: Box, deviceFromUser: Affine): Shape {
  const path = new Path().rect(box.left, box.top, box.right - box.left, box.bottom - box.top);
  return filledShape(path, deviceFromUser, { kind: 'color', color: BLACK });
}

/** Undefined if there is none, or it is invalid. One with no area draws nothing. */
export function viewBoxOf({ viewBox }: Attributes): Box | undefined {
  const [x, y, width, height, ...extra] = numbersIn(viewBox);
  return width >= 0 && height >= 0 && !extra.length ? boxAt(x, y, width, height) : undefined;
}

/** Maps a view box into a viewport, as `preserveAspectRatio` says. */
export function fitted(viewBox: Box, viewport: Box, aspect = ''): Affine {
  const [from, to] = [sizeOf(viewBox), sizeOf(viewport)];
  const [, none, x = 'Mid', y = 'Mid', slice] =
    /^\s*(?:defer\s+)?(?:(none)|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+meet|\s+(slice))?\s*$/.exec(aspect) ?? [];
  let [sx, sy] = [to.width / from.width, to.height / from.height];
  if (!none) sx = sy = slice ? Math.max(sx, sy) : Math.min(sx, sy);
  const share = (word: string): number => ['Min', 'Mid', 'Max'].indexOf(word) / 2;
  return multiply(
    translation(
      viewport.left + (to.width - from.width * sx) * share(x),
      viewport.top + (to.height - from.height * sy) * share(y),
    ),
    scaling(sx, sy),
    translation(-viewBox.left, -viewBox.top),
  );
}

/** `refX` and `refY`, which may name a side or the centre of a box. */
export function referencePointOf({ refX, refY }: Attributes, box: Box, measures: Measures): Point {
  const named = (words: string, word = '', low: number, high: number): number => {
    const index = words.split(' ').indexOf(word);
    return index < 0 ? 0 : low + ((high - low) * index) / 2;
  };
  return [
    across(refX, measures) ?? named('left center right', refX, box.left, box.right),
    down(refY, measures) ?? named('top center bottom', refY, box.top, box.bottom),
  ];
}

/** Nothing is drawn through a transform that flattens the plane, or is too large to compute with. */
export const isUsable = (m: Affine): boolean =>
  m.every((entry) => Math.abs(entry) < LARGEST_ENTRY) && Boolean(invert(m));

export const showsOverflow = ({ overflowX }: Style): boolean => overflowX === 'visible' || overflowX === 'auto';
