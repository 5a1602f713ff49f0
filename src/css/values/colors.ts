// CSS's colours. culori reads each notation, and converts between spaces.
import type { Color as CuloriColor, Mode } from 'culori';
import { culori, mixColors, type Rgba, TRANSPARENT, tryParseColor } from '../../base/color.js';
import { quantityOf } from './calc.js';
import { anyOrder, isWhole, one } from './grammar.js';
import { clamp, fraction } from './lengths.js';
import type { Read, Scope } from './scope.js';
import { isDelim, splitAt, textOf, type Value, type Values, wordOf } from './tokens.js';

export type Color = Rgba | 'currentcolor';

/** How two colours are mixed. */
export interface Interpolation {
  mode: Mode;
  hue: 'shorter' | 'longer' | 'increasing' | 'decreasing';
}

/** In the light scheme and in the dark one. */
const SYSTEM_COLORS = new Map(
  Object.entries({
    'canvas window background menu infobackground appworkspace scrollbar activecaption inactivecaption': '#fff #121212',
    'canvastext fieldtext buttontext windowtext menutext infotext captiontext': '#000 #fff',
    'linktext -webkit-link': '#00e #9e9eff',
    visitedtext: '#551a8b #d0adf0',
    activetext: '#f00 #f00',
    'buttonface threedface buttonhighlight buttonshadow': '#efefef #6b6b6b',
    'buttonborder activeborder inactiveborder windowframe threeddarkshadow threedhighlight threedlightshadow threedshadow':
      '#000 #fff',
    field: '#fff #3b3b3b',
    'graytext inactivecaptiontext': '#808080 #808080',
    'highlight selecteditem': '#1967d2 #99c8ff',
    'highlighttext selecteditemtext accentcolortext': '#fff #3b3b3b',
    'accentcolor -webkit-focus-ring-color': '#0075ff #99c8ff',
    mark: '#ff0 #ff0',
    marktext: '#000 #000',
  }).flatMap(([names, colors]) => names.split(' ').map((name) => [name, colors.split(' ')])),
);

const SPACES = new Map<string, Mode>(
  Object.entries({
    srgb: 'rgb',
    'srgb-linear': 'lrgb',
    'display-p3': 'p3',
    'a98-rgb': 'a98',
    'prophoto-rgb': 'prophoto',
    rec2020: 'rec2020',
    lab: 'lab',
    oklab: 'oklab',
    xyz: 'xyz65',
    'xyz-d65': 'xyz65',
    'xyz-d50': 'xyz50',
    hsl: 'hsl',
    hwb: 'hwb',
    lch: 'lch',
    oklch: 'oklch',
  } as const),
);

const toCulori = ([r, g, b, alpha]: Rgba): CuloriColor => ({ mode: 'rgb', r, g, b, alpha });

/** Such as `in oklch longer hue`. */
export function interpolationOf(values: Values): Interpolation | undefined {
  const [first, space, hue = 'shorter', last = 'hue'] = values.map(wordOf);
  const mode = SPACES.get(space);
  const isValid =
    first === 'in' && last === 'hue' && values.length % 2 === 0 && /^(shorter|longer|(in|de)creasing)$/.test(hue);
  return isValid && mode ? { mode, hue: hue as Interpolation['hue'] } : undefined;
}

export function mixer(from: Rgba, to: Rgba, { mode, hue }: Interpolation): (t: number) => Rgba {
  if (mode === 'rgb' || !from[3] || !to[3]) return (t) => mixColors(from, to, t);
  const { fixupHueShorter, fixupHueLonger, fixupHueIncreasing, fixupHueDecreasing } = culori;
  const fixup = {
    shorter: fixupHueShorter,
    longer: fixupHueLonger,
    increasing: fixupHueIncreasing,
    decreasing: fixupHueDecreasing,
  }[hue];
  const opaque = [from, to].map(([r, g, b]) => toCulori([r, g, b, 1]));
  const along = culori.interpolate(opaque, mode, { h: { fixup } } as never);
  return (t) => {
    // To weigh each end by its alpha is to mix premultiplied.
    const alpha = from[3] + (to[3] - from[3]) * t;
    const { r, g, b } = culori.rgb(along((to[3] * t) / alpha));
    return [clamp(r), clamp(g), clamp(b), alpha];
  };
}

export const usedColor: Read<Rgba> = (value, scope) => {
  const given = color(value, scope);
  return given === 'currentcolor' ? scope.currentColor() : given;
};

