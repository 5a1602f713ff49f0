import { damagedModel, pointerTo, type RequestError } from '../../../../base/errors.js';

type Fields = Record<string, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const isFiniteNumber = (value: unknown): value is number => Number.isFinite(value);
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): value is string => typeof value === 'string';

/**
 * One object of a glTF file's JSON. A field is checked when it is read, so a fault in something that is never drawn
 * costs nothing, and any other fault is refused with its JSON Pointer.
 */
export class Entry {
  private readonly root: Entry;
  private lists?: Map<string, Entry[]>;

  constructor(
    private readonly fields: Fields,
    readonly pointer = '',
    root?: Entry,
  ) {
    this.root = root ?? this;
  }

  /** The refusal for a fault in this object, or in its field `key`. */
  damaged(problem: string, key?: string): RequestError {
    return damagedModel(`In the glTF file, ${key ? pointerTo(this.pointer, key) : this.pointer} ${problem}.`);
  }

  missing(key: string): never {
    throw this.damaged('is missing', key);
  }

  keys(): string[] {
    return Object.keys(this.fields);
  }

  /** Exporters write null for what they mean to leave out. */
  has(key: string): boolean {
    return (this.fields[key] ?? null) !== null;
  }

  number(key: string): number | undefined {
    return this.checked(key, isFiniteNumber, 'a number');
  }

  count(key: string): number | undefined {
    return this.checked(key, isCount, 'a whole number, zero or more');
  }

  text(key: string): string | undefined {
    return this.checked(key, isText, 'a string');
  }

  flag(key: string): boolean | undefined {
    return this.has(key) ? Boolean(this.fields[key]) : undefined;
  }

  /** A name is only a label, so one of the wrong type is no reason to refuse a file. */
  name(): string | undefined {
    return (isText(this.fields.name) && this.fields.name) || undefined;
  }

  texts(key: string): string[] {
    return this.checkedList(key, isText, 'strings') ?? [];
  }

  numbers(key: string, length?: number): number[] | undefined {
    const values = this.checkedList(key, isFiniteNumber, 'numbers');
    if (values && length && values.length !== length) throw this.damaged(`must hold ${length} numbers`, key);
    return values;
  }

  child(key: string): Entry | undefined {
    const fields = this.checked(key, isObject, 'an object');
    return fields && new Entry(fields, `${this.pointer}/${key}`, this.root);
  }

  extension(name: string): Entry | undefined {
    return this.child('extensions')?.child(name);
  }

  /** Every call gives the same entries, so they can key a cache. */
  list(key: string): Entry[] {
    this.lists ??= new Map();
    let entries = this.lists.get(key);
    if (!entries) {
      const items = this.checkedList(key, isObject, 'objects') ?? [];
      entries = items.map((fields, index) => new Entry(fields, `${this.pointer}/${key}/${index}`, this.root));
      this.lists.set(key, entries);
    }
    return entries;
  }

  /** Follows an index into one of the file's top-level lists. Some exporters write -1 for none. */
  link(key: string, collection: string): Entry | undefined {
    const index = this.fields[key] === -1 ? undefined : this.count(key);
    return index === undefined ? undefined : this.follow(key, collection, index);
  }

  links(key: string, collection: string): Entry[] {
    return (this.checkedList(key, isCount, 'indices') ?? []).map((index) => this.follow(key, collection, index));
  }

  private follow(key: string, collection: string, index: number): Entry {
    const target = this.root.list(collection)[index];
    if (!target) throw this.damaged(`refers to /${collection}/${index}, which does not exist`, key);
    return target;
  }

  private checked<T>(key: string, accepts: (value: unknown) => value is T, expected: string): T | undefined {
    const value = this.fields[key];
    if (value === undefined || value === null) return undefined;
    if (!accepts(value)) throw this.damaged(`must be ${expected}`, key);
    return value;
  }

  private checkedList<T>(key: string, accepts: (value: unknown) => value is T, expected: string): T[] | undefined {
    if (!this.has(key)) return undefined;
    const value = this.fields[key];
    if (!Array.isArray(value) || !value.every(accepts)) throw this.damaged(`must be a list of ${expected}`, key);
    return value;
  }
}
