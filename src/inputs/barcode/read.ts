// A barcode by itself is a drawing of one element.
import { BarcodeOptions } from '../../../schemas/barcode.js';
import type { BarcodeQuery } from '../../../schemas/query.js';
import { parseColor } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { invalid, malformed } from '../../base/errors.js';
import { backgroundOf, scaledSide } from '../../render/picture.js';
import { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { validate } from '../../validation/validate.js';
import { encode } from '../drawing/barcodes/encode.js';
import { fittedModule, sizeInModules } from '../drawing/barcodes/layout.js';
import { STANDARDS } from '../drawing/barcodes/symbologies.js';
import { drawingPicture } from '../drawing/picture.js';
import type { Reader } from '../reader.js';
import type { Submission } from '../submission.js';

/** More than any barcode holds. */
const LONGEST_BODY = 2 ** 16;

function textOf(body: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(body);
  } catch {
    throw malformed("A barcode's text must be in UTF-8.");
  }
}

function holdsOptions(body: Uint8Array): boolean {
  try {
    return JSON.parse(textOf(body)).text !== undefined;
  } catch {
    return false;
  }
}

/** A body is the text, unless the query names no type and it is JSON with a `text`: then it holds options. */
function optionsOf({ body, query }: Submission, context: Context): BarcodeQuery {
  const options = query as BarcodeQuery;
  if (!body.length) return options;
  if (body.length > LONGEST_BODY) throw invalid('', `No barcode holds ${body.length} bytes.`);
  if (!options.type && holdsOptions(body))
    return { ...validate(BarcodeOptions, parseJson(body, context), context.budget), ...options };
  if (options.text !== undefined) throw invalid('/text', 'Cannot be given with a body, which is the text.');
  // A file's last line ends in a break, which nobody means for bars.
  const isBars = STANDARDS[options.type ?? 'qrcode'].barHeight;
  return { ...options, text: isBars ? textOf(body).replace(/\r?\n$/, '') : textOf(body) };
}

export const readBarcode: Reader = async (submission, context) => {
  const options = optionsOf(submission, context);
  const { type: symbology = 'qrcode', text, scale = 1, color = 'black', background = 'white' } = options;
  if (!text) throw invalid('/text', 'Is required, in the query or as the body.');
  parseColor(color, '/color');
  const { quietZone, caption, errorCorrection } = options;
  const style = { symbology, quietZone, caption, errorCorrection };
  const encoded = encode(symbology, text, errorCorrection ?? 'M', '/text');
  const modules = sizeInModules(encoded, style);

  const [width, height] = [options.width, options.height].map((side) => side && scaledSide(side, scale));
  const fitted = Math.floor(fittedModule(encoded, style, { width: width ?? Infinity, height: height ?? Infinity }));
  const isFitted = fitted < Infinity && !options.moduleSize;
  const module = isFitted
    ? Math.max(1, fitted)
    : scaledSide(options.moduleSize ?? STANDARDS[symbology].moduleSize, scale);
  if (fitted < module) {
    const side = width && width < modules.width * module ? 'width' : 'height';
    throw invalid(`/${side}`, `Must be at least ${Math.ceil((modules[side] * module) / scale)} to hold this barcode.`);
  }
  // With one side given, a square stays a square.
  const size = {
    width:
      width ??
      (height && 'outline' in encoded ? Math.round((height * modules.width) / modules.height) : modules.width * module),
    height:
      height ??
      (width && 'outline' in encoded ? Math.round((width * modules.height) / modules.width) : modules.height * module),
  };
  const element = {
    type: 'barcode',
    text,
    ...style,
    ...size,
    moduleSize: module,
    fill: color,
    background: 'none',
  } as const;
  const picture = await drawingPicture({ ...size, elements: [element] }, 1, new FontBook(context));
  return { ...picture, background: backgroundOf(background) };
};
