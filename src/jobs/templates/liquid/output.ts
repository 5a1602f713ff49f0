// What a Liquid template writes: its own text, with a mark for each value. Values go in only when all of it is there,
// since what surrounds one decides how it is escaped.
import { Drop, toValue } from 'liquidjs';
import { HOLE, type Slot, textOf } from '../slots.js';
import type { Meter } from './meter.js';

const MARK = /\0(\d+)\0/g;

/** Output that is kept in a variable. Written as it is, it stays markup; to a filter or a comparison it is plain text. */
export class Fragment extends Drop {
  #plain?: string;
  readonly #output: Output;
  readonly #marked: string;

  constructor(marked: string, output: Output) {
    super();
    this.#marked = marked;
    this.#output = output;
  }

  static markedOf = (fragment: Fragment): string => fragment.#marked;

  override valueOf(): string {
    this.#plain ??= this.#output.plain(this.#marked);
    return this.#plain;
  }

  override toString(): string {
    return this.valueOf();
  }

  toJSON(): string {
    return this.valueOf();
  }

  get size(): number {
    return this.valueOf().length;
  }
}

export class Output {
  private readonly slots: Slot[] = [];

  constructor(private readonly meter: Meter) {}

  mark(slot: Slot): string {
    if (slot.value instanceof Fragment) return Fragment.markedOf(slot.value);
    return `\0${this.slots.push({ ...slot, value: toValue(slot.value) ?? '' }) - 1}\0`;
  }

  plain(marked: string): string {
    let length = marked.length;
    for (const [, i] of marked.matchAll(MARK)) length += textOf(this.slots[Number(i)]).length;
    this.meter.use(length);
    return marked.replace(MARK, (_, i: string) => textOf(this.slots[Number(i)]));
  }

  withHoles(marked: string): { text: string; slots: Slot[] } {
    const slots: Slot[] = [];
    const text = marked.replace(MARK, (_, i: string) => {
      const slot = this.slots[Number(i)];
      this.meter.write((typeof slot.value === 'string' ? slot.value : JSON.stringify(slot.value)).length);
      slots.push(slot);
      return HOLE;
    });
    return { text, slots };
  }
}
