// How far a filter spreads what it is given, and the space in which it can be worked out.
import { type Affine, maxStretch } from '../../../geometry/2d/affine.js';
import { type Box, EVERYWHERE, inflate, intersection, transformBox } from '../../../geometry/2d/box.js';
import { type FilterOf, type Primitive, SOURCE } from './filter.js';
import { transferred } from './tables.js';

type Any = Primitive<unknown>;

function ownReach(primitive: Any, stretch: number): number {
  switch (primitive.kind) {
    case 'blur':
      return Math.max(primitive.x, primitive.y) * stretch * 3 + 2;
    case 'morphology':
    case 'displacement':
      return Math.max(Math.abs(primitive.x), Math.abs(primitive.y)) * stretch + 1;
    case 'offset':
      return Math.hypot(primitive.dx, primitive.dy) * stretch + 1;
    case 'convolve':
      return primitive.edge === 'wrap'
        ? Infinity
        : primitive.taps.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0);
    case 'tile':
      return Infinity;
    default:
      return Number(primitive.kind === 'lighting');
  }
}

/** The most device pixels between a pixel of the result and any that it depends on. */
export function reachOf({ primitives, deviceFromUser }: FilterOf<unknown>): number {
  const stretch = maxStretch(deviceFromUser);
  const reaches: number[] = [];
  for (const primitive of primitives) {
    const before = primitive.inputs.map((input) => (input === SOURCE ? 0 : reaches[input]));
    reaches.push(ownReach(primitive, stretch) + Math.max(0, ...before));
  }
  return reaches.at(-1) ?? 0;
}

/** Whether it can give something where its inputs have nothing near. */
function fillsEmptiness(primitive: Any): boolean {
  if (primitive.kind === 'flood') return primitive.color[3] > 0;
  if (primitive.kind === 'colorMatrix') return primitive.values[19] > 0;
  if (primitive.kind === 'transfer') return !(transferred(primitive.functions[3], 0) <= 0);
  if (primitive.kind === 'composite') return typeof primitive.operator !== 'string' && primitive.operator[3] > 0;
  if (primitive.kind === 'convolve') return primitive.bias > 0;
  return ['image', 'turbulence', 'lighting'].includes(primitive.kind);
}

/** A box in device space around the result, from one around the source. */
export function filteredBounds(filter: FilterOf<unknown>, source: Box): Box {
  const region = filter.region ? transformBox(filter.deviceFromUser, filter.region) : EVERYWHERE;
  const reach = reachOf(filter);
  const isFilled = reach === Infinity || filter.primitives.some(fillsEmptiness);
  return isFilled ? region : intersection(region, inflate(source, reach));
}

const isSimilarity = ([a, b, c, d]: Affine): boolean =>
  Math.abs(a * c + b * d) + Math.abs(a * a + b * b - c * c - d * d) < (a * a + b * b) * 1e-3;

/** Whether the rows and columns of the device will do, as they do if they are those of user space or nothing tells. */
export function worksOnDevice({ primitives, deviceFromUser: m }: FilterOf<unknown>): boolean {
  if (!m[1] && !m[2] && m[0] > 0 && m[3] > 0) return true;
  return primitives.every((primitive) => {
    if (primitive.subregion && (m[1] || m[2])) return false;
    if (primitive.kind === 'blur') return (!m[1] && !m[2]) || (primitive.x === primitive.y && isSimilarity(m));
    return ['flood', 'image', 'colorMatrix', 'transfer', 'composite', 'blend', 'offset'].includes(primitive.kind);
  });
}