function colorMix(args: Values, scope: Scope): Rgba | undefined {
  const parts = splitAt(args, ',');
  const how = parts.length === 3 ? interpolationOf(parts[0]) : ({ mode: 'oklab', hue: 'shorter' } as const);
  const [first, second] = parts.slice(-2).map((part) => anyOrder(one(usedColor), one(fraction))(part, scope));
  if (!how || parts.length > 3 || !first?.[0] || !second?.[0]) return undefined;
  const a = first[1] ?? 1 - (second[1] ?? 0.5);
  const b = second[1] ?? 1 - a;
  if (!(a >= 0 && b >= 0 && a + b > 0)) return undefined;
  const [red, green, blue, alpha] = mixer(first[0], second[0], how)(b / (a + b));
  return [red, green, blue, alpha * Math.min(1, a + b)];
}

/** The channels of `rgb(from red r g b)`, in the ranges that the notation has. */
function channelsOf(origin: Rgba, notation: string, space: string): Record<string, number> | undefined {
  const mode = notation === 'rgb' ? notation : SPACES.get(notation === 'color' ? space : notation);
  if (!mode) return undefined;
  const converted = culori.converter(mode)(toCulori(origin)) as unknown as Record<string, number>;
  const factor = notation === 'rgb' ? 255 : notation === 'hsl' || notation === 'hwb' ? 100 : 1;
  const channels: string[] = [...culori.getMode(mode).channels];
  return Object.fromEntries(
    channels.map((name) => [name, (converted[name] ?? 0) * (name === 'h' || name === 'alpha' ? 1 : factor)]),
  );
}

/** `rgb(1, 2, 3)` or `rgba(1, 2, 3, 0.5)`, of which charts have thousands. */
function plainRgba({ name, args }: Value): Rgba | undefined {
  if ((name !== 'rgb' && name !== 'rgba') || (args.length !== 5 && args.length !== 7)) return undefined;
  for (let i = 0; i < args.length; i++)
    if (i % 2 ? !isDelim(args[i], ',') : args[i].type !== 'number' || args[i].name) return undefined;
  const share = (index: number, whole: number): number => clamp(args[index].number / whole, 0, 1);
  return [share(0, 255), share(2, 255), share(4, 255), args.length > 5 ? share(6, 1) : 1];
}

/** Any notation, once its arithmetic is done. */
function notatedColor({ name, args }: Value, scope: Scope): Rgba | undefined {
  const isRelative = wordOf(args[0]) === 'from';
  const origin = isRelative ? usedColor(args[1], scope) : undefined;
  const names = origin && channelsOf(origin, name.replace(/^(rgb|hsl)a$/, '$1'), wordOf(args[2]));
  if (isRelative && !names) return undefined;
  const parts = args.slice(isRelative ? 2 : 0).map((value) => {
    if (value.type !== 'function' && !(names && Object.hasOwn(names, value.name))) return textOf([value]);
    const quantity = quantityOf(value, scope, { percentage: 'number', names });
    return quantity && clamp(quantity.at(100) || 0, -1e6, 1e6).toFixed(6) + (quantity.hasPercentage ? '%' : '');
  });
  if (origin && !args.some((value) => isDelim(value, '/'))) parts.push('/', `${origin[3]}`);
  return isWhole(parts) ? tryParseColor(`${name}(${parts.join(' ').replaceAll(' ,', ',')})`) : undefined;
}

export const color: Read<Color> = (value, scope) => {
  if (value?.type === 'hash') return /^[\da-f]+$/.test(value.name) ? tryParseColor(`#${value.name}`) : undefined;
  if (value?.type === 'ident') {
    const { name } = value;
    if (name === 'currentcolor' || name === 'transparent') return name === 'transparent' ? TRANSPARENT : name;
    const system = SYSTEM_COLORS.get(name)?.[Number(scope.isDark())];
    return system || Object.hasOwn(culori.colorsNamed, name) ? tryParseColor(system ?? name) : undefined;
  }
  if (value?.type !== 'function') return undefined;
  const plain = plainRgba(value);
  if (plain) return plain;
  if (value.name === 'color-mix') return colorMix(value.args, scope);
  if (value.name !== 'light-dark')
    return /^(rgba?|hs[lvb]a?|hwb|(ok)?l(ab|ch)|color)$/.test(value.name) ? notatedColor(value, scope) : undefined;
  const both = splitAt(value.args, ',').map((part) => one(color)(part, scope));
  return both.length === 2 && isWhole(both) ? both[Number(scope.isDark())] : undefined;
};
