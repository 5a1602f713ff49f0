// CSS's shapes, as values of clip-path.
import { translation } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { splitTopLevel } from '../css/syntax.js';
import { pathFromData } from './outlines.js';
import type { State, Walk } from './state.js';
import { positionIn } from './style/transform.js';
import { across, boxOfSize, down, type Measures, radial, sizeOf } from './units.js';

function roundShape(isCircle: boolean, text: string, box: Box, measures: Measures): Path | undefined {
  const [radii, place = 'center'] = text.split(/\bat\b/);
  const centre = positionIn(place, measures.style, box);
  if (!centre) return undefined;
  const [x, y] = centre;
  const [gapsX, gapsY] = [
    [x - box.left, box.right - x],
    [y - box.top, box.bottom - y],
  ];
  const radius = (word: string | undefined, read: typeof across, gaps: number[]): number =>
    read(word, measures) ?? (word === 'farthest-side' ? Math.max : Math.min)(...gaps.map(Math.abs));
  const [first, second] = splitTopLevel(radii, ' ');
  const rx = isCircle ? radius(first, radial, [...gapsX, ...gapsY]) : radius(first, across, gapsX);
  return new Path().ellipse(x, y, rx, isCircle ? rx : radius(second, down, gapsY));
}

/** Within a box whose corner is the origin. */
function insetShape(text: string, measures: Measures): Path {
  const [sides, corners = ''] = text.split(/\bround\b/);
  const [top, right = top, bottom = top, left = right] = splitTopLevel(sides, ' ');
  const [x, y] = [across(left, measures) ?? 0, down(top, measures) ?? 0];
  const width = measures.viewport.width - x - (across(right, measures) ?? 0);
  const height = measures.viewport.height - y - (down(bottom, measures) ?? 0);
  const [radius] = splitTopLevel(corners, ' ');
  const radii = [across, down].map((read) => Math.max(0, read(radius, measures) ?? 0));
  return width > 0 && height > 0 ? new Path().rect(x, y, width, height, radii[0], radii[1]) : new Path();
}

function polygonShape(text: string, measures: Measures): Path {
  const pairs = splitTopLevel(text, ',').map((pair) => splitTopLevel(pair, ' '));
  return new Path().polygon(pairs.map(([x, y]) => [across(x, measures) ?? 0, down(y, measures) ?? 0]));
}

/** Undefined for an invalid one. */
export function basicShapeOf(
  value: string,
  { style, viewport }: State,
  boxOf: (withStrokes: boolean) => Box,
  walk: Walk,
): { path: Path; isEvenOdd: boolean } | undefined {
  const [, name = 'inset', rule, text] =
    /^(?:[a-z-]+\s+)?([a-z]+)\((?:\s*(evenodd|nonzero)\s*,)?(.*)\)/s.exec(value) ?? [];
  const reference = /\b(view|fill|content|padding|stroke|border|margin)-box\b/.exec(value)?.[1];
  if (text === undefined && !reference) return undefined;
  const box = reference === 'view' ? boxOfSize(viewport) : boxOf(!/fill|content|padding/.test(reference ?? ''));
  if (box.left > box.right) return undefined;
  const measures = { style, viewport: sizeOf(box) };
  const makers = new Map<string, () => Path | undefined>([
    ['circle', () => roundShape(true, text, boxOfSize(measures.viewport), measures)],
    ['ellipse', () => roundShape(false, text, boxOfSize(measures.viewport), measures)],
    ['inset', () => insetShape(text ?? '0', measures)],
    ['polygon', () => polygonShape(text, measures)],
    ['path', () => pathFromData(text.trim().slice(1, -1), walk)],
  ]);
  const path = makers.get(name)?.();
  return path && { path: new Path().append(path, translation(box.left, box.top)), isEvenOdd: rule === 'evenodd' };
}
