// The attributes of each filter primitive that needs no more than them, with the defaults of the specification.
import { type Rgba, TRANSPARENT } from '../../../base/color.js';
import { colorIn, type Style } from '../../../css/cascade/style.js';
import type { Element } from '../../../css/element.js';
import { FILTER_BLEND_MODES } from '../../../css/values/blend-modes.js';
import { clamp } from '../../../css/values/lengths.js';
import { type Affine, apply } from '../../../geometry/2d/affine.js';
import { cosSin } from '../../../geometry/angle.js';
import {
  hueRotation,
  LUMINANCE_TO_ALPHA,
  linearMatrix,
  saturation,
} from '../../../render/2d/filters/color-matrices.js';
import type { Effect, Light, Operator, Point3, Transfer } from '../../../render/2d/filters/filter.js';
import { numberIn, numbersIn } from '../lengths.js';
import { childrenNamed } from '../xml/element.js';

/** `units` leads from the primitive's units to user space. */
type Read = (element: Element, units: Affine, style: Style) => Effect;

export const NOTHING: Effect = { kind: 'flood', color: TRANSPARENT };
export const UNCHANGED: Effect = { kind: 'offset', dx: 0, dy: 0 };
const OPERATORS: Operator[] = ['over', 'in', 'out', 'atop', 'xor', 'lighter'];

const number = ({ attributes }: Element, name: string, fallback = 0): number => numberIn(attributes[name]) ?? fallback;

/** One number for both axes, or one for each. */
function pair({ attributes }: Element, name: string, fallback: number): [number, number] {
  const [x = fallback, y = x, ...extra] = numbersIn(attributes[name]);
  return extra.length ? [fallback, fallback] : [x, y];
}

/** A negative one turns the effect off. */
export function radiiOf(element: Element, name: string, units: Affine, fallback = 0): { x: number; y: number } {
  const [x, y] = pair(element, name, fallback);
  return x < 0 || y < 0 ? { x: 0, y: 0 } : { x: x * units[0], y: y * units[3] };
}

export const offsetOf = (element: Element, units: Affine, fallback = 0): { dx: number; dy: number } => ({
  dx: number(element, 'dx', fallback) * units[0],
  dy: number(element, 'dy', fallback) * units[3],
});

export function floodColorOf(style: Style): Rgba {
  const [r, g, b, a] = colorIn(style.floodColor, style);
  return [r, g, b, a * style.floodOpacity];
}

function matrixOf({ attributes: { type, values } }: Element): number[] {
  const numbers = numbersIn(values);
  if (type === 'saturate') return saturation(Math.max(0, numbers[0] ?? 1));
  if (type === 'hueRotate') return hueRotation(numbers[0] ?? 0);
  if (type === 'luminanceToAlpha') return LUMINANCE_TO_ALPHA;
  return numbers.length === 20 ? numbers : linearMatrix(1, 0);
}

function transferOf(element: Element | undefined): Transfer | undefined {
  if (!element) return undefined;
  const [{ type }, values] = [element.attributes, numbersIn(element.attributes.tableValues)];
  if (type === 'table' || type === 'discrete') return values.length ? { kind: type, values } : undefined;
  if (type === 'linear')
    return { kind: 'gamma', amplitude: number(element, 'slope', 1), exponent: 1, offset: number(element, 'intercept') };
  const [amplitude, exponent] = [number(element, 'amplitude', 1), number(element, 'exponent', 1)];
  return type === 'gamma' ? { kind: 'gamma', amplitude, exponent, offset: number(element, 'offset') } : undefined;
}

const convolution: Read = (element) => {
  const { kernelMatrix, edgeMode, preserveAlpha } = element.attributes;
  const [columns, rows] = pair(element, 'order', 3).map(Math.trunc);
  const weights = numbersIn(kernelMatrix).reverse();
  const [x, y] = [number(element, 'targetX', columns >> 1), number(element, 'targetY', rows >> 1)].map(Math.trunc);
  if (weights.length !== columns * rows || x < 0 || x >= columns || y < 0 || y >= rows) return NOTHING;
  const sum = weights.reduce((total, weight) => total + weight, 0);
  const divisor = number(element, 'divisor') || (Math.abs(sum) < 1e-6 ? 1 : sum);
  const taps = weights.map((weight, i): Point3 => [(i % columns) - x, Math.floor(i / columns) - y, weight / divisor]);
  const edge = edgeMode === 'wrap' || edgeMode === 'none' ? edgeMode : 'duplicate';
  return {
    kind: 'convolve',
    taps: taps.filter((tap) => tap[2]),
    bias: number(element, 'bias'),
    edge,
    keepsAlpha: preserveAlpha === 'true',
  };
};

