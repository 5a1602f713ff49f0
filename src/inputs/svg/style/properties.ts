// Every property that is read: its initial value, its syntax, and whether it is inherited.
import { BLACK, WHITE } from '../../../base/color.js';
import { Blend } from '../../../render/kernels/constants.js';
import { BLEND_MODES } from '../../css/blend-modes.js';
import { degreesIn } from '../../css/syntax.js';
import { type Length, numberIn, parseLength, type UnitBasis } from './lengths.js';
import * as read from './values.js';

export interface Property<T = unknown> {
  initial: T;
  parse: read.Parse<T>;
  isInherited: boolean;
}

const inherited = <T>(parse: read.Parse<T>, initial: NoInfer<T>): Property<T> => ({
  initial,
  parse,
  isInherited: true,
});
const own = <T>(parse: read.Parse<T>, initial: NoInfer<T>): Property<T> => ({ initial, parse, isInherited: false });

const rule = read.flag('evenodd', 'nonzero');
const isLinear = read.flag('linearrgb', 'srgb auto');
const baseline = read.oneOf(
  ...(['auto', 'baseline', 'alphabetic', 'ideographic', 'middle', 'central', 'mathematical', 'hanging'] as const),
  ...(['before-edge', 'text-before-edge', 'text-top', 'after-edge', 'text-after-edge', 'text-bottom'] as const),
);
const blend: read.Parse<Blend> = (text) => (BLEND_MODES.includes(text) ? BLEND_MODES.indexOf(text) : undefined);

