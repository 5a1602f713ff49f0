// Corner radii, and the shapes of `clip-path`.
import { type Point, translation } from '../../geometry/2d/affine.js';
import { type Box, isEmpty } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { parsePath } from '../../geometry/2d/path-syntax.js';
import { anyOrder, commaList, fourSides, keyword, mapped, one, or, several, word } from './grammar.js';
import { complement, extent, type Length, length, resolved } from './lengths.js';
import { CENTER, type Position, pointIn, position } from './positions.js';
import type { Parse, Read, Scope } from './scope.js';
import { splitAt, urlOf, type Value, type Values, wordOf } from './tokens.js';

export type ReferenceBox = `${'margin' | 'border' | 'padding' | 'content' | 'fill' | 'stroke' | 'view'}-box`;

export interface BasicShape {
  pathIn(box: Box): Path;
  isEvenOdd: boolean;
}

export type ClipPath = 'none' | { url: string } | { shape: BasicShape | undefined; box: ReferenceBox };

/** Clockwise from the top left, as `border-radius` gives them. */
export const cornerRadii: Parse<Position[]> = (values, scope) => {
  const parts = splitAt(values, '/').map((part) => fourSides(extent)(part, scope));
  const [xs, ys] = [parts[0], parts.at(-1)];
  return xs && ys && parts.length < 3 ? xs.map((x, i): Position => [x, ys[i]]) : undefined;
};

/** Corners that would overlap are all made smaller. */
export function fittedRadii(radii: readonly Point[], width: number, height: number): Point[] {
  const room = radii.map((radius, i) => (i % 2 ? height : width) / (radius[i % 2] + radii[(i + 1) % 4][i % 2]) || 0);
  const factor = Math.min(1, ...room);
  return radii.map(([x, y]) => [x * factor, y * factor]);
}

export const radiiIn = (corners: readonly Position[], width: number, height: number): Point[] =>
  fittedRadii(
    corners.map(([x, y]): Point => [resolved(x, width), resolved(y, height)]),
    width,
    height,
  );

function cutAt(values: Values, name: string): [Values, Values | undefined] {
  const at = values.findIndex((value) => wordOf(value) === name);
  return at < 0 ? [values, undefined] : [values.slice(0, at), values.slice(at + 1)];
}

function roundShape({ name, args }: Value, scope: Scope): BasicShape['pathIn'] | undefined {
  const [sizes, place] = cutAt(args, 'at');
  const center = place ? position(place, scope) : CENTER;
  const radii = sizes.length ? several(or(extent, word('closest-side', 'farthest-side')), 2)(sizes, scope) : [];
  if (!center || !radii) return undefined;
  return (box) => {
    const [[x, y], width, height] = [pointIn(center, box), box.right - box.left, box.bottom - box.top];
    const [gapsX, gapsY] = [
      [x - box.left, box.right - x],
      [y - box.top, box.bottom - y],
    ];
    const radius = (given: Length | string = 'closest-side', whole = 0, gaps: number[] = []): number =>
      typeof given === 'string'
        ? Math[given === 'closest-side' ? 'min' : 'max'](...gaps.map(Math.abs))
        : resolved(given, whole);
    if (name === 'ellipse')
      return new Path().ellipse(x, y, radius(radii[0], width, gapsX), radius(radii[1], height, gapsY));
    const r = radius(radii[0], Math.hypot(width, height) / Math.SQRT2, [...gapsX, ...gapsY]);
    return new Path().ellipse(x, y, r, r);
  };
}

function rectangularShape({ name, args }: Value, scope: Scope): BasicShape['pathIn'] | undefined {
  const [given, round] = cutAt(args, 'round');
  const corners = round ? cornerRadii(round, scope) : Array(4).fill([0, 0]);
  const sides = name === 'inset' || given.length === 4 ? fourSides(or(length, word('auto')))(given, scope) : undefined;
  if (!corners || !sides) return undefined;
  const [a, b, c, d] = sides.map((side, i) =>
    side === 'auto' ? 0 : name === 'rect' && i % 3 ? complement(side) : side,
  );
  return (box) => {
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const [left, top] = pointIn(name === 'xywh' ? [a, b] : [d, a], box);
    const right = name === 'xywh' ? left + resolved(c, width) : box.right - resolved(b, width);
    const bottom = name === 'xywh' ? top + resolved(d, height) : box.bottom - resolved(c, height);
    const radii = fittedRadii(radiiIn(corners, width, height), right - left, bottom - top);
    return isEmpty({ left, top, right, bottom })
      ? new Path()
      : new Path().roundedRect({ left, top, right, bottom }, radii);
  };
}

function pathShape([data, extra]: Values): BasicShape['pathIn'] | undefined {
  if (data?.type !== 'string' || extra) return undefined;
  try {
    const path = parsePath(data.text, '');
    return ({ left, top }) => new Path().append(path, translation(left, top));
  } catch {
    return undefined;
  }
}

const vertices = commaList(
  mapped(several(length, 2), ([x, y]): Position | undefined => (y === undefined ? y : [x, y])),
);

const basicShape: Read<BasicShape> = (value, scope) => {
  if (value?.type !== 'function') return undefined;
  const rule = wordOf(value.args[0]);
  const args = value.args.slice(rule === 'evenodd' || rule === 'nonzero' ? 2 : 0);
  const points = value.name === 'polygon' ? vertices(args, scope) : undefined;
  let pathIn = points && ((box: Box): Path => new Path().polygon(points.map((point) => pointIn(point, box))));
  if (/^(circle|ellipse)$/.test(value.name)) pathIn = roundShape(value, scope);
  else if (/^(inset|rect|xywh)$/.test(value.name)) pathIn = rectangularShape(value, scope);
  else if (value.name === 'path') pathIn = pathShape(args);
  return pathIn && { pathIn, isEvenOdd: rule === 'evenodd' };
};

const shapeInBox = anyOrder(
  one(basicShape),
  keyword('margin-box', 'border-box', 'padding-box', 'content-box', 'fill-box', 'stroke-box', 'view-box'),
);

export const clipPath: Parse<ClipPath> = (values, scope) => {
  const [url, parts] = [one(urlOf)(values, scope), shapeInBox(values, scope)];
  if (url !== undefined) return { url };
  return parts ? { shape: parts[0], box: parts[1] ?? 'border-box' } : keyword('none')(values, scope);
};
