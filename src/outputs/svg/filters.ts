// A filter's primitives as SVG has them.
import { cssColor } from '../../base/color.js';
import { degrees } from '../../geometry/angle.js';
import { type FilterOf, type Light, type Primitive, SOURCE, type Transfer } from '../../render/2d/filters/filter.js';
import { precise } from '../vector/numbers.js';
import { attribute, blendName, colorAttributes, regionOf } from './markup.js';

type Values = Record<string, string | number | readonly number[]>;
type Element = [tag: string, attributes: string, children?: string];

const attributesOf = (values: Values): string =>
  Object.entries(values)
    .map(([name, value]) => attribute(name, typeof value === 'string' ? value : [value].flat().map(precise).join(' ')))
    .join('');

function lightOf(light: Light): string {
  if (light.kind === 'distant') {
    const [x, y, z] = light.direction;
    return `<feDistantLight${attributesOf({ azimuth: degrees(Math.atan2(y, x)), elevation: degrees(Math.asin(z)) })}/>`;
  }
  const [x, y, z] = light.position;
  if (light.kind === 'point') return `<fePointLight${attributesOf({ x, y, z })}/>`;
  const [pointsAtX, pointsAtY, pointsAtZ] = light.target;
  const cone = light.cone > -1 ? { limitingConeAngle: degrees(Math.acos(light.cone)) } : undefined;
  return `<feSpotLight${attributesOf({ x, y, z, pointsAtX, pointsAtY, pointsAtZ, specularExponent: light.exponent, ...cone })}/>`;
}

function transferOf(transfer: Transfer | undefined, channel: number): string {
  if (!transfer) return '';
  const { kind, ...values } = transfer;
  return `<feFunc${'RGBA'[channel]}${attributesOf({ type: kind, ...('values' in values ? { tableValues: values.values } : values) })}/>`;
}

/** Undefined for one that is drawn in the device's own pixels, or that moves further one way than the other. */
function elementOf(p: Primitive<unknown>): Element | undefined {
  switch (p.kind) {
    case 'flood':
      return ['feFlood', ` ${colorAttributes('flood-color', 'flood-opacity', p.color)}`];
    case 'turbulence': {
      const [type, stitchTiles] = [p.isFractal ? 'fractalNoise' : 'turbulence', p.stitches ? 'stitch' : ''];
      return [
        'feTurbulence',
        attributesOf({ type, baseFrequency: p.frequency, numOctaves: p.octaves, seed: p.seed, stitchTiles }),
      ];
    }
    case 'colorMatrix':
      return ['feColorMatrix', attributesOf({ values: p.values })];
    case 'transfer':
      return ['feComponentTransfer', '', p.functions.map(transferOf).join('')];
    case 'composite': {
      const { operator } = p;
      const weights =
        typeof operator === 'string' ? undefined : Object.fromEntries(operator.map((k, i) => [`k${i + 1}`, k]));
      return ['feComposite', attributesOf(weights ? { operator: 'arithmetic', ...weights } : { operator })];
    }
    case 'blend':
      return ['feBlend', attributesOf({ mode: blendName(p.mode) })];
    case 'offset':
      return ['feOffset', attributesOf({ dx: p.dx, dy: p.dy })];
    case 'blur':
      return ['feGaussianBlur', attributesOf({ stdDeviation: [p.x, p.y] })];
    case 'morphology':
      return ['feMorphology', attributesOf({ radius: [p.x, p.y], operator: p.isDilating ? 'dilate' : 'erode' })];
    case 'tile':
      return ['feTile', ''];
    case 'displacement': {
      const [xChannelSelector, yChannelSelector] = p.channels.map((channel) => 'RGBA'[channel]);
      return p.x === p.y
        ? ['feDisplacementMap', attributesOf({ scale: p.x, xChannelSelector, yChannelSelector })]
        : undefined;
    }
    case 'lighting': {
      const common = { 'lighting-color': cssColor([p.color[0], p.color[1], p.color[2], 1]), surfaceScale: p.relief };
      return p.shininess
        ? [
            'feSpecularLighting',
            attributesOf({ ...common, specularConstant: p.strength, specularExponent: p.shininess }),
            lightOf(p.light),
          ]
        : ['feDiffuseLighting', attributesOf({ ...common, diffuseConstant: p.strength }), lightOf(p.light)];
    }
    default:
      return undefined;
  }
}

export const hasFilter = ({ primitives }: FilterOf<unknown>): boolean => primitives.every(elementOf);

/** The primitives of a filter that `hasFilter`. */
export function primitivesOf({ primitives, region }: FilterOf<unknown>): string {
  const isCropped = primitives.some(({ subregion }) => subregion);
  const elements = primitives.map((primitive, index) => {
    const [tag, attributes, children = ''] = elementOf(primitive) as Element;
    const inputs = primitive.inputs.map((input, i) =>
      attribute(i ? 'in2' : 'in', input === SOURCE ? 'SourceGraphic' : `r${input}`),
    );
    // Left out, it would be that of its inputs.
    const box = primitive.subregion ?? (isCropped ? region : undefined);
    const space = attribute('color-interpolation-filters', !primitive.isLinear && 'sRGB');
    return `<${tag}${inputs.join('')}${attributes}${box ? ` ${regionOf(box)}` : ''}${space} result="r${index}">${children}</${tag}>`;
  });
  return elements.join('');
}
