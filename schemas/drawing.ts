import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { animationOf } from './animation.js';
import { BarcodeText, barcodeStyle, Symbology } from './barcode.js';
import { borderRadius, container, item, Size } from './box.js';
import { AnyElement, Elements, inherited, Paint, Sampling, style, Transform, View, Window } from './drawing-style.js';
import {
  Color,
  DataUri,
  define,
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
  Side,
  schemaLink,
  Text,
  tag,
  whole,
} from './fields.js';

/** An element's own fields come first in the schema, and keep their own meaning. */
const itemFieldsBeside = <T extends TProperties>(fields: T) =>
  Object.fromEntries(Object.entries(item).filter(([name]) => !(name in fields))) as Omit<typeof item, keyof T>;

function element<N extends string, T extends TProperties>(name: N, description: string, fields: T) {
  return define(
    `${name[0].toUpperCase()}${name.slice(1)}Element`,
    description,
    record({ type: tag(name), ...fields, ...style, ...itemFieldsBeside(fields) }),
  );
}

const corner = { x: optional(Real, 'The left side. Default 0.'), y: optional(Real, 'The top side. Default 0.') };
const center = {
  cx: optional(Real, 'The x of the centre. Default 0.'),
  cy: optional(Real, 'The y of the centre. Default 0.'),
};
const points = required(Type.Array(Pair), 'The vertices, as [x, y].');
const seed = {
  x: required(Real, 'The x of the seed.'),
  y: required(Real, 'The y of the seed.'),
  connectivity: optional(oneOf(4, 8), 'Whether diagonal neighbours connect. Default 4.'),
  tolerance: optional(whole(0, 255), 'How far a channel may differ and still match. Default 0.'),
};

const PointElement = element('point', 'The pixel that holds a point, or a disc, in the fill.', {
  x: required(Real, 'Its x.'),
  y: required(Real, 'Its y.'),
  size: optional(Positive, 'The diameter, in canvas units. Default 1.'),
});
const Line = element('line', 'A straight line, black by default.', {
  x1: required(Real, 'The x of its start.'),
  y1: required(Real, 'The y of its start.'),
  x2: required(Real, 'The x of its end.'),
  y2: required(Real, 'The y of its end.'),
});
const Polyline = element('polyline', 'Joined lines, black and unfilled by default.', { points });
const Polygon = element('polygon', 'A closed outline.', {
  points,
  colors: optional(
    Type.Array(Color, { maxItems: 256 }),
    'A colour for each vertex, blended across the inside in place of the fill.',
  ),
});
const Rect = element('rect', 'A rectangle.', {
  ...corner,
  width: required(Size, 'Its width. A percentage is of its box, or else of the canvas.'),
  height: required(Size, 'Its height.'),
  rx: optional(Length, 'The radius of its corners in x. Default ry.'),
  ry: optional(Length, 'The radius of its corners in y. Default rx.'),
});
const Circle = element('circle', 'A circle.', { ...center, r: required(Length, 'The radius.') });
const Ellipse = element('ellipse', 'An upright ellipse.', {
  ...center,
  rx: required(Length, 'The radius in x.'),
  ry: required(Length, 'The radius in y.'),
});
const Arc = element('arc', 'Part of a circle or ellipse.', {
  ...center,
  r: optional(Length, 'The radius of a circular arc.'),
  rx: optional(Length, 'The radius in x. Default r.'),
  ry: optional(Length, 'The radius in y. Default r.'),
  startAngle: required(Real, 'Degrees, from +x towards +y.'),
  endAngle: required(Real, 'Degrees, from +x towards +y.'),
  counterclockwise: optional(Flag, 'Runs from +x towards -y.'),
  close: optional(oneOf('open', 'chord', 'pie'), 'How the ends are joined. Default open.'),
});
const PathElement = element('path', 'Any outline.', { d: required(Text, "SVG's path data.") });
const { fill, fillOpacity, stroke, strokeWidth, fontFamily, fontSize, fontWeight, fontStyle } = inherited;
const { letterSpacing, wordSpacing, lineHeight, textDecoration, lang } = inherited;

