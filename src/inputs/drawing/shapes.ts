// Leaf elements to display-list items: geometry meets style here.

import type { ElementOf } from '../../../schemas/drawing.js';
import { BLACK } from '../../base/color.js';
import { invalid } from '../../base/errors.js';
import { apply, IDENTITY, invert, multiply, scaling } from '../../geometry/2d/affine.js';
import { type Box, boxAt } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { Path } from '../../geometry/2d/path.js';
import type { StrokeStyle } from '../../geometry/2d/stroke.js';
import { tightBoxOf } from '../../geometry/2d/tight-box.js';
import { filledShape, type Ink, type Item, type Paint, type Shape } from '../../render/2d/display-list.js';
import { markerItems } from './markers.js';
import { type Outlined, outlineOf } from './outlines.js';
import { paintFrom } from './paints.js';
import { colorOf, type State, type Walk } from './state.js';

const OPAQUE: Ink = { paint: { kind: 'color', color: BLACK }, opacity: 1 };
const MARKABLE = new Set(['line', 'polyline', 'polygon', 'arc', 'path']);

function inkOf(
  key: 'fill' | 'stroke',
  fallback: string,
  boundsOf: () => Box,
  state: State,
  walk: Walk,
): Ink | undefined {
  const field = state.style[key] ?? fallback;
  if (field === 'none') return undefined;
  const paint = paintFrom(field, `${state.sources[key]}/${key}`, boundsOf, state, walk);
  return paint && { paint, opacity: (key === 'fill' ? state.style.fillOpacity : state.style.strokeOpacity) ?? 1 };
}

function strokeStyleOf({ style }: State): StrokeStyle {
  const dashes = style.strokeDasharray;
  return {
    width: style.strokeWidth ?? 1,
    cap: style.strokeLinecap ?? 'butt',
    join: style.strokeLinejoin ?? 'miter',
    miterLimit: style.strokeMiterlimit ?? 4,
    dashes: dashes?.some((length) => length > 0) ? dashes : undefined,
    dashOffset: style.strokeDashoffset ?? 0,
    trimStart: 0,
    trimEnd: 0,
  };
}

function cornerPaint(
  { points, colors = [] }: ElementOf<'polygon'>,
  pointer: string,
  state: State,
  walk: Walk,
): Paint | undefined {
  if (colors.length !== points.length)
    throw invalid(`${pointer}/colors`, `Needs one colour for each of the ${points.length} points.`);
  if (!points.length) return undefined;
  // In device space, single precision is enough.
  const onDevice = points.map(([x, y]) => apply(state.deviceFromUser, x, y));
  return {
    kind: 'corners',
    points: onDevice,
    colors: colors.map((color, i) => colorOf(color, `${pointer}/colors/${i}`, walk)),
    paintFromDevice: fromAffine(IDENTITY),
  };
}

function ellipseOf(element: Outlined): Shape['ellipse'] {
  if (element.type !== 'circle' && element.type !== 'ellipse') return undefined;
  const { cx = 0, cy = 0 } = element;
  return element.type === 'circle'
    ? { cx, cy, rx: element.r, ry: element.r, isCircle: true }
    : { cx, cy, rx: element.rx, ry: element.ry, isCircle: false };
}

/** `boundsOf` gives the shape's box in user space, for the paints that need it. */
export function inksOf(isLine: boolean, boundsOf: () => Box, state: State, walk: Walk): { fill?: Ink; stroke?: Ink } {
  const fill = inkOf('fill', isLine ? 'none' : 'black', boundsOf, state, walk);
  const stroke = inkOf('stroke', isLine ? 'black' : 'none', boundsOf, state, walk);
  return !state.isClip ? { fill, stroke } : isLine ? { stroke: OPAQUE } : { fill: OPAQUE };
}

