// Leaf elements to display-list items: geometry meets style here.

import type { ElementOf } from '../../../schemas/drawing.js';
import { BLACK } from '../../base/color.js';
import { invalid } from '../../base/errors.js';
import { apply, IDENTITY, invert, multiply, scaling } from '../../geometry/2d/affine.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { Path } from '../../geometry/2d/path.js';
import type { StrokeStyle } from '../../geometry/2d/stroke.js';
import { filledShape, type Ink, type Item, type Paint, type Shape } from '../../render/2d/display-list.js';
import { emsOf, placeGlyphs } from '../../text/layout.js';
import { markerItems } from './markers.js';
import { type Outlined, outlineOf, placeOfText } from './outlines.js';
import { paintOf } from './paints.js';
import { colorOf, type State, type Walk } from './state.js';

const OPAQUE: Ink = { paint: { kind: 'color', color: BLACK }, opacity: 1 };
const MARKABLE = new Set(['line', 'polyline', 'polygon', 'arc', 'path']);

function inkOf(key: 'fill' | 'stroke', fallback: string, state: State, walk: Walk): Ink | undefined {
  const paint = paintOf(key, fallback, state, walk);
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

/** Keeps the place of a text's anchor, and nothing else of the transform. */
function atCanvasSize({ x = 0, y = 0 }: ElementOf<'text'>, state: State, { scale }: Walk): State {
  const [deviceX, deviceY] = apply(state.deviceFromUser, x, y);
  return { ...state, deviceFromUser: [scale, 0, 0, scale, deviceX - x * scale, deviceY - y * scale], isFlipped: false };
}

export function shapeItems(element: Outlined, pointer: string, given: State, walk: Walk): Item[] {
  let state = given;
  const { style } = state;
  const isLine = element.type === 'line' || element.type === 'polyline';
  let fill = inkOf('fill', isLine ? 'none' : 'black', state, walk);
  let stroke = inkOf('stroke', isLine ? 'black' : 'none', state, walk);
  if (element.type === 'polygon' && element.colors) {
    const paint = cornerPaint(element, pointer, state, walk);
    fill = paint && { paint, opacity: style.fillOpacity ?? 1 };
  }
  if (state.isClip) [fill, stroke] = isLine ? [undefined, OPAQUE] : [OPAQUE, undefined];
  if (element.type === 'text' && style.vectorEffect === 'non-scaling-text') state = atCanvasSize(element, state, walk);
  // Stencils add up where they overlap, so text with a line through it is filled as one path.
  if (
    element.type === 'text' &&
    fill &&
    !stroke &&
    style.antialias !== false &&
    (style.textDecoration ?? 'none') === 'none'
  ) {
    const deviceFromEm = multiply(state.deviceFromUser, multiply(placeOfText(element, state), emsOf(style)));
    const run = placeGlyphs(element.text, style, walk.fonts, element);
    return [{ kind: 'lettering', run, deviceFromEm, fill, blend: state.writeMode }];
  }
  const shape: Shape = {
    kind: 'shape',
    path: outlineOf(element, pointer, state, walk),
    deviceFromPath: state.deviceFromUser,
    fill: element.type === 'line' ? undefined : fill,
    isEvenOdd: style.fillRule === 'evenodd' && element.type !== 'text',
    stroke: style.strokeWidth === 0 ? undefined : stroke,
    strokeStyle: strokeStyleOf(state),
    antialias: style.antialias !== false,
    blend: state.writeMode,
    ellipse: undefined,
  };
  if ((style.vectorEffect ?? 'none') !== 'none') {
    shape.path = new Path().append(shape.path, multiply(scaling(1 / walk.scale), shape.deviceFromPath));
    shape.deviceFromPath = scaling(walk.scale);
  } else if (!shape.antialias) shape.ellipse = ellipseOf(element);
  const isMarked =
    (style.markerStart || style.markerMid || style.markerEnd) && MARKABLE.has(element.type) && !state.isClip;
  return isMarked && style.strokeWidth !== 0 ? [shape, ...markerItems(shape, stroke ?? OPAQUE, state, walk)] : [shape];
}

const pixelAt = (x: number, y: number, { deviceFromUser }: State): number[] =>
  apply(deviceFromUser, x, y).map((value) => Math.floor(value + 1e-9));

export function pointItems({ x, y, size = 1 }: ElementOf<'point'>, state: State, walk: Walk): Item[] {
  // A point has no inside to tell from its outline, so it shows in whichever paint it is given.
  const prefersStroke = state.style.stroke && (state.style.fill ?? 'none') === 'none';
  const fill = state.isClip ? OPAQUE : inkOf(prefersStroke ? 'stroke' : 'fill', 'black', state, walk);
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
  const fill = state.isClip ? OPAQUE : inkOf('fill', 'black', state, walk);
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
