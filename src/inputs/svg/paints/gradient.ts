import { linearFromSrgb, type Rgba, srgbFromLinear } from '../../../base/color.js';
import { colorIn } from '../../../css/cascade/style.js';
import type { Element } from '../../../css/element.js';
import { clamp } from '../../../css/values/lengths.js';
import { type Affine, IDENTITY, invert, multiply } from '../../../geometry/2d/affine.js';
import { fromAffine } from '../../../geometry/2d/homography.js';
import type { GradientStop, Paint } from '../../../render/2d/display-list.js';
import { mixStraight } from '../../../render/2d/gradients.js';
import { Edge } from '../../../render/kernels/constants.js';
import { attributesOf } from '../document.js';
import { fractionIn, transformOf } from '../lengths.js';
import type { Painted, Walk } from '../state.js';
import { across, boxOfSize, down, type Measures, radial, spaceOf, UNIT_SQUARE } from '../units.js';
import { childrenNamed } from '../xml/element.js';

const LINEAR_LIGHT_STEPS = 24;
const knownStops = new WeakMap<Element, GradientStop[]>();

/** Stops that give in sRGB what mixing in linear light would. */
function mixedInLinearLight(stops: GradientStop[]): GradientStop[] {
  const mapped = ([r, g, b, a]: Rgba, convert: (value: number) => number): Rgba => [
    convert(r),
    convert(g),
    convert(b),
    a,
  ];
  return stops.flatMap((to, i) => {
    const from = stops[i - 1] ?? to;
    return Array.from({ length: i ? LINEAR_LIGHT_STEPS : 1 }, (_, step) => {
      const t = (step + 1) / LINEAR_LIGHT_STEPS;
      const mixed = mixStraight(mapped(from.color, linearFromSrgb), mapped(to.color, linearFromSrgb), t);
      return { offset: from.offset + (to.offset - from.offset) * t, color: mapped(mixed, srgbFromLinear) };
    });
  });
}

function stopsOf(chain: Element[], { document: { cascade } }: Walk): GradientStop[] {
  const known = knownStops.get(chain[0]);
  if (known) return known;
  let reached = 0;
  const elements = chain.map((each) => childrenNamed(each, 'stop')).find(({ length }) => length) ?? [];
  const given = elements.map((stop): GradientStop => {
    const style = cascade.styleInPlace(stop);
    const [r, g, b, a] = colorIn(style.stopColor, style);
    reached = clamp(fractionIn(stop.attributes.offset) ?? 0, reached);
    return { offset: reached, color: [r, g, b, a * style.stopOpacity] };
  });
  const stops = cascade.styleInPlace(chain[0]).colorInterpolation ? mixedInLinearLight(given) : given;
  knownStops.set(chain[0], stops);
  return stops;
}

/** Undefined if it cannot apply, so that the fallback colour does. */
export function gradientPaint(element: Element, { state, boxOf }: Painted, walk: Walk): Paint | 'none' | undefined {
  const chain = walk.document.templatesOf(element, 'linearGradient', 'radialGradient');
  const stops = stopsOf(chain, walk);
  if (!stops.length) return 'none';
  const { gradientUnits, gradientTransform, spreadMethod } = attributesOf(chain);
  const isInBox = gradientUnits !== 'userSpaceOnUse';
  const units = isInBox ? spaceOf(boxOf()) : IDENTITY;
  const last: Paint = { kind: 'color', color: stops[stops.length - 1].color };
  if (stops.length === 1) return last;
  if (!units) return undefined;
  const style = walk.document.cascade.styleInPlace(element);
  const measures: Measures = { style, viewport: isInBox ? UNIT_SQUARE : state.viewport };
  const given = attributesOf(chain.filter(({ name }) => name === element.name));
  const length = (read: typeof across, name: string, fallback: string | number): number =>
    read(given[name], measures) ?? (read(String(fallback), measures) as number);
  const own = transformOf(style, boxOfSize(state.viewport), gradientTransform ?? '');
  const spread = spreadMethod === 'repeat' ? Edge.Repeat : spreadMethod === 'reflect' ? Edge.Mirror : Edge.Clamp;
  const inverseOf = (frame: Affine): Affine | undefined => invert(multiply(state.deviceFromUser, units, own, frame));
  if (!invert(own)) return 'none';
  if (element.name === 'linearGradient') {
    const [x, y] = [length(across, 'x1', 0), length(down, 'y1', 0)];
    const [dx, dy] = [length(across, 'x2', '100%') - x, length(down, 'y2', 0) - y];
    const inverse = inverseOf([dx, dy, -dy, dx, x, y]);
    return inverse ? { kind: 'linear', stops, spread, paintFromDevice: fromAffine(inverse) } : last;
  }
  const [cx, cy, r] = [length(across, 'cx', '50%'), length(down, 'cy', '50%'), length(radial, 'r', '50%')];
  const inverse = r > 0 && inverseOf([r, 0, 0, r, cx, cy]);
  if (!inverse) return last;
  const focus = [(length(across, 'fx', cx) - cx) / r, (length(down, 'fy', cy) - cy) / r] as const;
  const focalRadius = Math.max(0, length(radial, 'fr', 0)) / r;
  return { kind: 'radial', stops, spread, focus, focalRadius, paintFromDevice: fromAffine(inverse) };
}
