import { type Static, type TSchema, Type } from '@sinclair/typebox';
import type { Element } from './drawing.js';
import {
  between,
  Color,
  DataUri,
  define,
  extent,
  Fallback,
  Flag,
  Fraction,
  Length,
  listOf,
  Name,
  oneOf,
  optional,
  Pair,
  Positive,
  Real,
  Rectangle,
  record,
  required,
  Text,
  tag,
} from './fields.js';

// An interface is resolved lazily, which lets the static types recurse as the schema does.
export interface ElementSchema extends TSchema {
  static: Element;
}
export const AnyElement = Type.Ref('Element') as unknown as ElementSchema;
export const Elements = Type.Array(AnyElement);

const about = { about: optional(Pair, 'The point that stays fixed. Default the origin.') };
const Mirror = Type.Union([
  oneOf('x', 'y', 'origin'),
  Real,
  listOf<[[number, number], [number, number]], typeof Pair>(Pair, 2),
]);

const TransformStep = define(
  'TransformStep',
  'One step of a 2D transform.',
  Type.Union([
    record({ translate: required(Pair, 'Moves by x and y.'), ...about }),
    record({ scale: required(Type.Union([Real, Pair]), 'One factor, or one for x and one for y.'), ...about }),
    record({ rotate: required(Real, 'Degrees, from +x towards +y.'), ...about }),
    record({ shear: required(Pair, '[a, b] adds a times y to x, and b times x to y.'), ...about }),
    record({
      reflect: required(
        Mirror,
        'The mirror: the "x" axis, the "y" axis, the "origin", a line at an angle in degrees, or two points on a line.',
      ),
      ...about,
    }),
    record({
      matrix: required(
        listOf<[number, number, number, number, number, number], typeof Real>(Real, 6),
        "SVG's a, b, c, d, e, f.",
      ),
      ...about,
    }),
  ]),
);

export const Transform = define(
  'Transform',
  "Steps in SVG's order, in which the last acts first; or SVG's transform string.",
  Type.Union([Type.Array(TransformStep), Text]),
);

const Stop = define(
  'GradientStop',
  'A colour along a gradient.',
  record({
    offset: required(Fraction, 'Its place, from 0 to 1.'),
    color: required(Color, 'Any CSS colour.'),
    opacity: optional(Fraction, 'Multiplies its alpha.'),
  }),
);

const gradient = {
  stops: required(Type.Array(Stop, { minItems: 1, maxItems: 1024 }), 'The colours, in order.'),
  spread: optional(oneOf('pad', 'repeat', 'reflect'), 'What lies beyond the ends. Default pad.'),
  spreadMethod: optional(oneOf('pad', 'repeat', 'reflect'), "SVG's name for spread."),
  gradientUnits: optional(
    oneOf('userSpaceOnUse', 'objectBoundingBox'),
    "With objectBoundingBox, its coordinates run from 0 to 1 across the shape's box.",
  ),
  transform: optional(Transform, 'Moves the gradient within its space.'),
};

export const Sampling = oneOf('smooth', 'nearest');

export const Paint = define(
  'Paint',
  'A CSS colour, "none", a CSS gradient such as "linear-gradient(135deg, #123, #46a)", a typed gradient or a pattern.',
  Type.Union([
    Color,
    record({
      type: tag('linearGradient'),
      x1: required(Real, 'The x of offset 0, in user space.'),
      y1: required(Real, 'The y of offset 0.'),
      x2: required(Real, 'The x of offset 1.'),
      y2: required(Real, 'The y of offset 1.'),
      ...gradient,
    }),
    record({
      type: tag('radialGradient'),
      cx: required(Real, 'The x of the centre, in user space.'),
      cy: required(Real, 'The y of the centre.'),
      r: required(Positive, 'The radius of offset 1.'),
      fx: optional(Real, 'The x of offset 0, inside the circle. Default cx.'),
      fy: optional(Real, 'The y of offset 0. Default cy.'),
      ...gradient,
    }),
    record({
      type: tag('conicGradient'),
      cx: required(Real, 'The x of the centre, in user space.'),
      cy: required(Real, 'The y of the centre.'),
      angle: optional(Real, 'Where offset 0 is, in degrees clockwise from the top, as in CSS. Default 0.'),
      ...gradient,
    }),
    record({
      type: tag('pattern'),
      x: optional(Real, 'Where a tile starts. Default 0.'),
      y: optional(Real, 'Where a tile starts. Default 0.'),
      width: optional(Positive, "A tile's width. An image gives its own."),
      height: optional(Positive, "A tile's height. An image gives its own."),
      src: optional(DataUri, 'An image or an SVG file to repeat, as a data URI or a listed URL.'),
      fallback: Fallback,
      children: optional(Elements, 'Elements to repeat, drawn from the corner of the tile.'),
      sampling: optional(Sampling, 'How the tile is resampled. Default smooth.'),
      transform: optional(Transform, 'Moves the pattern within user space.'),
    }),
    record({
      type: tag('hatch'),
      color: optional(Color, 'The colour of the lines. Default black.'),
      background: optional(Color, 'The colour between them. Default none.'),
      angle: optional(Real, 'Their slope in degrees, from +x towards +y. Default -45.'),
      spacing: optional(Positive, 'From one line to the next. Default 8.'),
      width: optional(Positive, 'The width of a line. Default 1.'),
      cross: optional(Flag, 'Adds lines at right angles.'),
    }),
  ]),
);

