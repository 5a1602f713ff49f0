// The parameters of QuickChart's protocol, in a query, a form or a JSON body.
import { Type } from '@sinclair/typebox';
import { BarcodeText } from './barcode.js';
import { between, Color, oneOf, optional, record, required, Side, Text, whole } from './fields.js';
import { ChartQuery } from './query.js';

const { theme, timeZone, locale, now, strict, outputs } = ChartQuery.properties;

const format = optional(
  oneOf('png', 'jpg', 'jpeg', 'webp', 'svg', 'pdf', 'base64'),
  'Also f. Default png. base64 is a PNG as text.',
);

export const QuickChart = record({
  chart: required(Text, 'Also c. A Chart.js config, as JSON or as an object literal.'),
  width: optional(Side, 'Also w. Default 500.'),
  height: optional(Side, 'Also h. Default 300.'),
  devicePixelRatio: optional(between(0.01, 64), 'Pixel density. Default 2.'),
  backgroundColor: optional(Color, 'Also bkg. Default transparent.'),
  version: optional(Type.String({ pattern: '^[234](\\.|$)' }), 'Also v. Of Chart.js, such as 2.9.4 or 4. Default 2.'),
  format,
  encoding: optional(oneOf('url', 'base64'), 'How chart is written. Default url.'),
  theme,
  timeZone,
  locale,
  now,
  strict,
  outputs,
});

export const QuickChartBody = record({
  ...QuickChart.properties,
  chart: required(
    Type.Union([Text, Type.Object({}, { additionalProperties: true })]),
    'Also c. A Chart.js config, or its text.',
  ),
});

export const QuickQr = record({
  text: required(BarcodeText, 'What the code holds.'),
  size: optional(Side, 'Its width and height. Default 150.'),
  margin: optional(whole(0, 100), 'In modules. Default 4.'),
  dark: optional(Color, 'Of the modules. Default 000000.'),
  light: optional(Color, 'Of the background. Default ffffff, and 0000 is transparent.'),
  ecLevel: optional(oneOf('L', 'M', 'Q', 'H'), 'Error correction. Default M, or H with an image.'),
  centerImageUrl: optional(Text, 'A data: URI, or a URL that RASTERD_FETCH_PREFIXES lists.'),
  centerImageSizeRatio: optional(between(0, 1), "The image's share of the size. Default 0.3."),
  centerImageWidth: optional(Side, "The image's width, in place of that share."),
  centerImageHeight: optional(Side, "The image's height, in place of that share."),
  caption: optional(Text, 'Written under the code.'),
  captionFontFamily: optional(Text, 'Default sans-serif.'),
  captionFontSize: optional(between(1, 1000), 'In pixels. Default 10.'),
  captionFontColor: optional(Color, 'Default black.'),
  format,
  strict,
  outputs,
});
