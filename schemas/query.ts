import { type Static, type TObject, Type } from '@sinclair/typebox';
import { FramesPerSecond } from './animation.js';
import { BarcodeOptions } from './barcode.js';
import { aim, Camera } from './camera.js';
import {
  between,
  Color,
  define,
  Flag,
  Length,
  Name,
  oneOf,
  optional,
  record,
  required,
  Side,
  whole,
} from './fields.js';
import { Crease, Up, UpChoice } from './objects.js';
import { viewOptions } from './scene.js';

/** One file of the zip. Its other fields are options, in place of those of the query; null takes one away. */
export type Output = { name: string } & Record<string, unknown>;

const Output = Type.Unsafe<Output>({
  ...Type.Object({ name: required(Name, "The file's path in the zip. Its extension gives the format.") }),
  patternProperties: { '': { description: 'Any option of the query. null takes away what the query says.' } },
});

/** Of every route. */
const common = {
  strict: optional(Flag, 'Turns any warning into a 422.'),
  outputs: optional(
    define('Outputs', 'The files of a zip.', Type.Array(Output, { minItems: 1, maxItems: 100 })),
    'Answers with a zip of several files, such as [{"name":"small.webp","width":128},{"name":"facts.json"}]. It may also be a part of a form.',
  ),
};

const image = {
  format: optional(
    oneOf('png', 'jpeg', 'jpg', 'webp', 'avif', 'gif', 'tiff', 'ppm', 'svg', 'pdf', 'dxf'),
    'Default png, unless Accept or the output file names another. A scene or model is svg only in a line style, and nothing else can be dxf.',
  ),
  quality: optional(whole(1, 100), 'For JPEG (default 90), WebP (90; 100 is lossless) and AVIF (60).'),
  compression: optional(
    whole(0, 9),
    'Effort against size, for PNG (default 1 or 2, to suit the picture), WebP, AVIF, GIF and TIFF.',
  ),
  scale: optional(between(0.01, 64), 'Pixel density. The picture is drawn at that size, never enlarged.'),
  colors: optional(whole(2, 256), 'Reduces the picture to this many colours. 2 is black and white.'),
  palette: optional(Type.Array(Color, { minItems: 2, maxItems: 256 }), 'Reduces the picture to these colours.'),
  dither: optional(
    oneOf('none', 'threshold', 'random', 'ordered', 'halftone', 'floyd-steinberg'),
    'With colors or palette. Default floyd-steinberg.',
  ),
  columns: optional(
    whole(1, 1000),
    'Lays frames out as a sprite sheet with this many columns. Formats other than WebP and GIF always give a sheet.',
  ),
  ...common,
};

export const ImageQuery = record(image);
export const SceneQuery = record({
  ...image,
  ...viewOptions,
  ...aim,
  camera: optional(Camera, "As JSON, in place of the scene's own."),
});
const URL_MEANS = 'The address of the file to draw, in place of a body. RASTERD_FETCH_PREFIXES must list it.';
export const withUrl = ({ properties }: TObject): TObject =>
  record({ ...properties, url: optional(Type.String(), URL_MEANS) });
/** A GET has no body, so it names a file, or brings one that is text. */
export const queryOfGet = ({ properties }: TObject, takesSource?: boolean): TObject =>
  record({
    ...(takesSource && {
      source: optional(Type.String(), 'The body, compressed with zlib and then written in base64url.'),
    }),
    url: (takesSource ? optional : required)(Type.String(), URL_MEANS),
    ...properties,
  });

export const InspectQuery = record(common);

/** A name, or an index from 0, as inspect lists them. */
const choice = [Name, Type.Number()];

export const ModelQuery = record({
  ...image,
  ...viewOptions,
  ...aim,
  color: optional(Color, 'For the parts that have no colour of their own.'),
  smooth: optional(Crease, 'Smooths across edges that bend by up to this many degrees. 0 gives facets.'),
  up: optional(
    UpChoice,
    "The file's upward axis. By default FBX, COLLADA and USD files name their own; it is z for STL, 3MF, STEP, IGES, IFC, DXF and G-code, else y. auto guesses it from the shape, in STL, OBJ, PLY, OFF, DXF, STEP and IGES files.",
  ),
  stereo: optional(oneOf('side-by-side', 'anaglyph'), 'Two eyes, by off-axis shift.'),
  section: optional(Up, 'Cuts away the half on this side of the upright model, and caps the cut.'),
  camera: optional(
    Type.Union([Camera, ...choice]),
    'Any camera of a scene, as JSON, in the coordinates of the upright model. Anything else is read as fileCamera.',
  ),
  fileCamera: optional(Type.Union(choice), "One of a glTF file's cameras, by name or index."),
  lights: optional(oneOf('studio', 'file'), 'file lights a glTF model with its own lamps. Default studio.'),
  variant: optional(Type.Union(choice), "One of a glTF file's material variants, by name or index."),
  animation: optional(
    Type.Union(choice),
    "One of a glTF file's animations, by name or index. Without time, it is played from start to end.",
  ),
  time: optional(Length, 'Draws one moment of the animation, or of the first one, in seconds.'),
  fps: optional(
    FramesPerSecond,
    'Frames a second of an animation (default 25, or as many as the limits allow) or a turntable (a turn takes three seconds, at no more than 50).',
  ),
});

