// An image cut into nine parts, as a border.
import { boxAt, isEmpty, type Box as Rectangle, roundOut } from '../../geometry/2d/box.js';
import type { Item } from '../../render/2d/display-list.js';
import type { Figure } from '../boxes/box.js';
import type { Style } from '../cascade/style.js';
import type { Sides } from '../values/grammar.js';
import { resolved } from '../values/lengths.js';
import { concreteSize, figureItems, sizeOf, tiledItems } from './figures.js';
import { inset, type Outline, type Space, square } from './space.js';

/** Where the first tile starts, its size, and the step to the next. */
function tiling(how: string, start: number, room: number, natural: number): [number, number, number] {
  if (how === 'stretch' || !(natural > 0)) return [start, room, 0];
  const size = how === 'round' ? room / Math.max(1, Math.round(room / natural)) : natural;
  if (how !== 'space') return [how === 'round' ? start : start + (room - size) / 2, size, size];
  const count = Math.floor(room / size);
  const gap = (room - count * size) / (count + 1);
  return [start + gap, count && size, size + gap];
}

export function borderImageItems(figure: Figure, style: Style, box: Rectangle, border: Sides, space: Space): Item[] {
  const outsets = style.borderImageOutset.map((side, i) => (typeof side === 'number' ? side : side.factor * border[i]));
  const area = inset(square(box), outsets as unknown as Sides, -1);
  const size = sizeOf(area);
  const image = concreteSize(figure, size);
  const slices = style.borderImageSlice.sides.map((side, i) =>
    Math.min(i % 2 ? image.width : image.height, resolved(side, i % 2 ? image.width : image.height)),
  );
  const given = style.borderImageWidth.map((side, i) =>
    side === 'auto'
      ? 'bitmap' in figure
        ? slices[i]
        : border[i]
      : typeof side === 'object' && 'factor' in side
        ? side.factor * border[i]
        : resolved(side, i % 2 ? size.width : size.height),
  );
  const factor = Math.min(1, size.width / (given[1] + given[3]) || 1, size.height / (given[0] + given[2]) || 1);
  const widths = given.map((width) => width * factor);
  const [xs, ys] = [
    [area.left, area.left + widths[3], area.right - widths[1], area.right],
    [area.top, area.top + widths[0], area.bottom - widths[2], area.bottom],
  ].map((list) => list.map((at) => space.snap(at)));
  const [us, vs] = [
    [0, slices[3], image.width - slices[1], image.width],
    [0, slices[0], image.height - slices[2], image.height],
  ];
  return Array.from({ length: 9 }, (_, i): Item[] => {
    const [column, row] = [i % 3, Math.floor(i / 3)];
    const target = square({ left: xs[column], top: ys[row], right: xs[column + 1], bottom: ys[row + 1] });
    const source = { left: us[column], top: vs[row], right: us[column + 1], bottom: vs[row + 1] };
    if (isEmpty(target) || isEmpty(source) || (i === 4 && !style.borderImageSlice.fills)) return [];
    const [own, part] = [sizeOf(target), sizeOf(source)];
    // A side keeps its shape, and the middle is scaled as the top and the left are.
    const [scaleX, scaleY] = [row === 2 ? 2 : 0, column === 2 ? 1 : 3].map((side) => widths[side] / slices[side] || 1);
    const [x, width, stepX] = tiling(
      column === 1 ? style.borderImageRepeat[0] : 'stretch',
      target.left,
      own.width,
      part.width * scaleX,
    );
    const [y, height, stepY] = tiling(
      row === 1 ? style.borderImageRepeat[1] : 'stretch',
      target.top,
      own.height,
      part.height * scaleY,
    );
    const draw = (place: Rectangle, clip: Outline | undefined, within: Space): Item[] => {
      if ('bitmap' in figure) return figureItems(figure, place, clip, within, style.imageRendering, roundOut(source));
      const [sx, sy] = [sizeOf(place).width / part.width, sizeOf(place).height / part.height];
      const whole = boxAt(
        place.left - source.left * sx,
        place.top - source.top * sy,
        image.width * sx,
        image.height * sy,
      );
      const shown = square({
        left: Math.max(place.left, clip?.left ?? -Infinity),
        top: Math.max(place.top, clip?.top ?? -Infinity),
        right: Math.min(place.right, clip?.right ?? Infinity),
        bottom: Math.min(place.bottom, clip?.bottom ?? Infinity),
      });
      return figureItems(figure, whole, shown, within, true);
    };
    return tiledItems(boxAt(x, y, width, height), [stepX, stepY], target, space, draw);
  }).flat();
}
