// The properties that only SVG's elements use.
import { BLACK, WHITE } from '../../../base/color.js';
import { type Color, color } from '../../values/colors.js';
import { either, flag, keyword, mapped, meaning, noneOr, one, or, several, word } from '../../values/grammar.js';
import { angle, extent, type Length, length, numberFrom, opacity, resolved } from '../../values/lengths.js';
import type { Parse } from '../../values/scope.js';
import { isCall, isDelim, onlyWordOf, textOf, urlOf } from '../../values/tokens.js';
import { inherited, own } from './property.js';

export type Paint = Color | 'none' | 'context-fill' | 'context-stroke' | { url: string; fallback?: Color | 'none' };
export type Layer = 'fill' | 'stroke' | 'markers';

export const LAYERS: Layer[] = ['fill', 'stroke', 'markers'];

/** A colour of a profile may follow, and is not used. */
const svgColor: Parse<Color> = ([first, second, extra], scope) =>
  extra || (second && !isCall(second, 'icc-color')) ? undefined : color(first, scope);

const paint: Parse<Paint> = (values, scope) => {
  const url = urlOf(values[0]);
  if (url !== undefined) return { url, fallback: either(keyword('none'), svgColor)(values.slice(1), scope) };
  const name = onlyWordOf(values);
  return name === 'none' || name === 'context-fill' || name === 'context-stroke' ? name : svgColor(values, scope);
};

const dashes: Parse<Length[]> = mapped(
  noneOr((values, scope) =>
    several(length)(
      values.filter((value) => !isDelim(value, ',')),
      scope,
    ),
  ),
  (lengths) => (lengths.some((each) => resolved(each, 1) < 0) ? [] : lengths),
);

const paintOrder: Parse<Layer[]> = either(
  meaning({ normal: LAYERS }),
  mapped(several(word(...LAYERS), 3), (words) =>
    new Set(words).size === words.length ? [...new Set([...words, ...LAYERS])] : undefined,
  ),
);

const rule = inherited(flag('evenodd', 'nonzero'), false);
/** Empty for none. */
const marker = inherited(either(meaning({ none: '' }), one(urlOf)), '');
const isLinear = flag('linearrgb', 'srgb auto');
const baseline = keyword(
  ...(['auto', 'baseline', 'alphabetic', 'ideographic', 'middle', 'central', 'mathematical', 'hanging'] as const),
  ...(['before-edge', 'text-before-edge', 'text-top', 'after-edge', 'text-after-edge', 'text-bottom'] as const),
);
const baselineShift: Parse<number | 'sub' | 'super'> = (values, scope) => {
  const shift = either(meaning({ baseline: 0 }), one(or(word('sub', 'super'), length)))(values, scope);
  return typeof shift === 'object' ? resolved(shift, scope.unit('em') ?? 0) : shift;
};
/** With `auto`, the attribute counts. */
const geometry = own(one(or(word('auto'), length)), 'auto');

export const SVG = {
  fill: inherited(paint, BLACK),
  fillOpacity: inherited(one(opacity), 1),
  fillRule: rule,
  clipRule: rule,
  stroke: inherited(paint, 'none'),
  strokeOpacity: inherited(one(opacity), 1),
  strokeWidth: inherited(one(extent), 1),
  strokeLinecap: inherited(keyword('butt', 'round', 'square'), 'butt'),
  strokeLinejoin: inherited(keyword('miter', 'miter-clip', 'round', 'bevel'), 'miter'),
  strokeMiterlimit: inherited(one(numberFrom(1)), 4),
  strokeDasharray: inherited(dashes, []),
  strokeDashoffset: inherited(one(length), 0),
  markerStart: marker,
  markerMid: marker,
  markerEnd: marker,
  paintOrder: inherited(paintOrder, LAYERS),
  shapeRendering: inherited(flag('auto geometricprecision', 'optimizespeed crispedges'), true),
  colorInterpolation: inherited(isLinear, false),
  colorInterpolationFilters: inherited(isLinear, true),
  kerning: inherited(one(or(word('auto'), length)), 'auto'),
  textAnchor: inherited(keyword('start', 'middle', 'end'), 'start'),
  glyphOrientationHorizontal: inherited(
    mapped(one(angle), (turn) => Math.round(turn / 90) * 90),
    0,
  ),
  dominantBaseline: inherited(baseline, 'auto'),
  alignmentBaseline: own(baseline, 'auto'),
  baselineShift: own(baselineShift, 0),
  maskType: own(keyword('luminance', 'alpha'), 'luminance'),
  enableBackground: own(textOf, ''),
  vectorEffect: own(flag('non-scaling-stroke', 'none'), false),
  stopColor: own(svgColor, BLACK),
  stopOpacity: own(one(opacity), 1),
  floodColor: own(svgColor, BLACK),
  floodOpacity: own(one(opacity), 1),
  lightingColor: own(svgColor, WHITE),
  x: geometry,
  y: geometry,
  cx: geometry,
  cy: geometry,
  r: geometry,
  rx: geometry,
  ry: geometry,
  d: own(
    either(
      keyword('none'),
      one((value) => (isCall(value, 'path') ? value?.args.at(-1)?.text : undefined)),
    ),
    'auto',
  ),
};