const ThemeName = oneOf('light', 'dark');

/** For diagrams and charts. */
const themed = {
  theme: optional(ThemeName, 'One family of colours and type, under whatever the source sets itself.'),
};

/** For whatever shows dates and numbers. `clockOf` and `localeTagOf` in base/clock.ts read them. */
const regional = {
  timeZone: optional(Name, 'In which dates are read and shown, such as Europe/Berlin. Default UTC.'),
  locale: optional(Name, 'How numbers and dates are written, such as de or en-GB. Default en-US.'),
  now: optional(Name, 'The present moment, such as 2026-03-01 or 2026-03-01T09:30:00Z. Default the start of 2000.'),
};

export const DiagramQuery = record({
  ...image,
  ...themed,
  ...regional,
  width: optional(Side, 'Fits the diagram to this width.'),
  height: optional(Side, 'Fits the diagram to this height.'),
  background: optional(Color, "In place of the diagram's own."),
});

export const ChartQuery = record({
  ...image,
  ...themed,
  ...regional,
  width: optional(
    Side,
    'Fits the chart to this width. Chart.js, ECharts and a width of "container" are laid out to it.',
  ),
  height: optional(
    Side,
    'Fits the chart to this height. Chart.js, ECharts and a height of "container" are laid out to it.',
  ),
  background: optional(Color, "In place of the chart's own."),
  version: optional(
    oneOf(2, 3, 4),
    'Of Chart.js. 3 is drawn as 4. By default the syntax tells, and otherwise it is 4.',
  ),
});

export const SvgQuery = record({
  ...image,
  width: optional(Side, "One side alone keeps the proportions. Default the file's own size."),
  height: optional(Side, 'With both sides, the picture is fitted into them as its preserveAspectRatio says.'),
  background: optional(Color, "Default none, unless the root's style has one."),
});

export const DxfQuery = record({
  ...image,
  width: optional(Side, 'One side alone keeps the proportions. By default the longer side is 1000.'),
  height: optional(Side, 'With both sides, the drawing is fitted into them.'),
  background: optional(Color, "Default white. AutoCAD's colour 7 is black on a light one and white on a dark one."),
  color: optional(Color, 'Draws everything in this one colour.'),
  layout: optional(Type.Union(choice), 'A layout of paper space, by name or by number from 1. Default model space.'),
  layers: optional(
    Type.Array(Type.String({ minLength: 1, maxLength: 256 }), { minItems: 1, maxItems: 256 }),
    'The layers to draw, even if the file hides them. * stands for any characters, and a minus before a name leaves it out.',
  ),
});

export const BarcodeQuery = record({ ...BarcodeOptions.properties, ...image });

export type BarcodeQuery = Static<typeof BarcodeQuery>;
const PAPER =
  '^([abAB]([0-9]|10)|[Ll](etter|egal|edger)|[Tt]abloid|[0-9.]+(mm|cm|in|pt|px)?[x ][0-9.]+(mm|cm|in|pt|px))$';

export const HtmlQuery = record({
  ...image,
  width: optional(Side, 'Of the viewport. Default 800.'),
  height: optional(Side, 'Of the viewport. With none, the whole page is drawn.'),
  background: optional(Color, "It lies under the page's own. Default white."),
  selector: optional(
    Type.String({ minLength: 1, maxLength: 1000 }),
    'Crops the picture to the first element that this CSS selector finds.',
  ),
  tailwind: optional(Flag, "Compiles Tailwind 4's classes, with its preflight. A tw attribute works without it."),
  theme: optional(ThemeName, 'The colour scheme that is preferred, and the theme of the diagrams and charts within.'),
  paper: optional(
    Type.String({
      pattern: PAPER,
      title: 'a paper such as A4 or letter, or a size such as 100x150mm',
      examples: ['A4', '100x150mm'],
    }),
    'The size of the pages. Default that of @page, or else A4.',
  ),
  landscape: optional(Flag, 'Turns the pages on their side.'),
  margin: optional(
    Type.String({ minLength: 1, maxLength: 200, examples: ['2cm', '1in 0.5in'] }),
    'One to four lengths around each page, such as 2cm. Default that of @page, or else 1cm.',
  ),
  page: optional(whole(1, 1e6), 'Cuts the document into pages, and gives this one.'),
});

export type HtmlQuery = Static<typeof HtmlQuery>;
export type SvgQuery = Static<typeof SvgQuery>;
export type DxfQuery = Static<typeof DxfQuery>;
export type ImageQuery = Static<typeof ImageQuery>;
export type SceneQuery = Static<typeof SceneQuery>;
/** The functions that give facts give nothing else. */
export type InspectQuery = Omit<Static<typeof InspectQuery>, 'outputs'>;
export type ModelQuery = Static<typeof ModelQuery>;
export type ThemeName = Static<typeof ThemeName>;
export type ChartQuery = Static<typeof ChartQuery>;
export type DiagramQuery = Static<typeof DiagramQuery>;