function lightOf(source: Element, units: Affine): Light {
  const point = (x: string, y: string, z: string): Point3 => [
    ...apply(units, number(source, x), number(source, y)),
    (number(source, z) * Math.hypot(units[0], units[3])) / Math.SQRT2,
  ];
  if (source.name === 'feDistantLight') {
    const [[x, y], [level, z]] = [cosSin(number(source, 'azimuth')), cosSin(number(source, 'elevation'))];
    return { kind: 'distant', direction: [x * level, y * level, z] };
  }
  const position = point('x', 'y', 'z');
  if (source.name === 'fePointLight') return { kind: 'point', position };
  const exponent = number(source, 'specularExponent', 1);
  const [cone] = cosSin(number(source, 'limitingConeAngle', 180));
  return {
    kind: 'spot',
    position,
    target: point('pointsAtX', 'pointsAtY', 'pointsAtZ'),
    exponent: exponent > 0 ? exponent : 1,
    cone,
  };
}

const lighting: Read = (element, units, style) => {
  const [source] = childrenNamed(element, 'feDistantLight', 'fePointLight', 'feSpotLight');
  if (!source) return NOTHING;
  const isDiffuse = element.name === 'feDiffuseLighting';
  return {
    kind: 'lighting',
    light: lightOf(source, units),
    color: colorIn(style.lightingColor, style),
    relief: number(element, 'surfaceScale', 1),
    strength: Math.max(0, number(element, isDiffuse ? 'diffuseConstant' : 'specularConstant', 1)),
    shininess: isDiffuse ? 0 : clamp(number(element, 'specularExponent', 1), 1, 128),
  };
};

const turbulence: Read = (element) => {
  const frequency = pair(element, 'baseFrequency', 0);
  return {
    kind: 'turbulence',
    frequency: frequency.some((each) => each < 0) ? [0, 0] : frequency,
    octaves: Math.max(0, Math.trunc(number(element, 'numOctaves', 1))),
    seed: Math.trunc(number(element, 'seed')),
    isFractal: element.attributes.type === 'fractalNoise',
    stitches: element.attributes.stitchTiles === 'stitch',
  };
};

const composite: Read = (element) => {
  const { operator } = element.attributes;
  const k = (index: number): number => number(element, `k${index}`);
  if (operator === 'arithmetic') return { kind: 'composite', operator: [k(1), k(2), k(3), k(4)] };
  return { kind: 'composite', operator: OPERATORS.find((name) => name === operator) ?? 'over' };
};

const displacement: Read = (element, units) => {
  const channel = (axis: string): number => {
    const index = ['R', 'G', 'B'].indexOf(element.attributes[`${axis}ChannelSelector`] ?? '');
    return index < 0 ? 3 : index;
  };
  const scale = number(element, 'scale');
  return { kind: 'displacement', x: scale * units[0], y: scale * units[3], channels: [channel('x'), channel('y')] };
};

const transfer: Read = (element) => ({
  kind: 'transfer',
  functions: [...'RGBA'].map((channel) => transferOf(childrenNamed(element, `feFunc${channel}`).at(-1))),
});

const morphology: Read = (element, units) => ({
  kind: 'morphology',
  ...radiiOf(element, 'radius', units),
  isDilating: element.attributes.operator === 'dilate',
});

/** With how many inputs each takes. */
export const EFFECTS = new Map<string, [Read, number]>([
  [
    'feBlend',
    [({ attributes }) => ({ kind: 'blend', mode: Math.max(0, FILTER_BLEND_MODES.indexOf(attributes.mode ?? '')) }), 2],
  ],
  ['feColorMatrix', [(element) => ({ kind: 'colorMatrix', values: matrixOf(element) }), 1]],
  ['feComponentTransfer', [transfer, 1]],
  ['feComposite', [composite, 2]],
  ['feConvolveMatrix', [convolution, 1]],
  ['feDiffuseLighting', [lighting, 1]],
  ['feDisplacementMap', [displacement, 2]],
  ['feFlood', [(_, __, style) => ({ kind: 'flood', color: floodColorOf(style) }), 0]],
  ['feGaussianBlur', [(element, units) => ({ kind: 'blur', ...radiiOf(element, 'stdDeviation', units) }), 1]],
  ['feMorphology', [morphology, 1]],
  ['feOffset', [(element, units) => ({ kind: 'offset', ...offsetOf(element, units) }), 1]],
  ['feSpecularLighting', [lighting, 1]],
  ['feTile', [() => ({ kind: 'tile' }), 1]],
  ['feTurbulence', [turbulence, 0]],
]);
