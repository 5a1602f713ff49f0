// Gradients as shadings. PDF's neither repeat nor have alpha, so repeats are spelt out and alpha is a second, grey shading.
import type { Rgba } from '../../base/color.js';
import { IDENTITY, invert } from '../../geometry/2d/affine.js';
import { type Box, transformBox } from '../../geometry/2d/box.js';
import { Edge } from '../../render/kernels/constants.js';
import type { Gradient } from '../vector/marks.js';
import { decimal, precise } from '../vector/numbers.js';
import type { Objects, Reference } from './objects.js';

const MOST_REPEATS = 256;

export const rgbOf = (color: Rgba): string =>
  color
    .slice(0, 3)
    .map((channel) => decimal(Math.max(0, Math.min(1, channel))))
    .join(' ');

/** The whole numbers between which the gradient's parameter lies, over a box. */
function rangeOf({ kind, spread, focus, focalRadius, deviceFromPaint }: Gradient, box: Box): [number, number] {
  if (spread === Edge.Clamp) return [0, 1];
  const { left, top, right, bottom } = transformBox(invert(deviceFromPaint) ?? IDENTITY, box);
  if (kind === 'linear') return [Math.floor(left), Math.floor(right) + 1];
  const farthest = Math.hypot(Math.max(-left, right), Math.max(-top, bottom)) + Math.hypot(...focus);
  const growth = 1 - focalRadius - Math.hypot(...focus);
  return [0, growth > 0 && !focalRadius ? Math.ceil(farthest / growth) : Infinity];
}

export function hasGradient(gradient: Gradient, box: Box): boolean {
  const [low, high] = rangeOf(gradient, box);
  return high - low <= MOST_REPEATS;
}

function rampOf({ stops }: Gradient, channelsOf: (color: Rgba) => string): string {
  // The ends pad, so a hard stop at either must keep its outer colour.
  const inner = stops.map(({ offset, color }) => ({ offset: Math.max(1e-5, Math.min(1 - 1e-5, offset)), color }));
  const all = [{ offset: 0, color: stops[0].color }, ...inner, { offset: 1, color: stops[stops.length - 1].color }];
  const spans = all
    .slice(1)
    .flatMap((to, i) => (decimal(to.offset, 5) === decimal(all[i].offset, 5) ? [] : [[all[i], to]]));
  const parts = spans.map(
    ([from, to]) => `<</FunctionType 2/Domain[0 1]/N 1/C0[${channelsOf(from.color)}]/C1[${channelsOf(to.color)}]>>`,
  );
  const bounds = spans.slice(1).map(([from]) => decimal(from.offset, 5));
  return `<</FunctionType 3/Domain[0 1]/Functions[${parts.join('')}]/Bounds[${bounds.join(' ')}]/Encode[${'0 1 '.repeat(parts.length)}]>>`;
}

/** Of its colours, or of its alpha as a grey. */
export function addShading(gradient: Gradient, box: Box, isAlpha: boolean, objects: Objects): Reference {
  const [low, high] = rangeOf(gradient, box);
  let ramp = objects.add(rampOf(gradient, isAlpha ? (color) => decimal(color[3]) : rgbOf));
  const domain = `/Domain[${low} ${high}]`;
  if (gradient.spread !== Edge.Clamp) {
    const starts = Array.from({ length: high - low }, (_, i) => low + i);
    const ways = starts.map((start) => (gradient.spread === Edge.Mirror && start % 2 ? '1 0' : '0 1'));
    const parts = `/Functions[${`${ramp} `.repeat(starts.length)}]/Bounds[${starts.slice(1).join(' ')}]`;
    ramp = objects.add(`<</FunctionType 3${domain}${parts}/Encode[${ways.join(' ')}]>>`);
  }
  const { focus, focalRadius } = gradient;
  const circleAt = (t: number): number[] => [
    focus[0] * (1 - t),
    focus[1] * (1 - t),
    focalRadius + (1 - focalRadius) * t,
  ];
  const [type, ends] = gradient.kind === 'linear' ? [2, [low, 0, high, 0]] : [3, [low, high].flatMap(circleAt)];
  const space = `/ColorSpace/Device${isAlpha ? 'Gray' : 'RGB'}`;
  return objects.add(
    `<</ShadingType ${type}${space}/Coords[${ends.map(precise).join(' ')}]${domain}/Function ${ramp}/Extend[true true]>>`,
  );
}
