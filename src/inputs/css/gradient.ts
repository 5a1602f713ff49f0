// CSS's linear, radial and conic gradients, laid over a box.
import { parseColor, type Rgba, tryParseColor } from '../../base/color.js';
import { invalid, quote } from '../../base/errors.js';
import { type Affine, invert, multiply, type Point, rotation, scaling, translation } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { cosSin, degrees } from '../../geometry/angle.js';
import type { GradientStop, Paint } from '../../render/2d/display-list.js';
import { mixedPremultiplied } from '../../render/2d/gradients.js';
import { Edge } from '../../render/kernels/constants.js';
import { callOf, degreesIn, lengthIn, splitTopLevel } from './syntax.js';

export const isCssGradient = (text: string): boolean => text.includes('-gradient(');

/** Where a gradient lies. `offsetOf` reads the place of a stop. */
interface Geometry {
  boxFromUnit: Affine;
  offsetOf(text: string): number | undefined;
}

type Place = (words: string[], width: number, height: number) => Geometry | undefined;

const SIDES: Record<string, Point> = { left: [-1, 0], right: [1, 0], top: [0, -1], bottom: [0, 1] };
const sideOf = (word: string): Point | undefined => (Object.hasOwn(SIDES, word) ? SIDES[word] : undefined);
const alongLine =
  (length: number) =>
  (text: string): number | undefined => {
    const place = lengthIn(text, length);
    return place && place / length;
  };

const linear: Place = ([first = '180deg', ...rest], width, height) => {
  const sides = rest.map(sideOf);
  const [x, y] = [0, 1].map((k) => sides.reduce((sum, side) => sum + (side?.[k] ?? Number.NaN), 0));
  // Towards a corner, the middle line runs through the other two corners.
  const angle =
    first === 'to' && (x || y)
      ? degrees(Math.atan2(x * height, -y * width))
      : rest.length
        ? undefined
        : degreesIn(first);
  if (angle === undefined) return undefined;
  const [cos, sin] = cosSin(angle);
  const length = Math.abs(width * sin) + Math.abs(height * cos);
  const boxFromUnit = multiply(
    translation(width / 2, height / 2),
    rotation(angle - 90),
    scaling(length),
    translation(-0.5, 0),
  );
  return { boxFromUnit, offsetOf: alongLine(length) };
};

/** Takes "at X Y" off the end of the words. */
function takeCenter(words: string[], width: number, height: number): Point | undefined {
  const [, ...given] = words.includes('at') ? words.splice(words.indexOf('at')) : [];
  const [a = 'center', b = 'center', extra] = given;
  const place = sideOf(a)?.[1] || sideOf(b)?.[0] ? [b, a] : [a, b];
  const [x, y] = [width, height].map((size, k) => {
    const side = place[k] === 'center' ? 0 : sideOf(place[k])?.[k];
    return side === undefined ? lengthIn(place[k], size) : ((side + 1) * size) / 2;
  });
  return x === undefined || y === undefined || extra ? undefined : [x, y];
}

const radial: Place = (words, width, height) => {
  const center = takeCenter(words, width, height);
  if (!center) return undefined;
  const sizes = words.filter((word) => word !== 'circle' && word !== 'ellipse');
  const [, reach, target] = /^(closest|farthest)-(side|corner)$/.exec(sizes[0] ?? 'farthest-corner') ?? [];
  let [rx, ry = rx] = reach
    ? [width, height].map((size, k) =>
        Math[reach === 'closest' ? 'min' : 'max'](Math.abs(center[k]), Math.abs(size - center[k])),
      )
    : sizes.map((size, k) => lengthIn(size, k ? height : width) ?? Number.NaN);
  if (reach && words.includes('circle'))
    rx = ry = target === 'corner' ? Math.hypot(rx, ry) : Math[reach === 'closest' ? 'min' : 'max'](rx, ry);
  else if (target === 'corner') [rx, ry] = [rx * Math.SQRT2, ry * Math.SQRT2];
  if (!(rx >= 0 && ry >= 0) || sizes.length > (reach ? 1 : 2)) return undefined;
  return { boxFromUnit: multiply(translation(...center), scaling(rx, ry)), offsetOf: alongLine(rx) };
};

