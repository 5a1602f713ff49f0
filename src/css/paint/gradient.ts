// CSS's linear, radial and conic gradients, laid over a box.
import { mixColors, type Rgba } from '../../base/color.js';
import { type Affine, invert, multiply, rotation, scaling, translation } from '../../geometry/2d/affine.js';
import { boxAt } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { cosSin, degrees } from '../../geometry/angle.js';
import type { GradientStop, Paint } from '../../render/2d/display-list.js';
import { mixedPremultiplied } from '../../render/2d/gradients.js';
import { Edge } from '../../render/kernels/constants.js';
import type { Figure } from '../boxes/box.js';
import { mixer } from '../values/colors.js';
import type { Gradient } from '../values/images.js';
import { resolved } from '../values/lengths.js';
import { pointIn } from '../values/positions.js';
import type { Size } from '../values/scope.js';

/** Stops that stand in for a mix that is not straight in sRGB. */
const STEPS = 12;

/** Where it lies, and the length that the places of its stops are measured along. */
function geometryOf(gradient: Gradient, { width, height }: Size): [boxFromUnit: Affine, length: number] {
  if (gradient.kind === 'linear') {
    const { direction } = gradient;
    // Towards a corner, the middle line runs through the other two corners.
    const angle =
      typeof direction === 'number' ? direction : degrees(Math.atan2(direction[0] * height, -direction[1] * width));
    const [cos, sin] = cosSin(angle);
    const length = Math.abs(width * sin) + Math.abs(height * cos);
    return [
      multiply(translation(width / 2, height / 2), rotation(angle - 90), scaling(length), translation(-0.5, 0)),
      length,
    ];
  }
  const center = pointIn(gradient.center, boxAt(0, 0, width, height));
  if (gradient.kind === 'conic') return [multiply(translation(...center), rotation(gradient.from - 90)), 1];
  const { size, isCircle } = gradient;
  const pick = typeof size === 'string' && size.startsWith('closest') ? Math.min : Math.max;
  let [rx, ry = rx] =
    typeof size === 'string'
      ? [width, height].map((side, k) => pick(Math.abs(center[k]), Math.abs(side - center[k])))
      : size.map((radius, k) => resolved(radius, k ? height : width));
  const isToCorner = typeof size === 'string' && size.endsWith('corner');
  if (isCircle && typeof size === 'string') rx = ry = isToCorner ? Math.hypot(rx, ry) : pick(rx, ry);
  else if (isToCorner) [rx, ry] = [rx * Math.SQRT2, ry * Math.SQRT2];
  return [multiply(translation(...center), scaling(rx, ry)), rx];
}

/** Stops with no place are spread evenly between their neighbours. */
function stopsOf({ stops, interpolation }: Gradient, length: number, currentColor: Rgba): GradientStop[] {
  const given = stops.map(({ place }) => (place === undefined ? place : resolved(place, length) / (length || 1)));
  given[0] ??= 0;
  given[given.length - 1] ??= 1;
  let reached = -Infinity;
  const offsets = given.map((offset, i) => {
    const next = offset === undefined ? given.findIndex((other, k) => k > i && other !== undefined) : i;
    reached = Math.max(reached, offset ?? reached + ((given[next] as number) - reached) / (next - i + 1));
    return reached;
  });
  const colors = stops.map(({ color }) => (color === 'currentcolor' ? currentColor : color));
  return colors.flatMap((color, i): GradientStop[] => {
    const before = i && !colors[i - 1] ? i - 2 : i - 1;
    const [from, span] = [colors[before], offsets[i] - offsets[before]];
    if (!color) return [];
    if (!from || !span || (before === i - 1 && (interpolation?.mode ?? 'rgb') === 'rgb'))
      return [{ color, offset: offsets[i] }];
    const mix = interpolation ? mixer(from, color, interpolation) : (t: number): Rgba => mixColors(from, color, t);
    const power =
      before === i - 1
        ? 1
        : Math.log(0.5) / Math.log(Math.min(0.999, Math.max(0.001, (offsets[i - 1] - offsets[before]) / span)));
    return Array.from({ length: STEPS }, (_, k) => ({
      color: mix((k + 1) / STEPS),
      offset: offsets[before] + span * ((k + 1) / STEPS) ** (1 / power),
    }));
  });
}

export function gradientPaint(gradient: Gradient, size: Size, deviceFromBox: Affine, currentColor: Rgba): Paint {
  const { kind, repeats } = gradient;
  const [boxFromUnit, length] = geometryOf(gradient, size);
  const given = stopsOf(gradient, length, currentColor);
  const [first, last] = [given[0].offset, given[given.length - 1].offset];
  const [start, end] = repeats ? [first, last] : [Math.min(0, first), Math.max(1, last)];
  const stops = mixedPremultiplied(
    given.map(({ color, offset }) => ({ color, offset: (offset - start) / (end - start) })),
  );
  const unitFromPaint =
    kind === 'linear' ? multiply(translation(start, 0), scaling(end - start)) : scaling(kind === 'radial' ? end : 1);
  const inverse = invert(multiply(deviceFromBox, boxFromUnit, unitFromPaint));
  if (!inverse || !(end > start)) return { kind: 'color', color: given[given.length - 1].color };
  const common = { stops, spread: repeats ? Edge.Repeat : Edge.Clamp, paintFromDevice: fromAffine(inverse) };
  if (kind === 'linear') return { kind, ...common };
  return kind === 'radial'
    ? { kind, focus: [0, 0], focalRadius: start / end, ...common }
    : { kind, start, end, ...common };
}

export const gradientFigure = (gradient: Gradient, currentColor: Rgba): Figure => ({
  paint: (size, deviceFromFigure) => gradientPaint(gradient, size, deviceFromFigure, currentColor),
});