const MarkerShape = oneOf('none', 'arrow', 'open-arrow', 'triangle', 'circle', 'square', 'diamond', 'bar');

const Marker = define(
  'Marker',
  'A mark that follows the tangent of a path, in the colour of its stroke.',
  Type.Union([
    MarkerShape,
    record({
      type: required(MarkerShape, 'Its shape.'),
      size: optional(Positive, 'Its length. By default it suits the stroke width.'),
    }),
    record({
      ref: required(Name, 'An entry of defs, drawn with the vertex at its origin and +x along the path.'),
      size: optional(Positive, 'Scales it. Default 1.'),
    }),
  ]),
);

const Shadow = define(
  'Shadow',
  'A drop shadow, in user space.',
  record({
    dx: optional(Real, 'The offset in x. Default 0.'),
    dy: optional(Real, 'The offset in y. Default 0.'),
    blur: optional(Length, 'The blur radius as in CSS: twice the standard deviation. Default 0.'),
    color: optional(Color, 'Default black at half opacity.'),
  }),
);

export const Blend = oneOf(
  'normal',
  'multiply',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
  'plus-lighter',
  'copy',
  'and',
  'or',
  'xor',
  'invert',
);

/** What children take from their parents. */
export const inherited = {
  fill: optional(Paint, 'The inside. Default black.'),
  fillRule: optional(oneOf('nonzero', 'evenodd'), 'What counts as inside. Default nonzero.'),
  fillOpacity: optional(Fraction, 'The opacity of the fill.'),
  stroke: optional(Paint, 'The outline. Default none.'),
  strokeWidth: optional(Length, 'Default 1.'),
  strokeOpacity: optional(Fraction, 'The opacity of the stroke.'),
  strokeLinecap: optional(oneOf('butt', 'round', 'square'), 'The ends of a stroke. Default butt.'),
  strokeLinejoin: optional(oneOf('miter', 'round', 'bevel'), 'The corners of a stroke. Default miter.'),
  strokeMiterlimit: optional(between(1, 1e6), 'The longest miter, in stroke widths. Default 4.'),
  strokeDasharray: optional(Type.Array(Length, { maxItems: 256 }), 'Lengths of dashes and gaps in turn.'),
  strokeDashoffset: optional(Real, 'How far into the dashes the stroke starts.'),
  vectorEffect: optional(
    oneOf('none', 'non-scaling-stroke', 'non-scaling-text'),
    'Measures strokes and markers in canvas units, whatever the transform. non-scaling-text does so for text too, which stays upright at its anchor.',
  ),
  markerStart: optional(Marker, 'At the start of a line, polyline, polygon, arc or path.'),
  markerMid: optional(Marker, 'At its inner vertices.'),
  markerEnd: optional(Marker, 'At its end.'),
  paintOrder: optional(
    oneOf('normal', 'fill', 'stroke'),
    'stroke paints the outline first, so that the fill covers its inner half.',
  ),
  antialias: optional(Flag, 'False gives pixel-exact drawing.'),
  fontFamily: optional(
    Type.String({ maxLength: 1000 }),
    'Families in order of preference, with commas between. Default sans-serif.',
  ),
  fontSize: optional(Positive, 'Default 16.'),
  fontWeight: optional(
    Type.Union([
      oneOf('normal', 'bold', '100', '200', '300', '400', '500', '600', '700', '800', '900'),
      between(1, 1000),
    ]),
    'Default normal, which is 400.',
  ),
  fontStyle: optional(oneOf('normal', 'italic', 'oblique'), 'Default normal.'),
  textAnchor: optional(oneOf('start', 'middle', 'end'), 'Which part of each line is at x. Default start.'),
  textAlign: optional(
    oneOf('start', 'end', 'left', 'right', 'center', 'justify'),
    "Aligns lines within the text's room in a box, or within maxWidth. Default start, which follows the direction.",
  ),
  textWrap: optional(oneOf('wrap', 'balance', 'nowrap'), 'balance makes the lines nearly of one length. Default wrap.'),
  lang: optional(
    Type.String({
      pattern: '^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8}){0,4}$',
      title: 'a language tag such as "ja"',
      examples: ['ja', 'zh-Hant'],
    }),
    'The language, which chooses among the forms of Chinese, Japanese and Korean, and the font of Arabic.',
  ),
  dominantBaseline: optional(
    oneOf('auto', 'alphabetic', 'middle', 'central', 'hanging', 'top', 'bottom', 'text-top', 'text-bottom'),
    'What lies at y. middle, central and bottom take all the lines into account. Default alphabetic.',
  ),
  letterSpacing: optional(Real, 'Added after each character.'),
  wordSpacing: optional(Real, 'Added after each space.'),
  lineHeight: optional(Positive, 'From baseline to baseline, as a multiple of the font size. Default 1.2.'),
  direction: optional(
    oneOf('auto', 'ltr', 'rtl'),
    'The base direction. By default the first letter decides the order, and start is on the left; with rtl, start is on the right.',
  ),
  textDecoration: optional(oneOf('none', 'underline', 'line-through', 'overline'), 'A line along the text.'),
};

