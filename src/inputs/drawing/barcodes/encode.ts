// Text to modules, by BWIPP. Only the encoders that are named here are bundled.
import {
  azteccode,
  code39,
  code128,
  type DrawingContext,
  datamatrix,
  ean13,
  gs1_128,
  interleaved2of5,
  pdf417,
  qrcode,
  upca,
} from '@bwip-js/generic';
import type { Symbology } from '../../../../schemas/barcode.js';
import { causeOf, invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { checkedText, STANDARDS } from './symbologies.js';

/** Measured in modules, without the quiet zone. */
export type Encoded = { text: string; width: number } & (
  | { bars: { x: number; width: number }[] }
  | { height: number; outline: Path }
);

const ENCODERS = {
  qrcode,
  datamatrix,
  azteccode,
  pdf417,
  code128,
  'gs1-128': gs1_128,
  code39,
  ean13,
  upca,
  itf14: interleaved2of5,
};

/** Without this mark, a scanner takes the bytes for Latin-1, or guesses. */
const UTF8_MARK = '^ECI000026';

/** Keeps what the library draws. */
class Recorder implements DrawingContext<void> {
  readonly bars: { x: number; width: number }[] = [];
  readonly polygons: Point[][] = [];

  line(x: number, _y0: number, _x1: number, _y1: number, width: number): void {
    this.bars.push({ x: x - Math.ceil(width / 2), width });
  }
  polygon(points: [number, number][]): void {
    this.polygons.push(points);
  }
  scale(): null {
    return null;
  }
  measure(): { width: number; ascent: number; descent: number } {
    return { width: 0, ascent: 0, descent: 0 };
  }
  init(): void {}
  hexagon(): void {}
  ellipse(): void {}
  fill(): void {}
  text(): void {}
  end(): void {}
}

function record(symbology: Symbology, text: string, level: string, pointer: string): Recorder {
  const { name, barHeight } = STANDARDS[symbology];
  const needsMark = !barHeight && /\P{ASCII}/u.test(text);
  const options = {
    bcid: symbology,
    text: needsMark ? UTF8_MARK + text.replaceAll('^', '^^') : text,
    parsefnc: needsMark,
    binarytext: Boolean(barHeight),
    scale: 1,
    inkspread: 0,
    ...(symbology === 'qrcode' && { eclevel: level }),
  };
  const recorder = new Recorder();
  try {
    ENCODERS[symbology](options, recorder);
  } catch (error) {
    const [, code, reason] = /^bwipp\.(\w+)(?:#\d+)?: (.*)/.exec(causeOf(error)) ?? [];
    if (!code) throw error;
    if (!/NoValidSymbol|(data|input)TooLong|TooMuchData|insufficientCapacity/i.test(code))
      throw invalid(pointer, `${name} cannot hold this. ${reason}.`);
    const advice = symbology === 'qrcode' && level !== 'L' ? ' A lower errorCorrection holds more.' : '';
    throw invalid(pointer, `${name} cannot hold these ${Buffer.byteLength(text)} bytes.${advice}`);
  }
  return recorder;
}

function encodeAnew(symbology: Symbology, given: string, level: string, pointer: string): Encoded {
  const text = checkedText(given, symbology, pointer);
  const drawn = record(symbology, text, level, pointer);
  if (drawn.bars.length) {
    const [first] = drawn.bars;
    const bars = drawn.bars.map(({ x, width }) => ({ x: x - first.x, width }));
    const last = bars[bars.length - 1];
    return { text, width: last.x + last.width, bars };
  }
  // The library draws a square module two units wide.
  const unit = symbology === 'pdf417' ? 1 : 2;
  const outline = new Path();
  for (const polygon of drawn.polygons) outline.polygon(polygon.map(([x, y]) => [x / unit, y / unit]));
  const { right, bottom } = outline.hull();
  return { text, width: right, height: bottom, outline };
}

let last: { key: string; encoded: Encoded } | undefined;

/** The latest is kept, since the route measures a barcode before its drawing asks for it. */
export function encode(symbology: Symbology, text: string, level: string, pointer: string): Encoded {
  const key = `${symbology} ${level} ${text}`;
  if (last?.key !== key) last = { key, encoded: encodeAnew(symbology, text, level, pointer) };
  return last.encoded;
}
