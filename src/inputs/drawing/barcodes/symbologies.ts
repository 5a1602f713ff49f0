// What each kind of barcode can hold, and the measures that its standard gives, in modules.
import type { Symbology } from '../../../../schemas/barcode.js';
import { invalid, quote } from '../../../base/errors.js';

interface Standard {
  name: string;
  quietZone: number;
  /** By default, in pixels. */
  moduleSize: number;
  /** Only for a row of bars. */
  barHeight?: number;
  /** In characters, for the text that packs best. */
  longest: number;
  alphabet?: { outside: RegExp; name: string };
  /** It holds a GTIN of `longest` digits, of which the last is a check. */
  isGtin?: boolean;
}

const bars = { quietZone: 10, moduleSize: 2, barHeight: 40, longest: 500 };
const gtin = { ...bars, alphabet: { outside: /\D/u, name: 'digits' }, isGtin: true };

export const STANDARDS: Record<Symbology, Standard> = {
  qrcode: { name: 'A QR code', quietZone: 4, moduleSize: 4, longest: 7089 },
  datamatrix: { name: 'Data Matrix', quietZone: 2, moduleSize: 4, longest: 3116 },
  azteccode: { name: 'An Aztec code', quietZone: 2, moduleSize: 4, longest: 3832 },
  pdf417: { name: 'PDF417', quietZone: 2, moduleSize: 2, longest: 2710 },
  code128: {
    ...bars,
    name: 'Code 128',
    alphabet: { outside: /[\u0100-\u{10ffff}]/u, name: 'the characters of Latin-1' },
  },
  'gs1-128': { ...bars, name: 'GS1-128', alphabet: { outside: /[^ -~]/u, name: 'printable ASCII' } },
  code39: {
    ...bars,
    name: 'Code 39',
    alphabet: { outside: /[^\dA-Z .$/+%-]/u, name: 'digits, capital letters, spaces and - . $ / + %' },
  },
  ean13: { ...gtin, name: 'EAN-13', quietZone: 11, barHeight: 69, longest: 13 },
  upca: { ...gtin, name: 'UPC-A', quietZone: 9, barHeight: 69, longest: 12 },
  itf14: { ...gtin, name: 'ITF-14', longest: 14 },
};

function withCheckDigit(digits: string, { name, longest }: Standard, pointer: string): string {
  if (digits.length !== longest && digits.length !== longest - 1)
    throw invalid(
      pointer,
      `${name} takes ${longest - 1} digits, or ${longest} with the check digit, not ${digits.length}.`,
    );
  const data = digits.slice(0, longest - 1);
  const sum = [...data].reverse().reduce((total, digit, i) => total + Number(digit) * (i % 2 ? 1 : 3), 0);
  const whole = `${data}${(10 - (sum % 10)) % 10}`;
  if (!whole.startsWith(digits))
    throw invalid(pointer, `The check digit of ${data} is ${whole.at(-1)}, not ${digits.at(-1)}.`);
  return whole;
}

/** The text as it is encoded, with its check digit if it has one. */
export function checkedText(text: string, symbology: Symbology, pointer: string): string {
  const standard = STANDARDS[symbology];
  const { name, alphabet, longest } = standard;
  const [stray] = alphabet?.outside.exec(text) ?? [];
  if (stray) throw invalid(pointer, `${name} holds only ${alphabet?.name}, not ${quote(stray)}.`);
  if (/\p{Surrogate}/u.test(text)) throw invalid(pointer, 'Holds half of a surrogate pair, which is not a character.');
  if (standard.isGtin) return withCheckDigit(text, standard, pointer);
  if (text.length > longest) throw invalid(pointer, `${name} cannot hold ${text.length} characters.`);
  if (symbology === 'gs1-128' && !/^(\(\d{2,4}\)[^(]*)+$/.test(text))
    throw invalid(pointer, 'GS1-128 takes each application identifier in brackets, as in (01)09521234543213(10)A1.');
  return text;
}
