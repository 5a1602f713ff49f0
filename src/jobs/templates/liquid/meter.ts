// What one template has used. Everything is counted, and nothing is timed.
import { type Budget, overFixedLimit } from '../../../base/limits.js';

const MOST_TURNS = 5e5;
const MOST_STEPS = 3e6;
/** A filter may be given a data URI, and a range is made before its loop begins. */
const MOST_ITEMS_AT_ONCE = 32e6;
const ITEMS_A_STEP = 100;
const RESERVED_AT_ONCE = 2 ** 20;
/** The text, its escaped copy and its bytes. */
const BYTES_A_CHARACTER = 4;

export class Meter {
  private turns = 0;
  private steps = 0;
  private length = 0;
  private reservedLength = 0;
  private unreserved = 0;

  constructor(private readonly budget: Budget) {}

  turn(count: number): void {
    this.turns += count;
    if (this.turns > MOST_TURNS) throw overFixedLimit("turns of a template's loops", this.turns, MOST_TURNS);
  }

  /** A step is a tag, a value or a piece of text. */
  step(count: number): void {
    this.steps += count;
    if (this.steps > MOST_STEPS) throw overFixedLimit('steps of a template', this.steps, MOST_STEPS);
    this.reserve(count * 100);
  }

  /** For the characters or the items that a filter or a range makes. */
  use(items: number): void {
    if (!(items > 0)) return;
    if (items > MOST_ITEMS_AT_ONCE)
      throw overFixedLimit('items or characters from a filter or a range', items, MOST_ITEMS_AT_ONCE);
    this.step(items / ITEMS_A_STEP);
    this.reserve(items * 8);
  }

  write(characters: number): void {
    this.length += characters;
    this.budget.check('bodyBytes', this.length);
    // Until the end the text is only pieces that refer to the template and the values, so all of it is yet to be made.
    if (this.length - this.reservedLength < RESERVED_AT_ONCE / 16) return;
    this.reservedLength = this.length;
    this.budget.reserve(this.length * BYTES_A_CHARACTER, 'the filled template');
  }

  private reserve(bytes: number): void {
    this.unreserved += bytes;
    if (this.unreserved < RESERVED_AT_ONCE) return;
    this.budget.reserve(this.unreserved, 'the filled template');
    this.unreserved = 0;
  }
}
