// A box's background, its border and its children, in the box's own coordinates.
import type { ElementOf } from '../../../../schemas/drawing.js';
import { BLACK } from '../../../base/color.js';
import { IDENTITY, type Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAt, isEmpty } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { PLAIN_STROKE } from '../../../geometry/2d/stroke.js';
import { filledShape, type Item, type Paint, plainGroup, type Shape } from '../../../render/2d/display-list.js';
import { Blend } from '../../../render/kernels/constants.js';
import { splitTopLevel } from '../../css/syntax.js';
import { paintFrom } from '../paints.js';
import { colorOf, type State, type Walk } from '../state.js';
import type { Frame, Sides } from './frame.js';
import { radiiOf } from './lengths.js';

const SOLID: Paint = { kind: 'color', color: BLACK };

/** The outline that lies a share of the way through the border. */
function outlineAt(share: number, box: Box, radii: Point[], border: Sides): Path {
  const [top, right, bottom, left] = border.map((side) => side * share);
  const inner = { left: box.left + left, top: box.top + top, right: box.right - right, bottom: box.bottom - bottom };
  const corners = radii.map(
    ([x, y], i): Point => [Math.max(0, x - (i % 3 ? right : left)), Math.max(0, y - (i < 2 ? top : bottom))],
  );
  return isEmpty(inner) ? new Path() : new Path().roundedRect(inner, corners);
}

/** Edges that lie on whole pixels are sharp, so an upright box is moved to the nearest, as a browser does. */
function snapped({ width, height }: Frame, { deviceFromUser: [a, b, c, d, e, f] }: State): Box {
  if (b || c || width * a < 1 || height * d < 1) return boxAt(0, 0, width, height);
  const [x, y] = [
    (at: number): number => (Math.round(at * a + e) - e) / a,
    (at: number): number => (Math.round(at * d + f) - f) / d,
  ];
  return { left: x(0), top: y(0), right: x(width), bottom: y(height) };
}

function brokenBorder(shape: Shape, box: Box, radii: Point[], border: Sides, isDotted: boolean): Item[] {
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
  if (border.every((side) => side === border[0])) return [along(outlineAt(0.5, box, radii, border), border[0])];
  const [top, right, bottom, left] = [
    box.top + border[0] / 2,
    box.right - border[1] / 2,
    box.bottom - border[2] / 2,
    box.left + border[3] / 2,
  ];
  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
  return border.flatMap((width, i) => (width ? along(new Path().polyline(corners.slice(i, i + 2)), width) : []));
}

export function boxItems(element: ElementOf<'box'>, frame: Frame, state: State, walk: Walk): Item[] {
  const { background = 'none', borderColor, borderStyle = 'solid' } = element;
  const { pointer, border } = frame;
  const box = snapped(frame, state);
  const radii = radiiOf(element.borderRadius, box.right - box.left, box.bottom - box.top, pointer);
  const shapeOf = (path: Path, paint: Paint): Shape => ({
    ...filledShape(path, state.deviceFromUser, paint),
    antialias: state.style.antialias !== false,
    blend: state.writeMode,
  });
  const outline = outlineAt(0, box, radii, border);
  if (state.isClip) return [shapeOf(outline, SOLID)];
  const items: Item[] = [];
  // As in CSS, the first of several backgrounds lies on top.
  for (const layer of typeof background === 'string' ? splitTopLevel(background, ',').reverse() : [background]) {
    const paint = paintFrom(layer, `${pointer}/background`, () => box, state, walk);
    if (paint) items.push(shapeOf(outline, paint));
  }
  if (border.some(Boolean)) {
    const color = borderColor ? colorOf(borderColor, `${pointer}/borderColor`, walk) : BLACK;
    const ring = new Path().append(outline, IDENTITY).append(outlineAt(1, box, radii, border), IDENTITY);
    const shape = { ...shapeOf(ring, { kind: 'color', color }), isEvenOdd: true };
    items.push(
      ...(borderStyle === 'solid' ? [shape] : brokenBorder(shape, box, radii, border, borderStyle === 'dotted')),
    );
  } else if ((borderColor ?? element.borderStyle) && element.borderWidth === undefined)
    walk.context.warnings.add('unused_option', `The border at ${pointer} needs a borderWidth.`);
  const children = frame.children.flatMap((child) => walk.itemsOf(child.element, child.pointer, state, child));
  if (element.overflow !== 'hidden') return items.concat(children);
  return [
    ...items,
    plainGroup(children, [{ ...shapeOf(outlineAt(1, box, radii, border), SOLID), blend: Blend.Normal }]),
  ];
}
