// A path and a style to display-list items.

import { LAYERS } from '../../css/cascade/properties/svg.js';
import type { Element } from '../../css/element.js';
import { resolved } from '../../css/values/lengths.js';
import { IDENTITY, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { PathRuler } from '../../geometry/2d/path-ruler.js';
import { PLAIN_STROKE, type StrokeStyle } from '../../geometry/2d/stroke.js';
import { tightBoxOf } from '../../geometry/2d/tight-box.js';
import type { Item, Shape } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import { diagonalOf, numberIn } from './lengths.js';
import { markerItems } from './markers.js';
import { outlineOf } from './outlines.js';
import { inkOf } from './paints/ink.js';
import type { Painted, State, Walk } from './state.js';

/** An edge through the centres of pixels then rounds up, as it does in browsers. */
const NUDGE = translation(2 ** -10, 2 ** -10);

/** `dashScale` is the true length of a path over the one that its author gave. */
function strokeStyleOf({ style, viewport }: State, dashScale: number): StrokeStyle {
  const whole = diagonalOf(viewport);
  const dashes = style.strokeDasharray.map((length) => resolved(length, whole) * dashScale);
  return {
    width: resolved(style.strokeWidth, whole),
    cap: style.strokeLinecap,
    join: style.strokeLinejoin === 'miter-clip' ? 'miter' : style.strokeLinejoin,
    miterLimit: style.strokeMiterlimit,
    clipsMiter: style.strokeLinejoin === 'miter-clip',
    dashes: dashes.some((length) => length > 0) ? dashes : undefined,
    dashOffset: resolved(style.strokeDashoffset, whole) * dashScale,
    trimStart: 0,
    trimEnd: 0,
  };
}

export function styledShape(path: Path, painted: Painted, walk: Walk, dashScale = 1): Shape {
  const { state } = painted;
  const { style } = state;
  const stroke = inkOf('stroke', painted, walk);
  const strokeStyle = stroke ? strokeStyleOf(state, dashScale) : PLAIN_STROKE;
  const isOnCanvas = stroke && style.vectorEffect;
  if (isOnCanvas) walk.spend(path.values.length >> 7);
  return {
    kind: 'shape',
    path: isOnCanvas ? new Path().append(path, multiply(scaling(1 / walk.scale), state.deviceFromUser)) : path,
    deviceFromPath: isOnCanvas ? scaling(walk.scale) : state.deviceFromUser,
    fill: inkOf('fill', painted, walk),
    isEvenOdd: state.purpose === 'clip' ? style.clipRule : style.fillRule,
    stroke: strokeStyle.width > 0 ? stroke : undefined,
    strokeStyle,
    antialias: style.shapeRendering,
    blend: Blend.Normal,
    ellipse: undefined,
  };
}

export function inPaintOrder(shape: Shape, markers: Item[], { style }: State): Item[] {
  if (style.paintOrder === LAYERS) return shape.fill || shape.stroke ? [shape, ...markers] : markers;
  return style.paintOrder.flatMap((layer) => {
    if (layer === 'markers') return markers;
    return shape[layer] ? [{ ...shape, [layer === 'fill' ? 'stroke' : 'fill']: undefined }] : [];
  });
}

export function shapeItems(element: Element, state: State, walk: Walk): Item[] {
  const path = outlineOf(element, state, walk);
  if (!path) return [];
  const { style } = state;
  const painted = { state, boxOf: (): Box => tightBoxOf(path, IDENTITY) };
  const stated = style.strokeDasharray.length ? (numberIn(element.attributes.pathLength) ?? 0) : 0;
  const shape = styledShape(path, painted, walk, stated > 0 ? new PathRuler(path).length / stated : 1);
  if (element.name === 'line') shape.fill = undefined;
  walk.geometry.shapes.push(shape);
  if (style.visibility !== 'visible') return [];
  if (!shape.antialias) shape.deviceFromPath = multiply(NUDGE, shape.deviceFromPath);
  const isMarked = state.purpose === 'paint' && (style.markerStart || style.markerMid || style.markerEnd);
  return inPaintOrder(shape, isMarked ? markerItems(path, painted, walk) : [], state);
}
