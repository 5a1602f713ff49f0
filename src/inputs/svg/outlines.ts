// The path of each basic shape.

import type { Element } from '../../css/element.js';
import { Path } from '../../geometry/2d/path.js';
import { parsePathUpToError } from '../../geometry/2d/path-syntax.js';
import { withoutStrayHandles } from '../../geometry/2d/stray-handles.js';
import { subjectOf } from './left-out.js';
import { leadingNumbers } from './lengths.js';
import type { Walk } from './state.js';
import type { Given } from './units.js';
import { across, down, type Measures, radial } from './units.js';

export const SHAPES = new Set(['path', 'rect', 'circle', 'ellipse', 'line', 'polyline', 'polygon']);

const GEOMETRY = ['x', 'y', 'width', 'height', 'cx', 'cy', 'r', 'rx', 'ry'] as const;

/** Paths that can be used again, and so are shared by each use. */
const parsed = new WeakMap<Element, Path>();

export function pathFromData(data: string, { context }: Walk): Path {
  const { path, error } = parsePathUpToError(data);
  if (error)
    context.warnings.add(
      'invalid_value',
      `The ${subjectOf(context)} has path data with an error, and is drawn only up to it.`,
    );
  return withoutStrayHandles(path);
}

/** Each of a pair of radii stands in for the other. */
function radiiOf(rx: Given, ry: Given, measures: Measures): [number, number] {
  const [x, y] = [across(rx, measures), down(ry, measures)].map((radius = -1) => (radius < 0 ? undefined : radius));
  return [x ?? y ?? 0, y ?? x ?? 0];
}

function polylineOf(points: string | undefined, isClosed: boolean): Path {
  const numbers = leadingNumbers(points);
  if (numbers.length < 4) return new Path();
  const path = new Path().moveTo(numbers[0], numbers[1]);
  for (let i = 2; i + 1 < numbers.length; i += 2) path.lineTo(numbers[i], numbers[i + 1]);
  return isClosed ? path.close() : path;
}

/** The attributes, and over them what CSS says of the geometry. */
export function geometryOf({ attributes }: Element, { style }: Measures): Record<string, Given> {
  const keys = style.isPlain ? [] : GEOMETRY.filter((key) => typeof style[key] !== 'string');
  return keys.length ? { ...attributes, ...Object.fromEntries(keys.map((key) => [key, style[key]])) } : attributes;
}

/** For a shape that has no lengths, and so is the same wherever it is used. */
function sharedPathOf(element: Element, { style }: Measures, walk: Walk): Path | undefined {
  const { name, attributes } = element;
  const data = (style.d === 'auto' ? (attributes.d ?? '') : style.d).replace(/^none$/, '');
  const path =
    parsed.get(element) ??
    (name === 'path' ? pathFromData(data, walk) : polylineOf(attributes.points, name === 'polygon'));
  if (walk.isReusing) parsed.set(element, path);
  walk.context.budget.spend('pathPoints', path.verbs.length);
  return path.verbs.length > 1 ? path : undefined;
}

/** Undefined if it has no size, or is no shape. */
export function outlineOf(element: Element, measures: Measures, walk: Walk): Path | undefined {
  const given = geometryOf(element, measures);
  const x = (text: Given): number => across(text, measures) ?? 0;
  const y = (text: Given): number => down(text, measures) ?? 0;
  switch (element.name) {
    case 'path':
    case 'polyline':
    case 'polygon':
      return sharedPathOf(element, measures, walk);
    case 'rect': {
      const [width, height] = [x(given.width), y(given.height)];
      if (width <= 0 || height <= 0) return undefined;
      return new Path().rect(x(given.x), y(given.y), width, height, ...radiiOf(given.rx, given.ry, measures));
    }
    case 'circle': {
      const r = radial(given.r, measures) ?? 0;
      return r > 0 ? new Path().ellipse(x(given.cx), y(given.cy), r, r) : undefined;
    }
    case 'ellipse': {
      const [rx, ry] = radiiOf(given.rx, given.ry, measures);
      return rx && ry ? new Path().ellipse(x(given.cx), y(given.cy), rx, ry) : undefined;
    }
    case 'line':
      return new Path().moveTo(x(given.x1), y(given.y1)).lineTo(x(given.x2), y(given.y2));
    default:
      return undefined;
  }
}
