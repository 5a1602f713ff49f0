// Transforms, in the syntax of SVG's attribute or of CSS's property.
import {
  type Affine,
  IDENTITY,
  multiply,
  type Point,
  rotation,
  scaling,
  translation,
} from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import { radians } from '../../../geometry/angle.js';
import { degreesIn, splitTopLevel } from '../../css/syntax.js';
import { fractionIn, lengthOf, numberIn, type UnitBasis } from './lengths.js';
import type { Style } from './properties.js';

const CALL = /[\s,]*([a-zA-Z3]+)\s*\(([^()]*)\)/y;
const ARGUMENT = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[a-z%]*|[^\s,]/gi;
const PLACES = new Map(Object.entries({ left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' }));

const about = ([x, y]: Point, m: Affine): Affine => multiply(translation(x, y), m, translation(-x, -y));

function stepOf(name: string, args: string[], basis: UnitBasis, box: Box): Affine | undefined {
  const x = (i: number): number => lengthOf(args[i] ?? '0', basis, box.right - box.left) ?? Number.NaN;
  const y = (i: number): number => lengthOf(args[i] ?? '0', basis, box.bottom - box.top) ?? Number.NaN;
  const number = (i: number): number => fractionIn(args[i]) ?? Number.NaN;
  const angle = (i: number): number => numberIn(args[i] ?? '0') ?? degreesIn(args[i]) ?? Number.NaN;
  const slope = (i: number): number => Math.tan(radians(angle(i)));
  switch (`${name}/${args.length}`) {
    case 'matrix/6':
      return [number(0), number(1), number(2), number(3), number(4), number(5)];
    case 'translate/1':
    case 'translate/2':
    case 'translatex/1':
    case 'translate3d/3':
      return translation(x(0), y(1));
    case 'translatey/1':
      return translation(0, y(0));
    case 'scale/1':
    case 'scale/2':
      return scaling(number(0), number(args.length - 1));
    case 'scalex/1':
      return scaling(number(0), 1);
    case 'scaley/1':
      return scaling(1, number(0));
    case 'rotate/1':
    case 'rotatez/1':
    case 'rotate/3':
      return about([x(1), y(2)], rotation(angle(0)));
    case 'skew/1':
    case 'skew/2':
    case 'skewx/1':
      return [1, slope(1), slope(0), 1, 0, 0];
    case 'skewy/1':
      return [1, slope(0), 0, 1, 0, 0];
    default:
      return undefined;
  }
}

/** CSS's `<position>` of one or two values. */
export function positionIn(text: string, basis: UnitBasis, box: Box): Point | undefined {
  let [across, down = 'center'] = splitTopLevel(text, ' ');
  if (/^(top|bottom)$/.test(across) || /^(left|right)$/.test(down)) [across, down] = [down, across];
  const x = lengthOf(PLACES.get(across) ?? across, basis, box.right - box.left);
  const y = lengthOf(PLACES.get(down) ?? down, basis, box.bottom - box.top);
  return x === undefined || y === undefined ? undefined : [box.left + x, box.top + y];
}

/** About the style's origin, in the box that percentages refer to. An invalid one is no transform. */
export function transformOf(text: string, style: Style, box: Box): Affine {
  let product = IDENTITY;
  for (let at = 0; at < text.length; at = CALL.lastIndex) {
    CALL.lastIndex = at;
    const call = CALL.exec(text);
    if (!call && /^[\s,]*$/.test(text.slice(at))) break;
    const step = call && stepOf(call[1].toLowerCase(), call[2].match(ARGUMENT) ?? [], style, box);
    if (!step?.every(Number.isFinite)) return IDENTITY;
    product = product === IDENTITY ? step : multiply(product, step);
  }
  const origin = style.transformOrigin ? positionIn(style.transformOrigin, style, box) : undefined;
  return about(origin ?? [box.left, box.top], product);
}
