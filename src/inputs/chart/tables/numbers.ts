// Numbers as spreadsheets write them. "1.500" can be read in two ways, so a column is judged as a whole.

export type DecimalSign = '.' | ',';

/** A sign, a currency, digits with their separators, and a currency or per cent. */
const NUMBER =
  /^([-+−–(]?)\s?(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}\s)?\s?([-−]?)([.,]?\d[\d.,'’\s]*?)(e[-+]?\d+)?\s?(%|\p{Sc}|\s[A-Z]{3}|\s(?:kr\.?|zł|Kč))?(\)|-)?$/u;
const GROUPED = /^[1-9]\d{0,2}(?:(?:_\d{3})+|(?:_\d\d)+_\d{3})$/;
const LONGEST = 48;

const partsOf = (cell: string): string[] | null =>
  cell.length > LONGEST ? null : NUMBER.exec(cell.trim().replace(/(?<=\d)E(?=[-+\d])/, 'e'));

/** As JavaScript writes it, or undefined if it is no number with that decimal sign. */
export function plainNumber(cell: string, decimal: DecimalSign, hasFractions = false): string | undefined {
  const [, before, inner, digits, exponent = '', unit, after] = partsOf(cell) ?? [];
  if (!digits || (before === '(') !== (after === ')')) return undefined;
  const [whole, fraction, ...more] = digits.split(decimal);
  const groups = whole.replace(/\D/g, '_');
  if (more.length || /\D/.test(fraction ?? '') || (groups.includes('_') && !GROUPED.test(groups))) return undefined;
  const sign = /[-−–(]/.test(`${before}${inner}${after ?? ''}`) ? '-' : '';
  const text = `${sign}${groups.replaceAll('_', '')}${fraction ? `.${fraction}` : ''}${exponent}`;
  return unit === '%' && hasFractions && !exponent ? String(Number(`${text}e-2`)) : text;
}

export interface NumberColumn {
  /** The sign that its own cells show. */
  decimal?: DecimalSign;
  /** A cell that can be read with either sign. */
  doubtful?: string;
  /** A decimal that ends in 0 beside a whole number, as "1.500" beside "900", is not how a program writes them. */
  seemsGrouped: boolean;
  /** Whether every cell that is filled is a number. */
  isNumeric: boolean;
}

export function judgeNumbers(cells: Iterable<string>): NumberColumn {
  const votes = { '.': 0, ',': 0 };
  let [hasWhole, hasLastZero, isNumeric] = [false, false, true];
  let doubtful: string | undefined;
  for (const cell of cells) {
    if (/^-?\d+$/.test(cell)) hasWhole ||= cell !== '0';
    else if (/^-?\d+\.(\d\d?|\d{4,})$/.test(cell)) votes['.']++;
    else if (cell.trim()) {
      const [point, comma] = [plainNumber(cell, '.'), plainNumber(cell, ',')];
      if (point === comma) isNumeric &&= point !== undefined;
      else if (!point || !comma) votes[point ? '.' : ',']++;
      else [doubtful, hasLastZero] = [doubtful ?? cell, hasLastZero || point.endsWith('0')];
    }
  }
  const decimal = votes[','] > votes['.'] ? ',' : votes['.'] ? '.' : undefined;
  return { decimal, doubtful, seemsGrouped: hasWhole && hasLastZero, isNumeric };
}