const Span = define(
  'Span',
  'Words with a style of their own, which are shaped and wrapped with those around them.',
  record({
    text: required(Text, 'What it says.'),
    ...{ fill, fillOpacity, stroke, strokeWidth, fontFamily, fontSize, fontWeight, fontStyle },
    ...{ letterSpacing, wordSpacing, lineHeight, textDecoration, lang, href: style.href },
    background: optional(Color, 'A highlight behind it.'),
    baselineShift: optional(Real, 'Raises it above the baseline, or if negative lowers it.'),
  }),
);
const InlineImage = define(
  'InlineImage',
  'An image that sits in a line of text.',
  record({
    src: required(DataUri, 'A data URI or a listed URL.'),
    fallback: Fallback,
    type: optional(oneOf('image'), 'May be left out.'),
    width: optional(Positive, 'By default it follows from the height.'),
    height: optional(Positive, 'By default it follows from the width, or is the font size.'),
    verticalAlign: optional(oneOf('middle', 'baseline'), 'Default middle, which centres it on the capitals.'),
  }),
);
const TextElement = element('text', 'Shaped text, on one line or several.', {
  x: optional(Real, 'The x of the anchor. Default 0.'),
  y: optional(Real, 'The y of the baseline. Default 0.'),
  text: required(
    Type.Union([Text, Type.Array(Type.Union([Text, Span, InlineImage]), { maxItems: 100_000 })]),
    'What it says: a string, or a list of strings, spans and images. A line feed starts a line.',
  ),
  maxWidth: optional(Type.Union([Positive, Size.anyOf[1]]), 'Lines wrap at this width.'),
  minFontSize: optional(
    Positive,
    'The text shrinks, as far as this, until it fits its box, or its maxWidth and maxLines.',
  ),
  color: optional(Color, "CSS's name for its fill."),
  maxLines: optional(whole(1, 100_000), 'Further lines give way to an ellipsis.'),
  path: optional(Text, "SVG's path data, for the baseline to follow. x is then along the path, and y across it."),
  startOffset: optional(Size, 'How far along the path the anchor is. A percentage is of its length. Default 0.'),
  side: optional(oneOf('left', 'right'), 'right runs along the path backwards, on its other side. Default left.'),
});
const Image = element('image', 'A PNG, JPEG, WebP, GIF, AVIF, TIFF, BMP, TGA, DDS, KTX2 or SVG image.', {
  src: required(DataUri, 'A data URI or a listed URL.'),
  fallback: Fallback,
  ...corner,
  borderRadius,
  width: optional(Size, 'By default it follows from the height, or is that of the image.'),
  height: optional(Size, 'By default it follows from the width, or is that of the image.'),
  fit: optional(oneOf('contain', 'cover', 'fill', 'none'), "As CSS's object-fit. Default contain, as in SVG."),
  source: optional(Rectangle, 'The part of the image to draw, in its pixels.'),
  sampling: optional(Sampling, 'Default smooth; nearest where antialias is false.'),
  corners: optional(
    listOf<[number, number][], typeof Pair>(Pair, 4),
    'Maps the top left, top right, bottom right and bottom left corners onto four points, in perspective.',
  ),
});
const Barcode = element(
  'barcode',
  'A barcode with its quiet zone, in its own fill or black. Modules are whole pixels.',
  {
    symbology: optional(Symbology, 'The kind of barcode. Default qrcode.'),
    text: required(BarcodeText, 'What it holds.'),
    ...corner,
    width: optional(Size, 'By default it follows from the height, or from moduleSize.'),
    height: optional(Size, 'By default it follows from the width, or from moduleSize. Bars fill it.'),
    background: optional(Color, 'Default white.'),
    ...barcodeStyle,
  },
);
const Group = element('group', 'Elements that share a transform and a style.', {
  children: required(Elements, 'Drawn in order.'),
  view: optional(View, 'Gives the children a world of their own.'),
});
const BoxElement = element('box', "A rectangle that lays its children out by CSS's flexbox or grid.", {
  children: optional(Elements, 'They need no x or y, and are drawn in order.'),
  ...corner,
  background: optional(Paint, "Its coordinates start at the box's top left corner."),
  ...container,
});
const Use = element('use', 'An entry of defs, which inherits the style given here.', {
  ref: required(Name, 'Its name in defs.'),
  x: optional(Real, 'Moves it in x.'),
  y: optional(Real, 'Moves it in y.'),
});
const FloodFill = element('floodFill', "Fills the connected pixels that have the seed's colour.", seed);
const BoundaryFill = element('boundaryFill', 'Fills outwards from the seed, up to a colour.', {
  ...seed,
  boundary: required(Color, 'The colour that stops the fill.'),
});

const Element = Type.Union([
  PointElement,
  Line,
  Polyline,
  Polygon,
  Rect,
  Circle,
  Ellipse,
  Arc,
  PathElement,
  TextElement,
  Image,
  Group,
  BoxElement,
  Use,
  FloodFill,
  BoundaryFill,
  Barcode,
]);
define('Element', 'One thing in a drawing.', Element);

export const Fonts = Type.Array(
  define(
    'Font',
    'A font that comes with the request.',
    record({
      src: required(DataUri, 'A TTF, OTF, TTC, WOFF or WOFF2 file, as a data URI or a listed URL.'),
      family: optional(Name, "The name to use in fontFamily. Default the font's own."),
      weight: optional(inherited.fontWeight, "Default the font's own."),
      style: optional(oneOf('normal', 'italic'), "Default the font's own."),
    }),
  ),
  { maxItems: 32 },
);

const DrawingAnimation = define(
  'DrawingAnimation',
  'Keyframes on named elements and on the view.',
  animationOf(
    {
      transform: optional(Transform, 'Every keyframe of a track lists the same kinds of step.'),
      fill: optional(Color, 'The fill colour.'),
      stroke: optional(Color, 'The stroke colour.'),
      opacity: optional(Fraction, 'The opacity.'),
      strokeWidth: optional(Length, 'The stroke width.'),
      strokeDashoffset: optional(Real, 'The dash offset.'),
      window: optional(Window, "The window of the drawing's view, or of a group's."),
    },
    'view',
  ),
);

export const Drawing = define(
  'Drawing',
  'A 2D drawing. Its style is the default for every element.',
  record({
    ...schemaLink,
    width: required(Side, 'In pixels, before scale.'),
    height: required(
      Type.Union([Side, oneOf('auto')]),
      'In pixels, before scale. "auto" reaches to the bottom of the lowest element.',
    ),
    background: optional(Color, 'Default transparent.'),
    elements: required(Elements, 'Drawn in order.'),
    defs: optional(Type.Record(Text, AnyElement), 'Elements by name, for use and markers.'),
    fonts: optional(Fonts, 'Fonts for this drawing.'),
    view: optional(View, 'Gives the elements a world of their own.'),
    animation: optional(DrawingAnimation, 'Makes several frames.'),
    ...inherited,
  }),
);

export type Element = Static<typeof Element>;
export type ElementOf<Name extends Element['type']> = Extract<Element, { type: Name }>;
export type Span = Static<typeof Span>;
export type InlineImage = Static<typeof InlineImage>;
export type Fonts = Static<typeof Fonts>;
export type Drawing = Static<typeof Drawing>;
