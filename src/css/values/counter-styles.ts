// How a counter's number is written.

type Writer = (value: number) => string | undefined;

const alphabetic =
  (letters: string): Writer =>
  (value) => {
    let text = '';
    for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / letters.length))
      text = letters[(rest - 1) % letters.length] + text;
    return text || undefined;
  };

const numeric =
  (zero: number): Writer =>
  (value) =>
    `${value}`.replace(/\d/g, (digit) => String.fromCharCode(zero + Number(digit)));

/** Each row has the signs for one to nine of a power of ten. */
const byPlace =
  (most: number, rows: string[][]): Writer =>
  (value) =>
    value < 1 || value > most
      ? undefined
      : [...`${value}`].map((digit, i, { length }) => rows[length - 1 - i][Number(digit) - 1] ?? '').join('');

const inNines = (letters: string): string[][] => (letters.match(/.{1,9}/g) ?? []).map((row) => [...row]);
const roman = byPlace(
  3999,
  ['ivx', 'xlc', 'cdm', 'm'].map(([i, v, x]) => [
    i,
    i + i,
    i + i + i,
    i + v,
    v,
    v + i,
    v + i + i,
    v + i + i + i,
    i + x,
  ]),
);
const armenian = byPlace(9999, inNines(String.fromCharCode(...Array.from({ length: 36 }, (_, i) => 0x531 + i))));
const latin = alphabetic('abcdefghijklmnopqrstuvwxyz');
const cased =
  (writer: Writer, how: 'toUpperCase' | 'toLowerCase'): Writer =>
  (value) =>
    writer(value)?.[how]();

export const SYMBOLS = new Map(
  Object.entries({ none: '', disc: '•', circle: '◦', square: '▪', 'disclosure-closed': '▸', 'disclosure-open': '▾' }),
);
const ZEROS = {
  decimal: 0x30,
  'arabic-indic': 0x660,
  persian: 0x6f0,
  devanagari: 0x966,
  bengali: 0x9e6,
  gurmukhi: 0xa66,
  gujarati: 0xae6,
  tamil: 0xbe6,
  telugu: 0xc66,
  kannada: 0xce6,
  malayalam: 0xd66,
  thai: 0xe50,
  lao: 0xed0,
  myanmar: 0x1040,
  khmer: 0x17e0,
};
const WRITERS = new Map<string, Writer>([
  ...Object.entries(ZEROS).map(([name, zero]): [string, Writer] => [name, numeric(zero)]),
  ...Object.entries<Writer>({
    'decimal-leading-zero': (value) => `${value}`.padStart(2, '0'),
    'lower-roman': roman,
    'upper-roman': cased(roman, 'toUpperCase'),
    'lower-alpha': latin,
    'lower-latin': latin,
    'upper-alpha': cased(latin, 'toUpperCase'),
    'upper-latin': cased(latin, 'toUpperCase'),
    'lower-greek': alphabetic('αβγδεζηθικλμνξοπρστυφχψω'),
    armenian,
    'upper-armenian': armenian,
    'lower-armenian': cased(armenian, 'toLowerCase'),
    georgian: byPlace(19_999, inNines('აბგდევზჱთიკლმნჲოპჟრსტჳფქღყშჩცძწჭხჴჯჰჵ')),
    'cjk-decimal': (value) => `${value}`.replace(/\d/g, (digit) => '〇一二三四五六七八九'[Number(digit)]),
  }),
]);

export const isCounterStyle = (name: string): boolean => SYMBOLS.has(name) || WRITERS.has(name);

/** A number that a style cannot write is decimal. */
export const counterText = (value: number, style: string): string =>
  SYMBOLS.get(style) ?? WRITERS.get(style)?.(value) ?? `${value}`;
