// CSS's `<image>`: a URL or a gradient.
import { type Color, color, type Interpolation, interpolationOf } from './colors.js';
import { anyOrder, isWhole, keyword, one, several } from './grammar.js';
import { angle, arc, extent, type Length, length, share } from './lengths.js';
import { CENTER, type Position, position } from './positions.js';
import type { Read, Scope } from './scope.js';
import { splitAt, token, urlOf, type Value, type Values, wordOf } from './tokens.js';

/** One with no colour is a hint of where its neighbours are mixed evenly. */
export interface ColorStop {
  color: Color | undefined;
  place: Length | undefined;
}

type Extent = 'closest-side' | 'closest-corner' | 'farthest-side' | 'farthest-corner';

export type GradientShape =
  /** Degrees clockwise from the top, or the signs of a corner. */
  | { kind: 'linear'; direction: number | readonly [number, number] }
  | { kind: 'radial'; center: Position; isCircle: boolean; size: Extent | Length[] }
  | { kind: 'conic'; center: Position; from: number };

export type Gradient = GradientShape & {
  repeats: boolean;
  stops: ColorStop[];
  interpolation: Interpolation | undefined;
};

/** `density` is the image's pixels to a CSS pixel. */
export type Image = { kind: 'url'; url: string; density: number } | Gradient;

const MOST_STOPS = 1024;
const SIDES = new Map(Object.entries({ left: [-1, 0], right: [1, 0], top: [0, -1], bottom: [0, 1] }));
const MODERN_COLOR = /^((ok)?l(ab|ch)|color|color-mix)$/;

/** With a vendor's prefix, a gradient names where it starts, and its angle runs anticlockwise from the right. */
function linearShape(values: Values, isPrefixed: boolean, scope: Scope): GradientShape | undefined {
  const turn = values.length ? one(angle)(values, scope) : isPrefixed ? -90 : 180;
  if (turn !== undefined) return { kind: 'linear', direction: isPrefixed ? 90 - turn : turn };
  const sides = values.slice(isPrefixed ? 0 : 1).map((value) => SIDES.get(wordOf(value)));
  if ((!isPrefixed && wordOf(values[0]) !== 'to') || !isWhole(sides)) return undefined;
  const [x, y] = [0, 1].map((k) => sides.reduce((sum, side) => sum + side[k], 0) * (isPrefixed ? -1 : 1));
  return sides.length && sides.length === Math.abs(Math.sign(x)) + Math.abs(Math.sign(y))
    ? { kind: 'linear', direction: [x, y] }
    : undefined;
}

const radialParts = anyOrder(
  keyword('circle', 'ellipse'),
  keyword('closest-side', 'closest-corner', 'farthest-side', 'farthest-corner'),
  several(extent, 2),
);

function roundShape(kind: string, values: Values, scope: Scope): GradientShape | undefined {
  const at = values.findIndex((value) => wordOf(value) === 'at');
  const [own, center] = at < 0 ? [values, CENTER] : [values.slice(0, at), position(values.slice(at + 1), scope)];
  if (!center) return undefined;
  if (kind === 'conic') {
    const from = own.length ? (wordOf(own[0]) === 'from' ? one(angle)(own.slice(1), scope) : undefined) : 0;
    return from === undefined ? undefined : { kind, center, from };
  }
  const parts = own.length ? radialParts(own, scope) : [];
  if (!parts || (parts[1] && parts[2])) return undefined;
  const [shape, reach = 'farthest-corner', radii] = parts;
  return { kind: 'radial', center, isCircle: radii ? radii.length === 1 : shape === 'circle', size: radii ?? reach };
}

function stopsOf(parts: Values[], isConic: boolean, scope: Scope): ColorStop[] | undefined {
  const placeOf = (value: Value): Length | undefined => {
    const turn = isConic ? arc(value, scope) : undefined;
    return isConic ? turn && share(turn / 360) : length(value, scope);
  };
  const stops = parts.flatMap((part): (ColorStop | undefined)[] => {
    const own = color(part[0], scope);
    const places = part.slice(own ? 1 : 0).map(placeOf);
    if (!isWhole(places) || places.length > (own ? 2 : 1) || !part.length) return [undefined];
    return places.length ? places.map((place) => ({ color: own, place })) : [{ color: own, place: undefined }];
  });
  if (!isWhole(stops) || !stops.length || stops.length > MOST_STOPS) return undefined;
  return stops.every((stop, i) => stop.color || (stops[i - 1]?.color && stops[i + 1]?.color)) ? stops : undefined;
}

export const gradient: Read<Gradient> = (value, scope) => {
  const [, prefix, repeats, kind] =
    /^(-webkit-)?(repeating-)?(linear|radial|conic)-gradient$/.exec(value?.name ?? '') ?? [];
  if (value?.type !== 'function' || !kind) return undefined;
  const parts = splitAt(value.args, ',');
  const head = color(parts[0][0], scope) ? [] : (parts.shift() ?? []);
  const start = head.findIndex((each) => wordOf(each) === 'in');
  const how = start < 0 ? undefined : head.splice(start, wordOf(head[start + 3]) === 'hue' ? 4 : 2);
  const isModern = parts.some(([first]) => first?.type === 'function' && MODERN_COLOR.test(first.name));
  const interpolation = interpolationOf(how ?? (isModern ? [token('ident', 'in'), token('ident', 'oklab')] : []));
  const shape = kind === 'linear' ? linearShape(head, Boolean(prefix), scope) : roundShape(kind, head, scope);
  const stops = stopsOf(parts, kind === 'conic', scope);
  return shape && stops && (!how || interpolation)
    ? { ...shape, repeats: Boolean(repeats), stops, interpolation }
    : undefined;
};

/** The densest of its images, since the picture may be scaled or printed. */
function imageSet({ args }: Value, scope: Scope): Image | undefined {
  const options = splitAt(args, ',').map(([source, ...rest]): Image | undefined => {
    const own: Image | undefined =
      source?.type === 'string' ? { kind: 'url', url: source.text, density: 1 } : image(source, scope);
    const density = rest.find(({ name, number }) => /^(x|dppx)$/.test(name) && number > 0)?.number ?? 1;
    return own?.kind === 'url' ? { ...own, density } : own;
  });
  const densityOf = (option: Image): number => (option.kind === 'url' ? option.density : 1);
  return isWhole(options) ? options.reduce((a, b) => (densityOf(b) > densityOf(a) ? b : a)) : undefined;
}

export const image: Read<Image> = (value, scope) => {
  const url = urlOf(value);
  if (url !== undefined) return { kind: 'url', url, density: 1 };
  return value?.type === 'function' && /^(-webkit-)?image-set$/.test(value.name)
    ? imageSet(value, scope)
    : gradient(value, scope);
};
