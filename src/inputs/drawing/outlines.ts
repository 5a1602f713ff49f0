import type { ElementOf } from '../../../schemas/drawing.js';
import { invalid } from '../../base/errors.js';
import type { Point } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { parsePath } from '../../geometry/2d/path-syntax.js';
import { cosSin, radians } from '../../geometry/angle.js';
import type { Sized, State, Walk } from './state.js';

export type Outlined = Sized<
  ElementOf<'line' | 'polyline' | 'polygon' | 'rect' | 'circle' | 'ellipse' | 'arc' | 'path'>
>;

const LONG_PATH = 16;

function arcPath(arc: ElementOf<'arc'>, pointer: string): Path {
  const { cx = 0, cy = 0, r, rx = r, ry = r, startAngle, endAngle, close = 'open' } = arc;
  if (rx === undefined || ry === undefined) throw invalid(`${pointer}/r`, 'An arc needs r, or both rx and ry.');
  const sign = arc.counterclockwise ? -1 : 1;
  const turn = (endAngle - startAngle) * sign;
  const sweep = sign * (Math.abs(turn) >= 360 ? 360 : (turn + 360) % 360);
  const at = (angle: number): Point => [cx + rx * cosSin(angle)[0], cy + ry * cosSin(angle)[1]];
  const path = new Path().moveTo(...at(startAngle));
  path.arcTo([cx, cy], [rx, 0], [0, ry], radians(startAngle % 360), radians(sweep), ...at(startAngle + sweep));
  if (close === 'pie' && Math.abs(sweep) < 360) path.lineTo(cx, cy);
  return close === 'open' && Math.abs(sweep) < 360 ? path : path.close();
}

function newOutlineOf(element: Outlined, pointer: string, state: State): Path {
  const path = new Path();
  switch (element.type) {
    case 'line':
      return path.moveTo(element.x1, element.y1).lineTo(element.x2, element.y2);
    case 'polyline':
      return path.polyline(element.points);
    case 'polygon':
      return path.polygon(element.points);
    case 'rect': {
      const { x = 0, y = 0, width = 0, height = 0, rx, ry } = element;
      return width && height ? path.rect(x, y, width, height, rx ?? ry, ry ?? rx) : path;
    }
    case 'circle':
    case 'ellipse': {
      const [rx, ry] = element.type === 'circle' ? [element.r, element.r] : [element.rx, element.ry];
      // The midpoint methods draw a pixel or a line where a radius is 0.
      return (rx && ry) || state.style.antialias === false
        ? path.ellipse(element.cx ?? 0, element.cy ?? 0, rx, ry)
        : path;
    }
    case 'arc':
      return arcPath(element, pointer);
    case 'path':
      return parsePath(element.d, `${pointer}/d`);
  }
}

/** An element's geometry in user space. As in SVG, a shape of no size has none. */
export function outlineOf(element: Outlined, pointer: string, state: State, { context, outlines }: Walk): Path {
  if (!('points' in element || 'd' in element)) return newOutlineOf(element, pointer, state);
  const path = outlines.get(element) ?? newOutlineOf(element, pointer, state);
  context.budget.spend('pathPoints', path.verbs.length);
  // A long one is kept once it has been met twice.
  if (path.verbs.length >= LONG_PATH) outlines.set(element, outlines.has(element) ? path : undefined);
  return path;
}