/** One shape, or two if its stroke lies under its fill. */
export function paintedShape(
  path: Path,
  fill: Ink | undefined,
  stroke: Ink | undefined,
  state: State,
  walk: Walk,
): Shape[] {
  const { style } = state;
  const shape: Shape = {
    kind: 'shape',
    path,
    deviceFromPath: state.deviceFromUser,
    fill,
    isEvenOdd: style.fillRule === 'evenodd',
    stroke: style.strokeWidth === 0 ? undefined : stroke,
    strokeStyle: strokeStyleOf(state),
    antialias: style.antialias !== false,
    blend: state.writeMode,
    ellipse: undefined,
  };
  if ((style.vectorEffect ?? 'none') !== 'none') {
    // Each use then has a copy, which takes as much memory as this many elements.
    walk.context.budget.spend('elements', path.values.length >> 7);
    shape.path = new Path().append(path, multiply(scaling(1 / walk.scale), shape.deviceFromPath));
    shape.deviceFromPath = scaling(walk.scale);
  }
  return style.paintOrder === 'stroke' && fill && shape.stroke
    ? [
        { ...shape, fill: undefined },
        { ...shape, stroke: undefined },
      ]
    : [shape];
}

export function shapeItems(element: Outlined, pointer: string, state: State, walk: Walk): Item[] {
  const { style } = state;
  const path = outlineOf(element, pointer, state, walk);
  let { fill, stroke } = inksOf(
    element.type === 'line' || element.type === 'polyline',
    () => tightBoxOf(path),
    state,
    walk,
  );
  if (element.type === 'polygon' && element.colors) {
    const paint = cornerPaint(element, pointer, state, walk);
    if (!state.isClip) fill = paint && { paint, opacity: style.fillOpacity ?? 1 };
  }
  const shapes = paintedShape(path, element.type === 'line' ? undefined : fill, stroke, state, walk);
  const [shape] = shapes;
  if (!shape.antialias && shape.path === path) shape.ellipse = ellipseOf(element);
  const isMarked =
    (style.markerStart || style.markerMid || style.markerEnd) && MARKABLE.has(element.type) && !state.isClip;
  return isMarked && style.strokeWidth !== 0
    ? [...shapes, ...markerItems(shape, stroke ?? OPAQUE, state, walk)]
    : shapes;
}

const pixelAt = (x: number, y: number, { deviceFromUser }: State): number[] =>
  apply(deviceFromUser, x, y).map((value) => Math.floor(value + 1e-9));

export function pointItems({ x, y, size = 1 }: ElementOf<'point'>, state: State, walk: Walk): Item[] {
  // A point has no inside to tell from its outline, so it shows in whichever paint it is given.
  const prefersStroke = state.style.stroke && (state.style.fill ?? 'none') === 'none';
  const fill = state.isClip
    ? OPAQUE
    : inkOf(
        prefersStroke ? 'stroke' : 'fill',
        'black',
        () => boxAt(x - size / 2, y - size / 2, size, size),
        state,
        walk,
      );
  if (!fill || !invert(state.deviceFromUser)) return [];
  const radius = (size * walk.scale) / 2;
  const [column, row] = pixelAt(x, y, state);
  const path =
    radius <= 0.5
      ? new Path().rect(column, row, 1, 1)
      : new Path().ellipse(...apply(state.deviceFromUser, x, y), radius, radius);
  return [
    {
      ...filledShape(path, IDENTITY, fill.paint),
      fill,
      antialias: state.style.antialias !== false,
      blend: state.writeMode,
    },
  ];
}

export function seedFillItems(
  element: ElementOf<'floodFill' | 'boundaryFill'>,
  pointer: string,
  state: State,
  walk: Walk,
): Item[] {
  const fill = state.isClip ? OPAQUE : inkOf('fill', 'black', () => walk.canvas, state, walk);
  const [x, y] = pixelAt(element.x, element.y, state);
  const boundary = element.type === 'boundaryFill' ? colorOf(element.boundary, `${pointer}/boundary`, walk) : undefined;
  const { tolerance = 0, connectivity = 4, opacity = 1 } = element;
  if (!fill) return [];
  return [
    {
      kind: 'seedFill',
      x,
      y,
      boundary,
      tolerance,
      connectivity,
      fill: { ...fill, opacity: fill.opacity * opacity },
      blend: state.writeMode,
    },
  ];
}