export const style = {
  id: optional(Name, 'Names the element for an animation, and for /v1/drawing/inspect.'),
  transform: optional(Transform, 'Moves the element, its paints and its clip.'),
  opacity: optional(Fraction, 'The opacity of the element as a whole.'),
  clip: optional(AnyElement, 'Only what lies inside the shape of this element shows.'),
  mask: optional(AnyElement, 'The element shows as far as this one is bright and opaque.'),
  maskType: optional(oneOf('luminance', 'alpha'), "With alpha, only the mask's opacity counts. Default luminance."),
  filter: optional(
    Type.String({ maxLength: 1000 }),
    `CSS's filter functions, such as "blur(4px) grayscale(50%)". They act before the clip, mask and shadow.`,
  ),
  blend: optional(Blend, 'A CSS blend mode, or a bitwise write mode.'),
  shadow: optional(Shadow, 'A drop shadow.'),
  href: optional(Text, 'Makes it a link in SVG and PDF, if it is http, https or mailto. It is never opened.'),
  ...inherited,
};

const turned = {
  rotate: optional(Real, 'Turns the window about its centre, in degrees from +x towards +y.'),
  yUp: optional(Flag, 'World y grows upwards. Text and images stay upright.'),
};

export const Window = define(
  'Window',
  'The part of the world that is shown.',
  Type.Union([
    record({
      width: required(Positive, 'Its width.'),
      height: required(Positive, 'Its height.'),
      x: optional(Real, 'Its least x. Default 0.'),
      y: optional(Real, 'Its least y. Default 0.'),
      ...turned,
    }),
    record({ ...extent, ...turned }),
  ]),
);

export const View = define(
  'View',
  'Maps a window of the world onto a viewport, and clips to it.',
  record({
    window: required(Window, 'In world units.'),
    viewport: optional(
      Type.Union([Rectangle, record(extent)]),
      'In the units around the view. Default the whole canvas.',
    ),
    fit: optional(
      oneOf('stretch', 'uniform', 'contain', 'cover'),
      'uniform, or contain, keeps shapes and centres the window; cover fills the viewport. Default stretch.',
    ),
    ...turned,
  }),
);

const InheritedStyle = record(inherited);
const FullStyle = record(style);
export type Inherited = Static<typeof InheritedStyle>;
export type Style = Static<typeof FullStyle>;
export type Paint = Static<typeof Paint>;
export type Marker = Static<typeof Marker>;
export type Transform = Static<typeof Transform>;
export type View = Static<typeof View>;
