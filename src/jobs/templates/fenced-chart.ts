// The JSON of a chart that a Liquid template has written. It is parsed with its holes, and filled as a JSON template is.
import type { Context } from '../../base/context.js';
import { parseJson } from '../../validation/json.js';
import { chartDialect } from './chart-places.js';
import { expression } from './languages/expression.js';
import { DECIMAL } from './languages/plain.js';
import { Placer } from './placer.js';
import type { Fields, Step } from './places.js';
import { HOLE, type Language, refusal, type Slot, textOf } from './slots.js';

const STRING_OR_WORD = /"(?:[^"\\]|\\.)*"|[\w.+\0-]+/gs;
const MARK = /\0(\d+)\0/g;

/** Outside quotes, a value is what its text would be there. */
function unquoted(slot: Slot): Slot {
  const { value, form } = slot;
  if (typeof value !== 'string') return slot;
  return { ...slot, value: form === 'json' ? JSON.parse(value) : DECIMAL.test(value) ? Number(value) : value };
}

export const fencedChart =
  (context: Context): Language =>
  (text, slots) => {
    const found: Slot[] = [];
    const mark = (slot: Slot): string => `\\u0000${found.push(slot) - 1}\\u0000`;
    const json = text.replace(STRING_OR_WORD, (token) => {
      if (token === HOLE) return `"${mark(unquoted(slots.next()))}"`;
      if (token[0] !== '"') return token.includes(HOLE) ? expression(token, slots) : token;
      return slots.fill(token.replaceAll('\\u0000', '\\ufffd'), (slot) => mark({ ...slot, value: textOf(slot) }));
    });
    const spec = Object(parseJson(Buffer.from(json), context)) as Fields;
    const placer = new Placer(chartDialect(spec), context);
    const slotsIn = (marked: string): Slot[] => [...marked.matchAll(MARK)].map(([, i]) => found[Number(i)]);
    const filled = (node: unknown, path: Step[]): unknown => {
      if (typeof node === 'string' && node.includes(HOLE))
        return placer.place(node.replace(MARK, HOLE), slotsIn(node), path);
      if (typeof node !== 'object' || !node) return node;
      context.budget.check('depth', path.length / 4);
      const owner = node as Fields;
      if (Array.isArray(node)) return node.map((item, key) => filled(item, [...path, { key, owner }]));
      const entries = Object.entries(node).map(([key, part]) => {
        if (key.includes(HOLE)) throw refusal(slotsIn(key)[0], 'A value cannot be the name of a field.');
        return [key, filled(part, [...path, { key, owner }])];
      });
      return Object.fromEntries(entries);
    };
    return JSON.stringify(filled(spec, []));
  };
