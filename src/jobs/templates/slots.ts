// A template's text is read with a hole for each value, so that no value can change how the rest of it is read.
import { invalid, quote, type RequestError } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';

export const HOLE = '\0';

export interface Slot {
  /** As the template writes it. */
  name: string;
  value: unknown;
  /** What a filter has already made of it. */
  form?: 'json' | 'url';
}

/** Fills each hole of `text`, in order, with its value written as text of that language. */
export type Language = (text: string, slots: Slots) => string;

export const refusal = ({ name }: Slot, message: string): RequestError => invalid(`/data.${name}`, message);

export function textOf(slot: Slot): string {
  if (typeof slot.value === 'object') throw refusal(slot, 'A list or an object cannot stand within text.');
  return `${slot.value}`;
}

/** For a place where nothing can be escaped. `rule` says where that is, and what may stand there. */
export function matching(slot: Slot, pattern: RegExp, rule: string): string {
  const text = textOf(slot);
  if (!pattern.test(text)) throw refusal(slot, `${quote(text)} stands ${rule}`);
  return text;
}

/** The values of the holes, in their order. */
export class Slots {
  private taken = 0;

  constructor(
    private readonly list: Slot[],
    /** The language of a file in a data: URI. */
    readonly embedded: Language,
    readonly warnings: Warnings,
  ) {}

  peek(): Slot {
    return this.list[this.taken];
  }

  last(): Slot {
    return this.list[this.taken - 1];
  }

  next(): Slot {
    return this.list[this.taken++];
  }

  fill(text: string, write: (slot: Slot, offset: number) => string): string {
    return text.replaceAll(HOLE, (_, offset: number) => write(this.next(), offset));
  }
}
