// Draws an image once, or as tiles.
import { IDENTITY, invert, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { boxAt, intersection, isEmpty, type Box as Rectangle } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { filledShape, type Item, type Paint } from '../../render/2d/display-list.js';
import { tileSize } from '../../render/2d/tiles.js';
import { Edge } from '../../render/kernels/constants.js';
import type { Figure } from '../boxes/box.js';
import type { Size } from '../values/scope.js';
import { type Outline, pathOf, Space } from './space.js';

/** Fewer tiles than this are each drawn, so that they stay vectors. */
const MOST_DRAWN_TILES = 16;

export const sizeOf = (box: Rectangle): Size => ({ width: box.right - box.left, height: box.bottom - box.top });

const covers = (outer: Rectangle, inner: Rectangle): boolean =>
  outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right && outer.bottom >= inner.bottom;

/** The largest size of this ratio in the area, or the least that covers it. */
export function fitted(ratio: number | undefined, area: Size, covering: boolean): Size {
  if (!ratio) return area;
  return area.width > area.height * ratio === covering
    ? { width: area.width, height: area.width / ratio }
    : { width: area.height * ratio, height: area.height };
}

/** CSS's default sizing algorithm. */
export function concreteSize(figure: Figure, area: Size, givenWidth?: number, givenHeight?: number): Size {
  const { ratio } = figure;
  const [width, height] =
    (givenWidth ?? givenHeight) === undefined ? [figure.width, figure.height] : [givenWidth, givenHeight];
  if (width === undefined && height === undefined) return fitted(ratio, area, false);
  return {
    width: width ?? (ratio ? (height as number) * ratio : (figure.width ?? area.width)),
    height: height ?? (ratio ? (width as number) / ratio : (figure.height ?? area.height)),
  };
}

/** `source` is a part of a bitmap, in its pixels. */
function paintOf(
  figure: Figure,
  place: Rectangle,
  space: Space,
  isSmooth: boolean,
  edge: Edge,
  source?: Rectangle,
): Paint | undefined {
  const [size, deviceFromFigure] = [sizeOf(place), multiply(space.deviceFromPage, translation(place.left, place.top))];
  if ('paint' in figure) return edge === Edge.Clamp ? figure.paint(size, deviceFromFigure) : undefined;
  if (!('bitmap' in figure)) return undefined;
  const { bitmap: image } = figure;
  const shown = source ?? boxAt(0, 0, image.width, image.height);
  const inverse = invert(
    multiply(deviceFromFigure, scaling(size.width / sizeOf(shown).width, size.height / sizeOf(shown).height)),
  );
  return inverse && { kind: 'image', image, source: shown, edge, isSmooth, paintFromDevice: fromAffine(inverse) };
}

function filled(paint: Paint, area: Rectangle, clip: Outline, space: Space): Item[] {
  if (covers(area, clip)) return [filledShape(pathOf(clip), space.deviceFromPage, paint)];
  const shape = filledShape(pathOf(intersection(area, clip)), space.deviceFromPage, paint);
  return clip.radii ? space.clipped([shape], pathOf(clip)) : [shape];
}

export function figureItems(
  figure: Figure,
  place: Rectangle,
  clip: Outline | undefined,
  space: Space,
  isSmooth: boolean,
  source?: Rectangle,
): Item[] {
  if (isEmpty(clip ? intersection(place, clip) : place)) return [];
  if ('items' in figure) {
    const items = figure.items(sizeOf(place), multiply(space.deviceFromPage, translation(place.left, place.top)));
    return clip && (clip.radii || !covers(clip, place)) ? space.clipped(items, pathOf(clip)) : items;
  }
  const paint = paintOf(figure, place, space, isSmooth, Edge.Clamp, source);
  return paint ? filled(paint, place, clip ?? { ...place, radii: undefined }, space) : [];
}

/** `steps` are from one tile to the next, or 0 along an axis that has one. `draw` draws one tile. */
export function tiledItems(
  first: Rectangle,
  steps: [number, number],
  clip: Outline,
  space: Space,
  draw: (place: Rectangle, clip: Outline | undefined, space: Space) => Item[],
  pattern?: Paint,
): Item[] {
  const { width, height } = sizeOf(first);
  const [[x, across], [y, down]] = [
    [first.left, width, clip.left, clip.right],
    [first.top, height, clip.top, clip.bottom],
  ].map(([start, size, from, to], axis) => {
    const step = steps[axis];
    const begin = step ? start + Math.ceil((from - start - size) / step + 1e-9) * step : start;
    return [begin, step ? Math.ceil((to - begin) / step - 1e-9) : 1];
  });
  if (!(width > 0 && height > 0 && across > 0 && down > 0)) return [];
  if (across * down <= (pattern ? 1 : MOST_DRAWN_TILES))
    return Array.from({ length: across * down }, (_, i) =>
      draw(
        space.snapped(boxAt(x + (i % across) * steps[0], y + Math.floor(i / across) * steps[1], width, height)),
        clip,
        space,
      ),
    ).flat();
  const area = space.snapped(boxAt(x, y, (across - 1) * steps[0] + width, (down - 1) * steps[1] + height));
  if (pattern) return filled(pattern, area, clip, space);
  const cell = [steps[0] || width, steps[1] || height];
  const deviceFromCell = multiply(space.deviceFromPage, translation(space.snap(x), space.snap(y)));
  const [tileWidth, tileHeight] = tileSize(cell[0], cell[1], deviceFromCell);
  const tileFromCell = scaling(tileWidth / cell[0], tileHeight / cell[1]);
  const tile = {
    width: tileWidth,
    height: tileHeight,
    items: draw(boxAt(0, 0, width, height), undefined, new Space(tileFromCell, space.density)),
  };
  return filled(
    {
      kind: 'tile',
      tile,
      isSmooth: true,
      paintFromDevice: fromAffine(multiply(tileFromCell, invert(deviceFromCell) ?? IDENTITY)),
    },
    area,
    clip,
    space,
  );
}

export function repeatedFigureItems(
  figure: Figure,
  first: Rectangle,
  steps: [number, number],
  clip: Outline,
  space: Space,
  isSmooth: boolean,
): Item[] {
  const { width, height } = sizeOf(first);
  const isSeamless = (steps[0] || width) === width && (steps[1] || height) === height;
  const pattern = isSeamless
    ? paintOf(figure, boxAt(space.snap(first.left), space.snap(first.top), width, height), space, isSmooth, Edge.Repeat)
    : undefined;
  return tiledItems(
    first,
    steps,
    clip,
    space,
    (place, cut, own) => figureItems(figure, place, cut, own, isSmooth),
    pattern,
  );
}
