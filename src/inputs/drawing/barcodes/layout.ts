// Places a barcode's modules and its caption on whole pixels.
import type { ElementOf } from '../../../../schemas/drawing.js';
import { type Affine, multiply, scaling, translation } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import type { Encoded } from './encode.js';
import { STANDARDS } from './symbologies.js';

type Options = Pick<ElementOf<'barcode'>, 'symbology' | 'moduleSize' | 'quietZone' | 'caption'>;
type Bars = Extract<Encoded, { bars: unknown }>;

export interface Size {
  width: number;
  height: number;
}

export interface BarcodeLayout {
  path: Path;
  pixelsFromPath: Affine;
  /** Each is centred on its x, with y as its baseline. */
  captions: { text: string; x: number; y: number; fontSize: number }[];
}

// In modules.
const BAR_MARGIN = 3;
const BEARER_BAR = 3;
const CAPTION_HEIGHT = 11;
const GUARD_DESCENT = 5;
const DIGIT_WIDTH = 7;

/** Of a monospaced font, in ems. */
const CHARACTER_WIDTH = 0.6;

const cells = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => first + i * DIGIT_WIDTH);

/** Where each digit of a retail code starts, and how far its long bars reach from either end. */
const RETAIL: Record<string, { digits: number[]; guard: number } | undefined> = {
  ean13: { digits: [-8, ...cells(3, 6), ...cells(50, 6)], guard: 3 },
  upca: { digits: [-8, ...cells(10, 5), ...cells(50, 5), 96], guard: 10 },
};

function quietZoneOf({ symbology = 'qrcode', quietZone, caption = true }: Options): number {
  // A retail code's outer digits stand in it.
  return Math.max(quietZone ?? STANDARDS[symbology].quietZone, caption && RETAIL[symbology] ? 8 : 0);
}

const barMarginOf = (options: Options): number => Math.min(quietZoneOf(options), BAR_MARGIN);

/** With the quiet zone and the caption. */
export function sizeInModules(encoded: Encoded, options: Options): Size {
  const { symbology = 'qrcode', caption = true } = options;
  const sides = quietZoneOf(options) * 2;
  const width = encoded.width + sides;
  if ('outline' in encoded) return { width, height: encoded.height + sides };
  // The standards ask for bars at least 15% as tall as the code is long.
  const barHeight = Math.max(STANDARDS[symbology].barHeight ?? 0, Math.ceil(encoded.width * 0.15));
  return { width, height: barHeight + barMarginOf(options) * 2 + (caption ? CAPTION_HEIGHT : 0) };
}

function barsLayout({ bars, width, text }: Bars, options: Options, room: Size, module: number): BarcodeLayout {
  const { symbology = '', caption = true } = options;
  const left = Math.floor((room.width - width * module) / 2);
  // In a low room the margins and the caption give way, and leave most of it to the bars.
  const unit = Math.min(module, room.height / 36);
  const top = Math.round(barMarginOf(options) * unit);
  const floor = Math.round(room.height) - top;
  const bottom = floor - (caption ? Math.round(CAPTION_HEIGHT * unit) : 0);
  const retail = caption ? RETAIL[symbology] : undefined;
  const bearer = symbology === 'itf14' ? Math.round(BEARER_BAR * unit) : 0;
  const path = new Path();
  for (const bar of bars) {
    const isGuard = retail && (bar.x < retail.guard || bar.x >= width - retail.guard || (bar.x >= 45 && bar.x < 50));
    const descent = isGuard ? Math.round(GUARD_DESCENT * unit) : 0;
    path.rect(left + bar.x * module, top + bearer, bar.width * module, bottom + descent - top - bearer * 2);
  }
  // Bearer bars stop a slanted scan from reading a part of the code as the whole.
  const margin = quietZoneOf(options) * module;
  if (bearer) for (const y of [top, bottom - bearer]) path.rect(left - margin, y, width * module + margin * 2, bearer);

  const words = text.replace(/\p{Cc}/gu, ' ');
  const fontSize = Math.min(10 * unit, (width * module) / (words.length * CHARACTER_WIDTH));
  const y = bottom + Math.round(1.5 * unit + fontSize * 0.8);
  const captions = retail
    ? retail.digits.map((x, i) => ({ text: text[i], x: left + (x + DIGIT_WIDTH / 2) * module, y, fontSize }))
    : [{ text: words, x: left + (width * module) / 2, y, fontSize }];
  return { path, pixelsFromPath: scaling(1), captions: caption ? captions : [] };
}

/** In the middle of `room`. Both it and `module` are in pixels. */
export function barcodeLayout(encoded: Encoded, options: Options, room: Size, module: number): BarcodeLayout {
  if ('bars' in encoded) return barsLayout(encoded, options, room, module);
  const [x, y] = [room.width - encoded.width * module, room.height - encoded.height * module];
  const pixelsFromPath = multiply(translation(Math.floor(x / 2), Math.floor(y / 2)), scaling(module));
  return { path: encoded.outline, pixelsFromPath, captions: [] };
}

/** The width of a module, whole or not, at which the barcode just fits. Bars may have any height. */
export function fittedModule(encoded: Encoded, options: Options, room: Size): number {
  const { width, height } = sizeInModules(encoded, options);
  return Math.min(room.width / width, 'bars' in encoded ? Infinity : room.height / height);
}

/** In the element's own units. */
export function naturalSize(encoded: Encoded, options: Options): Size {
  const { symbology = 'qrcode', moduleSize = STANDARDS[symbology].moduleSize } = options;
  const { width, height } = sizeInModules(encoded, options);
  return { width: width * moduleSize, height: height * moduleSize };
}