const conic: Place = (words, width, height) => {
  const center = takeCenter(words, width, height);
  const angle = words.length ? (words[0] === 'from' && words.length === 2 ? degreesIn(words[1]) : undefined) : 0;
  if (!center || angle === undefined) return undefined;
  const offsetOf = (text: string): number | undefined => {
    const turn = text.endsWith('%') ? lengthIn(text, 360) : degreesIn(text);
    return turn && turn / 360;
  };
  return { boxFromUnit: multiply(translation(...center), rotation(angle - 90)), offsetOf };
};

/** Stops with no place are spread evenly between their neighbours. */
function stopsOf(args: string[], { offsetOf }: Geometry, pointer: string): GradientStop[] {
  const given = args.flatMap((arg): { color: Rgba; offset?: number }[] => {
    const [name = '', ...places] = splitTopLevel(arg, ' ');
    const [color, offsets] = [parseColor(name || ' ', pointer), places.map(offsetOf)];
    if (offsets.length > 2 || offsets.includes(undefined))
      throw invalid(pointer, `${quote(arg)} is not a colour stop.`);
    return offsets.length ? offsets.map((offset) => ({ color, offset })) : [{ color }];
  });
  if (!given.length || given.length > 1024) throw invalid(pointer, 'A gradient takes from 1 to 1024 colours.');
  given[0].offset ??= 0;
  given[given.length - 1].offset ??= 1;
  let reached = -Infinity;
  return given.map(({ color, offset }, i) => {
    const next = given.findIndex((stop, k) => k >= i && stop.offset !== undefined);
    reached = Math.max(reached, offset ?? reached + ((given[next].offset as number) - reached) / (next - i + 1));
    return { color, offset: reached };
  });
}

/** `box` is in the space that `deviceFromUser` maps. */
export function cssGradient(text: string, box: Box, deviceFromUser: Affine, pointer: string): Paint {
  const call = callOf(text);
  const [, repeats, kind] = /^(repeating-)?(linear|radial|conic)-gradient$/.exec(call?.name ?? '') ?? [];
  if (!call || !kind) throw invalid(pointer, `${quote(text)} is not a linear, radial or conic gradient of CSS.`);
  const words = splitTopLevel(call.args[0].toLowerCase(), ' ');
  const hasPlace = !tryParseColor(words[0] ?? '') || /^\d+$/.test(words[0]);
  const place = kind === 'linear' ? linear : kind === 'radial' ? radial : conic;
  const geometry = place(hasPlace ? words : [], box.right - box.left, box.bottom - box.top);
  if (!geometry)
    throw invalid(pointer, `${quote(call.args[0])} is neither a colour nor the place of a ${kind} gradient.`);
  const given = stopsOf(call.args.slice(Number(hasPlace)), geometry, pointer);
  const [first, last] = [given[0].offset, given[given.length - 1].offset];
  const [start, end] = repeats ? [first, last] : [Math.min(0, first), Math.max(1, last)];
  const stops = mixedPremultiplied(
    given.map(({ color, offset }) => ({ color, offset: (offset - start) / (end - start) })),
  );
  const unitFromPaint =
    kind === 'linear' ? multiply(translation(start, 0), scaling(end - start)) : scaling(kind === 'radial' ? end : 1);
  const inverse = invert(multiply(deviceFromUser, translation(box.left, box.top), geometry.boxFromUnit, unitFromPaint));
  if (!inverse || !(end > start)) return { kind: 'color', color: given[given.length - 1].color };
  const common = { stops, spread: repeats ? Edge.Repeat : Edge.Clamp, paintFromDevice: fromAffine(inverse) };
  if (kind === 'linear') return { kind, ...common };
  return kind === 'radial'
    ? { kind, focus: [0, 0], focalRadius: start / end, ...common }
    : { kind: 'conic', start, end, ...common };
}
