// Data that is given as text. A value is one cell or one string, and never adds a column or a row.
import { HOLE, type Language } from '../slots.js';
import { expression } from './expression.js';
import { plainText, regexpEscaped } from './plain.js';

const JSON_START = /^\s*[[{]/;

function delimiterOf(text: string): string {
  const header = (/[^\r\n]+/.exec(text)?.[0] ?? '').replace(/"[^"]*"/g, '');
  return /^sep=(.)$/.exec(header)?.[1] ?? [',', '\t', ';'].find((delimiter) => header.includes(delimiter)) ?? ',';
}

export const table =
  (delimiter?: string): Language =>
  (text, slots) => {
    if (text.trim() === HOLE) return plainText(text, slots);
    if (JSON_START.test(text)) return expression(text, slots);
    const cells = new RegExp(`"((?:[^"]|"")*)"|[^\\r\\n${regexpEscaped(delimiter ?? delimiterOf(text))}]+`, 'g');
    return text.replace(cells, (cell, inQuotes?: string) =>
      cell.includes(HOLE)
        ? `"${plainText(inQuotes?.replaceAll('""', '"') ?? cell, slots).replaceAll('"', '""')}"`
        : cell,
    );
  };
