// A request in QuickChart's protocol, as one of ours.
import { unescape as percentDecoded } from 'node:querystring';
import type { Static, TObject } from '@sinclair/typebox';
import { QuickChart, QuickQr } from '../../schemas/quickchart.js';
import { parseColor } from '../base/color.js';
import type { Context } from '../base/context.js';
import { asBuffer, toUtf8 } from '../base/encoding.js';
import { invalid, quote } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { encode } from '../inputs/drawing/barcodes/encode.js';
import { sizeInModules } from '../inputs/drawing/barcodes/layout.js';
import type { KindName } from '../inputs/kinds.js';
import { Sample } from '../inputs/sample.js';
import type { Submission } from '../inputs/submission.js';
import { parseJson } from '../validation/json.js';
import { readQuery } from '../validation/query.js';

export interface QuickChartCall {
  endpoint: 'chart' | 'qr';
  /** The query, still encoded. */
  search: string;
  /** Those of one output, which count over all others. */
  overrides?: Record<string, unknown>;
}

type Translated = Submission & { kind: KindName; asBase64: boolean };

const LONG_NAMES = new Map(
  Object.entries({ c: 'chart', w: 'width', h: 'height', bkg: 'backgroundColor', v: 'version', f: 'format' }),
);
/** They name an account of the hosted service. */
const ACCOUNT = ['key', 'accountId'];

const pairsOf = (text: string): [string, unknown][] =>
  text.split('&').map((pair) => {
    const [name] = pair.split('=', 1);
    return [percentDecoded(name), percentDecoded(pair.slice(name.length + 1))];
  });

/** Those of the body count over those of the query. One that is empty has its default. */
function parametersOf<T extends TObject>(
  schema: T,
  { search, overrides = {} }: QuickChartCall,
  body: Uint8Array,
  context: Context,
): Static<T> {
  const inBody = new Sample(body).isJson
    ? Object.entries(parseJson(body, context) as object)
    : pairsOf(asBuffer(toUtf8(body)).toString().replaceAll('+', ' '));
  const known = Object.keys(schema.properties);
  const parameters: Record<string, unknown> = {};
  for (const [given, value] of [...pairsOf(search), ...inBody, ...Object.entries(overrides)]) {
    const name = LONG_NAMES.get(given) ?? given;
    if (overrides[given] === null) delete parameters[name];
    if (ACCOUNT.includes(name) || value === null || (value === '' && name !== 'strict')) continue;
    if (!known.includes(name))
      context.warnings.add(
        'unused_option',
        `There is no parameter ${quote(given)}.${didYouMean(given.slice(0, 80), known)}`,
      );
    else if (name === 'format') parameters.format = String(value).toLowerCase();
    else parameters[name] = typeof value === 'string' ? value : JSON.stringify(value);
  }
  return readQuery(schema, parameters);
}

/** Hexadecimal digits need no #, which a URL would have to escape. */
function colorOf(text: string, name: string): string {
  const color = /^[\da-f]{3,8}$/i.test(text) ? `#${text}` : text;
  parseColor(color, `/${name}`);
  return color;
}

const outputOf = (format = 'png'): { format: string } => ({ format: format === 'base64' ? 'png' : format });

function chartOf(parameters: Static<typeof QuickChart>): Translated {
  const { chart, encoding, format, backgroundColor, devicePixelRatio = 2, version = '2', ...rest } = parameters;
  const background = backgroundColor && colorOf(backgroundColor, 'backgroundColor');
  const query = { width: 500, height: 300, ...rest, ...outputOf(format), background };
  return {
    kind: 'chart',
    language: 'Chart.js',
    isQuickChart: true,
    body: Buffer.from(chart, encoding === 'base64' && !chart.includes('{') ? 'base64' : 'utf8'),
    query: { ...query, scale: devicePixelRatio, version: Number(version[0]) },
    asBase64: format === 'base64',
  };
}

function centerImageOf(parameters: Static<typeof QuickQr>, size: number, { warnings, resources }: Context): object[] {
  const { centerImageUrl: src, centerImageSizeRatio: share = 0.3 } = parameters;
  if (!src) return [];
  const address = resources.addressOf(src);
  if (address && !resources.find(address)) return [];
  if (!address && !/^data:/i.test(src)) {
    warnings.add(
      'external_reference',
      `The image ${quote(src)} is left out, as it is neither a data: URI nor a listed URL.`,
    );
    return [];
  }
  const { centerImageWidth: width = size * share, centerImageHeight: height = size * share } = parameters;
  return [{ type: 'image', src, x: (size - width) / 2, y: (size - height) / 2, width, height, fit: 'contain' }];
}

function qrOf(parameters: Static<typeof QuickQr>, context: Context): Translated {
  const { text, size = 150, margin = 4, dark = '000', light = 'fff', caption, format, strict, outputs } = parameters;
  const { captionFontFamily = 'sans-serif', captionFontSize = 10, captionFontColor = 'black' } = parameters;
  const errorCorrection = parameters.ecLevel ?? (parameters.centerImageUrl ? 'H' : 'M');
  const modules = sizeInModules(encode('qrcode', text, errorCorrection, '/text'), { quietZone: margin }).width;
  if (size < modules) throw invalid('/size', `Must be at least ${modules} to hold this code.`);
  const code = { type: 'barcode', text, errorCorrection, quietZone: margin, width: size, height: size };
  const lettering = {
    fontFamily: captionFontFamily,
    fontSize: captionFontSize,
    fill: colorOf(captionFontColor, 'captionFontColor'),
  };
  const words = {
    type: 'text',
    text: caption,
    x: size / 2,
    y: size + captionFontSize,
    textAnchor: 'middle',
    maxWidth: size,
    maxLines: 1,
  };
  const drawing = {
    width: size,
    height: size + (caption ? Math.ceil(captionFontSize * 2) : 0),
    background: colorOf(light, 'light'),
    elements: [
      { ...code, fill: colorOf(dark, 'dark'), background: 'none' },
      ...centerImageOf(parameters, size, context),
      ...(caption ? [{ ...words, ...lettering }] : []),
    ],
  };
  const body = Buffer.from(JSON.stringify(drawing));
  return { kind: 'drawing', body, query: { ...outputOf(format), strict, outputs }, asBase64: format === 'base64' };
}

export const fromQuickChart = (call: QuickChartCall, body: Uint8Array, context: Context): Translated =>
  call.endpoint === 'chart'
    ? chartOf(parametersOf(QuickChart, call, body, context))
    : qrOf(parametersOf(QuickQr, call, body, context), context);
