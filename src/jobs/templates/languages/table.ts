// Data that is given as text. A value is one cell or one string, and never adds a column or a row.
import { layoutOf } from '../../../inputs/chart/tables/layout.js';
import { HOLE, type Language } from '../slots.js';
import { expression } from './expression.js';
import { plainText, regexpEscaped } from './plain.js';

const JSON_START = /^\s*[[{]/;

export const table =
  (delimiter?: string): Language =>
  (text, slots) => {
    if (text.trim() === HOLE) return plainText(text, slots);
    if (JSON_START.test(text)) return expression(text, slots);
    const cells = new RegExp(
      `"((?:[^"]|"")*)"|[^\\r\\n${regexpEscaped(layoutOf(text, new Set(), delimiter).delimiter)}]+`,
      'g',
    );
    return text.replace(cells, (cell, inQuotes?: string) =>
      cell.includes(HOLE)
        ? `"${plainText(inQuotes?.replaceAll('""', '"') ?? cell, slots).replaceAll('"', '""')}"`
        : cell,
    );
  };
