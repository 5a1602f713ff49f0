// A box's background, its border and its children, in the box's own coordinates.
import type { ElementOf } from '../../../../schemas/drawing.js';
import { BLACK, type Rgba, tryParseColor } from '../../../base/color.js';
import { SIDES } from '../../../css/cascade/properties/property.js';
import { borderItems, type Line } from '../../../css/paint/borders.js';
import { boxShadowItems } from '../../../css/paint/shadows.js';
import { inset, type Outline, pathOf, ringOf, Space } from '../../../css/paint/space.js';
import { boxShadows } from '../../../css/values/effects.js';
import type { Sides } from '../../../css/values/grammar.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAt } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { PLAIN_STROKE } from '../../../geometry/2d/stroke.js';
import { filledShape, type Item, type Paint, plainGroup, type Shape } from '../../../render/2d/display-list.js';
import { Blend } from '../../../render/kernels/constants.js';
import { cssValue, layersOf } from '../css-values.js';
import { paintFrom } from '../paints.js';
import { colorOf, type State, type Walk } from '../state.js';
import type { Frame } from './frame.js';
import { radiiOf } from './lengths.js';
import { borderOf } from './style.js';

const SOLID: Paint = { kind: 'color', color: BLACK };

/** Edges that lie on whole pixels are sharp, so an upright box is moved to the nearest, as a browser does. */
function snapped({ width, height }: Frame, { deviceFromUser: [a, b, c, d, e, f] }: State): Box {
  if (b || c || width * a < 1 || height * d < 1) return boxAt(0, 0, width, height);
  const [x, y] = [
    (at: number): number => (Math.round(at * a + e) - e) / a,
    (at: number): number => (Math.round(at * d + f) - f) / d,
  ];
  return { left: x(0), top: y(0), right: x(width), bottom: y(height) };
}

/** Unlike CSS's, dashes keep one length and are not fitted to the corners. */
function brokenBorder(shape: Shape, outline: Outline, border: Sides, isDotted: boolean): Item[] {
  const along = (path: Path, width: number): Shape => ({
    ...shape,
    path,
    fill: undefined,
    stroke: shape.fill,
    strokeStyle: {
      ...PLAIN_STROKE,
      width,
      cap: isDotted ? 'round' : 'butt',
      dashes: isDotted ? [0, width * 2] : [width * 3, width * 2],
    },
  });
  const middle = inset(outline, border, 0.5);
  if (border.every((side) => side === border[0])) return [along(pathOf(middle), border[0])];
  const { left, top, right, bottom } = middle;
  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
  return border.flatMap((width, i) => (width ? along(new Path().polyline(corners.slice(i, i + 2)), width) : []));
}

/** A side's own field comes first, then `borderColor` and `borderStyle`, and then `border`. */
function linesOf(element: ElementOf<'box'>, pointer: string, current: Rgba, state: State, walk: Walk): Line[] {
  const lineOf = (key: 'border' | `border${(typeof SIDES)[number]}`): Line | undefined => {
    const own = element[key] ? borderOf(element[key], `${pointer}/${key}`, state) : undefined;
    return own && { style: own.style, color: own.color && own.color !== 'currentcolor' ? own.color : current };
  };
  const { borderColor, borderStyle } = element;
  const whole = lineOf('border');
  const usual = {
    style: borderStyle ?? whole?.style ?? 'solid',
    color: borderColor ? colorOf(borderColor, `${pointer}/borderColor`, walk) : (whole?.color ?? BLACK),
  };
  return SIDES.map((side) => lineOf(`border${side}`) ?? usual);
}

export function boxItems(element: ElementOf<'box'>, frame: Frame, state: State, walk: Walk): Item[] {
  const { background = 'none', backgroundColor, backgroundImage, boxShadow, borderRadius } = element;
  const { pointer, border } = frame;
  const box = snapped(frame, state);
  const outline = {
    ...box,
    radii: borderRadius ? radiiOf(borderRadius, box.right - box.left, box.bottom - box.top, pointer, state) : undefined,
  };
  const shapeOf = (path: Path, paint: Paint): Shape => ({
    ...filledShape(path, state.deviceFromUser, paint),
    antialias: state.style.antialias !== false,
    blend: state.writeMode,
  });
  if (state.isClip) return [shapeOf(pathOf(outline), SOLID)];
  const [space, inner, { fill }] = [new Space(state.deviceFromUser, walk.scale), inset(outline, border), state.style];
  const current = (): Rgba => (typeof fill === 'string' && tryParseColor(fill)) || BLACK;
  const shadows = boxShadow
    ? cssValue(boxShadows, boxShadow, `${pointer}/boxShadow`, 'a list of shadows such as "0 4px 12px #0003"', state)
    : undefined;
  const items = shadows ? boxShadowItems(shadows, false, outline, current(), false, space) : [];
  for (const [key, given] of [
    ['backgroundColor', backgroundColor],
    ['background', background],
    ['backgroundImage', backgroundImage],
  ] as const) {
    // As in CSS, the first of several backgrounds lies on top.
    for (const layer of typeof given === 'string' ? layersOf(given).reverse() : given ? [given] : []) {
      const paint = paintFrom(layer, `${pointer}/${key}`, () => box, state, walk);
      if (paint) items.push(shapeOf(pathOf(outline), paint));
    }
  }
  if (shadows) items.push(...boxShadowItems(shadows, true, inner, current(), false, space));
  if (border.some(Boolean)) {
    const lines = linesOf(element, pointer, current(), state, walk);
    const [{ style, color }] = lines;
    const shape = { ...shapeOf(ringOf(outline, inner), { kind: 'color', color }), isEvenOdd: true };
    if (lines.some((line) => line !== lines[0])) items.push(...borderItems(outline, border, lines, space));
    else items.push(...(style === 'solid' ? [shape] : brokenBorder(shape, outline, border, style === 'dotted')));
  } else if ((element.borderColor ?? element.borderStyle) && (element.borderWidth ?? element.border) === undefined)
    walk.context.warnings.add('unused_option', `The border at ${pointer} needs a borderWidth.`);
  const children = frame.children.flatMap((child) => walk.itemsOf(child.element, child.pointer, state, child));
  if (element.overflow !== 'hidden') return items.concat(children);
  return [...items, plainGroup(children, [{ ...shapeOf(pathOf(inner), SOLID), blend: Blend.Normal }])];
}