export const PROPERTIES = {
  color: inherited((text) => (text.toLowerCase() === 'currentcolor' ? undefined : read.color(text)), BLACK),
  fill: inherited(read.paint, BLACK),
  fillOpacity: inherited(read.opacity, 1),
  fillRule: inherited(rule, false),
  clipRule: inherited(rule, false),
  stroke: inherited(read.paint, 'none'),
  strokeOpacity: inherited(read.opacity, 1),
  strokeWidth: inherited(read.extent, 1),
  strokeLinecap: inherited(read.oneOf('butt', 'round', 'square'), 'butt'),
  strokeLinejoin: inherited(read.oneOf('miter', 'miter-clip', 'round', 'bevel'), 'miter'),
  strokeMiterlimit: inherited(read.atLeast(1), 4),
  strokeDasharray: inherited(read.dashes, []),
  strokeDashoffset: inherited<Length>(parseLength, 0),
  markerStart: inherited(read.reference, ''),
  markerMid: inherited(read.reference, ''),
  markerEnd: inherited(read.reference, ''),
  paintOrder: inherited(read.paintOrder, read.LAYERS),
  visibility: inherited(read.flag('visible', 'hidden collapse'), true),
  shapeRendering: inherited(read.flag('auto geometricprecision', 'optimizespeed crispedges'), true),
  imageRendering: inherited(
    read.flag('auto optimizequality smooth high-quality', 'optimizespeed pixelated crisp-edges'),
    true,
  ),
  colorInterpolation: inherited(isLinear, false),
  colorInterpolationFilters: inherited(isLinear, true),

  fontFamily: inherited(read.asTyped, 'serif'),
  fontSize: inherited(read.fontSize, 16),
  fontSizeAdjust: inherited((text) => (text === 'none' ? 0 : numberIn(text)), 0),
  fontWeight: inherited(read.fontWeight, 400),
  fontStretch: inherited(read.fontStretch, 5),
  fontStyle: inherited(
    (text) => (/^(italic|oblique)/.test(text) ? true : text === 'normal' ? false : undefined),
    false,
  ),
  fontVariant: inherited(read.asTyped, ''),
  fontFeatureSettings: inherited(read.asTyped, ''),
  fontKerning: inherited(read.flag('auto normal', 'none'), true),
  kerning: inherited<Length | 'auto'>((text, basis) => (text === 'auto' ? text : parseLength(text, basis)), 'auto'),
  letterSpacing: inherited(read.spacing, 0),
  wordSpacing: inherited(read.spacing, 0),
  lineHeight: inherited(read.lineHeight, { factor: 0 }),
  textAnchor: inherited(read.oneOf('start', 'middle', 'end'), 'start'),
  textAlign: inherited(read.oneOf('start', 'end', 'left', 'right', 'center', 'justify'), 'start'),
  textTransform: inherited(read.oneOf('none', 'uppercase', 'lowercase', 'capitalize'), 'none'),
  textRendering: inherited(read.flag('auto optimizelegibility geometricprecision', 'optimizespeed'), true),
  textOrientation: inherited(read.oneOf('mixed', 'upright', 'sideways'), 'mixed'),
  glyphOrientationHorizontal: inherited((text) => Math.round((numberIn(text) ?? degreesIn(text) ?? 0) / 90) * 90, 0),
  whiteSpace: inherited(read.oneOf('normal', 'nowrap', 'pre', 'pre-wrap', 'pre-line', 'break-spaces'), 'normal'),
  direction: inherited(read.oneOf('ltr', 'rtl'), 'ltr'),
  writingMode: inherited(read.flag('tb tb-rl vertical-rl vertical-lr', 'lr lr-tb rl rl-tb horizontal-tb'), false),
  dominantBaseline: inherited(baseline, 'auto'),
  listStyleType: inherited(read.asTyped, 'disc'),
  lang: inherited((text) => (/^[a-z]{2,3}(-[a-z\d]{1,8}){0,4}$/i.test(text) ? text : undefined), ''),

  display: own((text) => text.toLowerCase(), 'inline'),
  opacity: own(read.opacity, 1),
  overflow: own(read.flag('visible auto', 'hidden scroll clip'), true),
  clip: own(read.asTyped, 'auto'),
  clipPath: own(read.asTyped, 'none'),
  mask: own(read.reference, ''),
  maskType: own(read.oneOf('luminance', 'alpha'), 'luminance'),
  filter: own(read.asTyped, 'none'),
  enableBackground: own(read.asTyped, ''),
  mixBlendMode: own(blend, Blend.Normal),
  isolation: own(read.flag('isolate', 'auto'), false),
  transform: own(read.asTyped, ''),
  transformOrigin: own(read.asTyped, ''),
  transformBox: own(read.oneOf('view-box', 'fill-box', 'content-box', 'stroke-box', 'border-box'), 'view-box'),
  vectorEffect: own(read.flag('non-scaling-stroke', 'none'), false),
  stopColor: own(read.color, BLACK),
  stopOpacity: own(read.opacity, 1),
  floodColor: own(read.color, BLACK),
  floodOpacity: own(read.opacity, 1),
  lightingColor: own(read.color, WHITE),
  alignmentBaseline: own(baseline, 'auto'),
  baselineShift: own(read.baselineShift, 0),
  unicodeBidi: own(
    read.oneOf('normal', 'embed', 'isolate', 'bidi-override', 'isolate-override', 'plaintext'),
    'normal',
  ),
  textDecoration: own(read.decorationLines, []),
};

type Values = { [Key in keyof typeof PROPERTIES]: (typeof PROPERTIES)[Key]['initial'] };

export interface Style extends Values, UnitBasis {
  /** Custom properties. */
  variables: Readonly<Record<string, string | undefined>>;
  /** What CSS declares beyond the properties above, as it was typed: geometry, and the layout of HTML. */
  others: Readonly<Record<string, string | undefined>> | undefined;
  /** The styles, its own and its ancestors', that draw a line along its text. */
  decorated: readonly Style[];
  /** What its children start from, once the cascade has made it. It is the parent's if nothing inherited is declared. */
  heritage: Style | undefined;
}

export const colorIn = (color: read.Color, style: Style): Exclude<read.Color, string> =>
  typeof color !== 'string' ? color : typeof style.color === 'string' ? BLACK : style.color;
