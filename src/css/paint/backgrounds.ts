// The layers of a background or a mask.
import { BLACK, WHITE } from '../../base/color.js';
import { boxAt, type Box as Rectangle } from '../../geometry/2d/box.js';
import { type Group, type Item, plainGroup } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import type { Figure } from '../boxes/box.js';
import type { Figures } from '../boxes/figures.js';
import { colorIn, type Style } from '../cascade/style.js';
import { type Length, resolved } from '../values/lengths.js';
import { concreteSize, fitted, repeatedFigureItems, sizeOf } from './figures.js';
import { type Outline, pathOf, type Space } from './space.js';

/** Where the layers of one box go. */
export interface Areas {
  /** What a layer is cut to, and what it is placed in. */
  clip(name: string): Outline;
  origin(name: string): Rectangle;
  viewport: Rectangle;
  /** The shapes of its text. */
  text(): Item[];
}

interface Layer {
  size: Style['backgroundSize'][number];
  position: [Length, Length];
  repeat: readonly string[];
}

const at = <T>(list: T[], i: number): T => list[i % list.length];

function tilesOf(figure: Figure, { size, position, repeat }: Layer, origin: Rectangle): [Rectangle, [number, number]] {
  const area = sizeOf(origin);
  const wholes = [area.width, area.height];
  const given =
    typeof size === 'string'
      ? []
      : size.map((side, axis) => (side === 'auto' ? undefined : resolved(side, wholes[axis])));
  const { width, height } =
    typeof size === 'string'
      ? fitted(figure.ratio, area, size === 'cover')
      : concreteSize(figure, area, given[0], given[1]);
  const natural = [width, height];
  const sides = natural.map((side, axis) =>
    repeat[axis] === 'round' && side ? wholes[axis] / Math.max(1, Math.round(wholes[axis] / side)) : side,
  );
  for (const axis of [0, 1])
    if (repeat[axis] !== 'round' && typeof size !== 'string' && size[axis] === 'auto' && natural[1 - axis])
      sides[axis] *= sides[1 - axis] / natural[1 - axis];
  const [[x, stepX], [y, stepY]] = sides.map((side, axis) => {
    const count = Math.floor(wholes[axis] / side);
    if (repeat[axis] === 'space' && count > 1) return [0, (wholes[axis] - side) / (count - 1)];
    return [
      resolved(position[axis], wholes[axis] - side),
      repeat[axis] === 'repeat' || repeat[axis] === 'round' ? side : 0,
    ];
  });
  return [boxAt(origin.left + x, origin.top + y, sides[0], sides[1]), [stepX, stepY]];
}

export function backgroundItems(style: Style, areas: Areas, figures: Figures, space: Space): Item[] {
  const { backgroundImage: images, backgroundClip: clips } = style;
  const color = colorIn(style.backgroundColor, style);
  const items: Item[] = [];
  const add = (layer: Item[], i: number, blend = Blend.Normal): void => {
    const own = at(clips, i) === 'text' ? [plainGroup(layer, areas.text())] : layer;
    items.push(...(blend === Blend.Normal ? own : [{ ...plainGroup(own), blend }]));
  };
  if (color[3]) add([space.shape(pathOf(areas.clip(at(clips, images.length - 1))), color)], images.length - 1);
  // The first lies on top.
  for (let i = images.length - 1; i >= 0; i--) {
    const figure = figures.of(images[i], style);
    if (!figure) continue;
    const layer: Layer = {
      size: at(style.backgroundSize, i),
      position: [at(style.backgroundPositionX, i), at(style.backgroundPositionY, i)],
      repeat: at(style.backgroundRepeat, i),
    };
    const origin =
      at(style.backgroundAttachment, i) === 'fixed' ? areas.viewport : areas.origin(at(style.backgroundOrigin, i));
    add(
      repeatedFigureItems(
        figure,
        ...tilesOf(figure, layer, origin),
        areas.clip(at(clips, i)),
        space,
        style.imageRendering,
      ),
      i,
      at(style.backgroundBlendMode, i),
    );
  }
  return items.length && style.backgroundBlendMode.some((blend) => blend !== Blend.Normal)
    ? [{ ...plainGroup(items), isIsolated: true }]
    : items;
}

/** Undefined if it has no layer. One whose image is missing hides everything, as in a browser. */
export function maskOf(style: Style, areas: Areas, figures: Figures, space: Space): Group['mask'] {
  const { maskImage: images } = style;
  if (images.every((image) => image === 'none')) return undefined;
  const sheet = (color: typeof BLACK): Item =>
    space.shape(pathOf({ ...areas.clip('border-box'), radii: undefined }), color);
  const inside = (items: Item[], of: Item[], isLuminance = false): Item => ({
    ...plainGroup(items),
    mask: { items: of, isLuminance },
  });
  const outside = (items: Item[], of: Item[]): Item => inside(items, [sheet(WHITE), inside([sheet(BLACK)], of)], true);
  let under: Item[] = [];
  for (let i = images.length - 1; i >= 0; i--) {
    const figure = figures.of(images[i], style);
    const layer: Layer = {
      size: at(style.maskSize, i),
      position: [at(style.maskPositionX, i), at(style.maskPositionY, i)],
      repeat: at(style.maskRepeat, i),
    };
    const drawn = figure
      ? repeatedFigureItems(
          figure,
          ...tilesOf(figure, layer, areas.origin(at(style.maskOrigin, i))),
          { ...areas.clip(at(style.maskClip, i)), radii: undefined },
          space,
          true,
        )
      : [];
    const own = at(style.maskMode, i) === 'luminance' ? [inside([sheet(WHITE)], drawn, true)] : drawn;
    const how = i === images.length - 1 ? 'add' : at(style.maskComposite, i);
    under = {
      add: [...under, ...own],
      intersect: [inside(own, under)],
      subtract: [outside(own, under)],
      exclude: [outside(own, under), outside(under, own)],
    }[how];
  }
  return { items: under, isLuminance: false };
}
