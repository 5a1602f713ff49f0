// One call in an expression can make or search a list or a text of any length, and may be made for every row.
import { expressionFunction } from 'vega';
import { current } from './current.js';
import { countedRegExp } from './regexp/counted-regexp.js';
import { sequenceLength } from './row-limits.js';
import { timeInterval } from './vega-internals.js';

type Call = (...given: unknown[]) => unknown;

/** Text is counted in pieces of this many characters. */
const PIECE = 16;
/** The steps for each item of a list that is given. A piece of text is an item. */
const SCANS: Record<string, number> = {
  indexof: 0.5,
  lastindexof: 0.5,
  slice: 0.5,
  reverse: 1,
  extent: 2,
  pluck: 3,
  join: 5,
  sort: 60,
  replace: 2,
};

const lengthOf = (value: unknown): number =>
  typeof value === 'string' ? value.length / PIECE : Array.isArray(value) ? value.length : 0;

export const spendText = (characters: number, cause: string): void =>
  current.work.spend('values', Math.floor(characters / PIECE), cause);

function before(name: string, count: Call): void {
  const call = expressionFunction(name) as Call;
  expressionFunction(name, function (this: unknown, ...given: unknown[]) {
    count(...given);
    return call.apply(this, given);
  });
}

function spendValues(count: number, name: string): void {
  current.host.spendRows(count, `values from ${name}()`);
  current.work.spend('values', count, `${name}()`);
}

function boundSequences(): void {
  before('sequence', (...bounds) => {
    const [start, stop, step] = bounds.length < 2 ? [0, ...bounds] : bounds;
    spendValues(sequenceLength(start, stop, step), 'sequence');
  });
  for (const zone of ['time', 'utc']) {
    before(`${zone}Sequence`, (unit, start, stop) => {
      const period = Number(timeInterval(String(unit))?.offset(new Date(0), 1));
      spendValues(sequenceLength(start, stop, period), `${zone}Sequence`);
    });
    // Quarters are counted out one by one, and for ever once the date is out of range.
    before(`${zone}Offset`, (unit, date, step = 1) => {
      if (unit !== 'quarter') return;
      const quarters = Math.abs(Number(step));
      if (Math.abs(Number(date)) > 7e15) throw new Error(`the date for ${zone}Offset() is out of range`);
      current.host.spendRows(quarters, `quarters in ${zone}Offset()`, 10);
      current.work.spend('steps', quarters * 100, `${zone}Offset()`);
    });
  }
  before('gradient', (_scale, _start, _stop, count) =>
    current.host.spendRows(Number(count), 'stops of a gradient', 50),
  );
}

function boundText(): void {
  before('pad', (_, length, character = ' ') => {
    const characters = (Number(length) || 0) * String(character).length;
    current.host.budget.check('textLength', characters);
    spendText(characters * 4, 'pad()');
  });
  // Each match may put in the whole of the text again.
  before('replace', (text, pattern, replacement) => {
    const [{ length }, added] = [String(text), String(replacement)];
    const [copies, groups] = [/\$[`']/g, /\$[&\d<]/g].map((form) => added.match(form)?.length ?? 0);
    const matches =
      Object(pattern).global && (copies || added.length > PIECE)
        ? (String(text).match(pattern as RegExp)?.length ?? 0)
        : 1;
    spendText(matches * (added.length + length * copies) + length * groups, 'replace()');
  });
  // The width in a format is filled by joining an empty list, and a list within a list is joined to make its text.
  const { join } = Array.prototype;
  Array.prototype.join = function (separator) {
    if (this.length > 256 && !(0 in this)) current.host.budget.check('textLength', this.length);
    if (this.length > 1 && String(separator).length > PIECE)
      spendText(this.length * String(separator).length, 'join()');
    if (this.some(Array.isArray)) current.work.spend('values', this.length + 8, 'the text of nested lists');
    return join.call(this, separator);
  };
}

export function boundFunctions(): void {
  for (const [name, steps] of Object.entries(SCANS))
    before(name, (list) => current.work.spend('steps', lengthOf(list) * steps, `${name}()`));
  boundSequences();
  boundText();
  // The interpreter has these to itself, so there is nothing to wrap.
  for (const [name, method] of Object.entries({ upper: 'toUpperCase', lower: 'toLowerCase', split: 'split' }))
    expressionFunction(name, (text: unknown, ...rest: unknown[]) => {
      current.work.spend('steps', String(text).length * (name === 'split' ? 1 : 0.2), `${name}()`);
      return Reflect.apply(Reflect.get(String.prototype, method), String(text), rest);
    });
}

/** Vega's own patterns, which it has made by now, stay with JavaScript's engine. */
export function boundPatterns(): void {
  const Counted = countedRegExp({
    programs: () => current.programs,
    spend: (steps) => current.work.spend('patternSteps', steps, 'a pattern that backtracks, or a long text'),
  });
  globalThis.RegExp = Counted;
  expressionFunction('regexp', (pattern: string, flags?: string) => new Counted(pattern, flags));
  expressionFunction('test', (pattern: string | RegExp, text: string) =>
    (pattern instanceof Counted ? pattern : new Counted(pattern)).test(text),
  );
}
