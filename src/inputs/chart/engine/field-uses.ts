// What a spec says of its fields, before any data is seen.
import { DATA_KEYS, type Fields, isFields, type Language } from '../host.js';
import type { Use } from '../tables/columns.js';

const NUMERIC_AGGREGATES = ['sum', 'mean', 'average', 'median', 'stdev', 'variance'];
const NAMING_KEYS = ['field', 'fields', 'fold', 'groupby', 'pivot', 'key', 'lookup', 'repeat', 'row', 'column'];
const READ_IN_EXPRESSION = /\bdatum(?:\.([\w$]+)|\[['"]([^'"]*)['"]\])/g;
/** A spec that takes its cells apart itself needs them as they are. */
const TEXT_FUNCTION = /\b(replace|split|slice|substring|indexof|test|length|timeParse|utcParse)\(/;

const unescaped = (text: string): string => text.replaceAll('\\', '');

export class FieldUses {
  /** The spec's strings, by which its fields are told from those that Vega makes for itself. */
  readonly wording = new Set<string>();
  /** The fields that it plainly names. */
  readonly names = new Set<string>();
  readonly types = new Map<string, 'number' | 'date'>();
  readonly made = new Set<unknown>();
  /** Each is read from a row that an aggregate holds, and Vega-Lite names it without the path. */
  readonly inAggregates = new Set<string>();
  /** The fields that are shown or matched as they were written. */
  private readonly texts = new Set<string>();
  private readonly takenApart = new Set<string>();
  private readonly parsed = new Map<string, Use>();
  hasUtcUnits = false;
  hasPercentFormat = false;
  keepsAllLabels = false;

  constructor(
    spec: Fields,
    private readonly language: Language,
  ) {
    this.note(spec, '');
  }

  private noteText(text: string, key: string): void {
    this.wording.add(unescaped(text));
    if (NAMING_KEYS.includes(key)) this.names.add(unescaped(text));
    if (['groupby', 'pivot', 'key', 'lookup'].includes(key)) this.texts.add(unescaped(text));
    this.hasUtcUnits ||= /^(timeUnit|unit|type|formatType|timezone)$/.test(key)
      ? /^(binned)?utc/.test(text)
      : /\butc\w*\(/.test(text);
    this.hasPercentFormat ||= /format$/i.test(key) && text.endsWith('%');
    const isTakenApart = TEXT_FUNCTION.test(text);
    const isMatched = /[!=]=\s*['"]/.test(text);
    for (const [, word, quoted] of text.matchAll(READ_IN_EXPRESSION)) {
      this.names.add(word ?? quoted);
      if (isMatched) this.texts.add(word ?? quoted);
      if (isTakenApart) this.takenApart.add(word ?? quoted);
    }
  }

  /** Vega-Lite may move this from the source to a later transform. */
  private noteParse(parse: unknown): void {
    for (const [name, type] of Object.entries(isFields(parse) ? parse : {})) {
      if (type === 'number' || type === 'date') this.parsed.set(name, type);
      else this.takenApart.add(name);
    }
  }

  private note(part: unknown, key: string): void {
    if (typeof part === 'string') this.noteText(part, key);
    if (Array.isArray(part)) for (const item of part) this.note(item, key);
    if (!isFields(part)) return;
    const { field, type, aggregate, op, bin, timeUnit, as, utc, labelOverlap } = part;
    this.hasUtcUnits ||= utc === true;
    this.keepsAllLabels ||= labelOverlap === false;
    if (isFields(aggregate) && ('argmin' in aggregate || 'argmax' in aggregate)) this.inAggregates.add(String(field));
    if (key === 'format') this.noteParse(part.parse);
    for (const name of [as].flat()) this.made.add(name);
    if (typeof field === 'string') {
      const summary = aggregate ?? op;
      const isNumber = summary ? NUMERIC_AGGREGATES.includes(String(summary)) : type === 'quantitative' || bin;
      if (type === 'temporal' || timeUnit) this.types.set(unescaped(field), 'date');
      else if (isNumber) this.types.set(unescaped(field), 'number');
      else if (!summary && this.language === 'Vega-Lite' && key !== 'filter') this.texts.add(unescaped(field));
    }
    for (const [inner, value] of Object.entries(part)) if (!DATA_KEYS.includes(inner)) this.note(value, inner);
  }

  mentions(name: string): boolean {
    if (this.names.has(name) || this.wording.has(name)) return true;
    const uses = [`datum.${name}`, `['${name}']`, `["${name}"]`];
    return [...this.wording].some((text) => text.startsWith(`${name}.`) || uses.some((use) => text.includes(use)));
  }

  /** What each field of a source is taken for. `columns` are those of a table, whose cells are all text. */
  of(columns: string[]): Map<string, Use> {
    const uses = new Map<string, Use>();
    for (const name of columns) if (this.wording.has(name) || this.names.has(name)) uses.set(name, 'computed');
    for (const name of this.texts) uses.delete(name);
    for (const [name, type] of this.types) if (!this.made.has(name)) uses.set(name, type);
    for (const [name, type] of this.parsed) uses.set(name, type);
    for (const name of this.takenApart) uses.delete(name);
    return uses;
  }
}
