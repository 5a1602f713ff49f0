// Writes values into a string of a JSON request, in the language of that place.
import type { Context } from '../../base/context.js';
import { fill } from './fill.js';
import { expression } from './languages/expression.js';
import { DECIMAL } from './languages/plain.js';
import { Allowed, type Dialect, type Fields, type Step } from './places.js';
import { HOLE, refusal, type Slot } from './slots.js';
import { isRecord } from './values.js';

/** Vega's runtime takes an object with one of these keys for an instruction, even among data. */
const INSTRUCTION = /^\$(ref|key|expr|field|encode|compare|context|subflow|tupleid)$/;

const isNumbers = (value: object): boolean => Array.isArray(value) && value.every((item) => typeof item === 'number');

/** A URL can only give text. */
function typed(text: string, allowed: Allowed): unknown {
  if (allowed.words.includes(text)) return text;
  if (DECIMAL.test(text) && allowed.takes('number') && !allowed.takesAnyText) return Number(text);
  return /^(true|false)$/.test(text) && allowed.takes('boolean') && !allowed.takesAnyText ? text === 'true' : text;
}

export class Placer {
  private readonly root: Allowed;

  constructor(
    private readonly dialect: Dialect,
    private readonly context: Context,
  ) {
    this.root = new Allowed([dialect.root], dialect.definitions);
  }

  place(text: string, slots: Slot[], path: Step[]): unknown {
    const allowed = path.reduce((outer, step) => outer.at(step), this.root);
    const { language, isData } = this.dialect.placeAt(path, allowed);
    if (text !== HOLE) return typed(fill(text, slots, language, this.context.warnings), allowed);
    // In place of a list of rows, it would be a reference to a signal.
    if (isRecord(slots[0].value) && (!isData || (typeof path.at(-1)?.key === 'string' && 'signal' in slots[0].value)))
      throw refusal(
        slots[0],
        'An object would become a part of the request here. Give each of its fields a placeholder.',
      );
    return this.whole(slots[0], path, allowed);
  }

  /** Each part of a list is held to the rules of the place where it comes to stand. */
  private whole(slot: Slot, path: Step[], allowed: Allowed): unknown {
    const { language, readsWhole, takesObjects, isData } = this.dialect.placeAt(path, allowed);
    if (language === expression) return fill(HOLE, [slot], language, this.context.warnings);
    if (isData) return this.data(slot.value, slot, 0);
    const value = typeof slot.value === 'string' ? typed(slot.value, allowed) : slot.value;
    if (typeof value === 'string') return readsWhole ? fill(HOLE, [slot], language, this.context.warnings) : value;
    if (typeof value !== 'object' || !value || isNumbers(value)) return value;
    this.context.budget.check('depth', path.length / 4);
    const inner = (part: unknown, key: string | number): unknown => {
      const step = { key, owner: value as Fields };
      return this.whole({ ...slot, value: part }, [...path, step], allowed.at(step));
    };
    if (Array.isArray(value)) return value.map(inner);
    if (!takesObjects)
      throw refusal(slot, 'Objects would become a part of the request here. They may be rows of data.');
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part, key)]));
  }

  private data(value: unknown, slot: Slot, depth: number): unknown {
    if (Array.isArray(value) && depth < 2) for (const row of value) this.data(row, slot, depth + 1);
    const key = isRecord(value) && Object.keys(value).find((name) => INSTRUCTION.test(name));
    if (key) throw refusal(slot, `A row of data cannot have the field ${key}.`);
    return value;
  }
}
