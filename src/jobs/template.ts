// A JSON request as a template. Values go in once, after parsing, so none can become a field, a placeholder or a path.
import { extname } from 'node:path';
import type { Context } from '../base/context.js';
import { asBuffer, dataUriOfBytes, toUtf8 } from '../base/encoding.js';
import { invalid, pointerTo, quote } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import type { Folder } from '../inputs/folder.js';

export type Values = Record<string, unknown>;

const PLACEHOLDER = /\{\{\s*([\w.-]+)\s*\}\}/g;
const WHOLE_PLACEHOLDER = new RegExp(`^${PLACEHOLDER.source}$`);
const FILE_FIELDS = ['src', 'image', 'texture', 'environment', 'url'];
const TABLES = ['csv', 'tsv', 'json'];

const isRecord = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `{a: {b: 1}}` gives `a.b`. */
export function flattened(values: unknown, pointer: string, prefix = ''): [string, unknown][] {
  if (!isRecord(values) || prefix.length > 200) throw invalid(pointer, 'Must be an object of values by name.');
  return Object.entries(values).flatMap(([name, value]): [string, unknown][] => {
    if (isRecord(value)) return flattened(value, pointer, `${prefix}${name}.`);
    return value === null ? [] : [[prefix + name, value]];
  });
}

class Template {
  readonly used = new Set<string>();
  private length = 0;

  /** Without `values`, placeholders are left as they are. */
  constructor(
    private readonly values: Map<string, unknown> | undefined,
    private readonly given: string[],
    private readonly folder: Folder | undefined,
    private readonly context: Context,
  ) {}

  fill(node: unknown, pointer: string, depth = 0): unknown {
    if (typeof node === 'string') return this.text(node, false);
    // The reader refuses what is deeper.
    if (typeof node !== 'object' || !node || depth > this.context.budget.limits.depth * 4) return node;
    if (Array.isArray(node))
      return node.map((item, i) => (typeof item === 'number' ? item : this.fill(item, `${pointer}/${i}`, depth + 1)));
    const entries = Object.entries(node).flatMap(([key, value]): [string, unknown][] =>
      FILE_FIELDS.includes(key) && typeof value === 'string'
        ? this.fileField(key, value, node as Values, pointerTo(pointer, key))
        : [[key, this.fill(value, pointerTo(pointer, key), depth + 1)]],
    );
    return Object.fromEntries(entries);
  }

  private grow(length: number): void {
    this.length += length;
    this.context.budget.check('bodyBytes', this.length);
    if (length > 2 ** 16) this.context.budget.reserve(this.length * 4, 'the filled template');
  }

  private valueNamed(name: string): unknown {
    const value = this.values?.get(name);
    if (value === undefined)
      throw invalid(
        `/data.${name}`,
        `The template needs a value for ${quote(name)}.${didYouMean(
          name,
          this.given.filter((other) => !this.used.has(other)),
        )}`,
      );
    this.used.add(name);
    this.grow(JSON.stringify(value).length);
    return value;
  }

  private text(text: string, isPath: boolean): unknown {
    if (!this.values || !text.includes('{{')) return text;
    const whole = WHOLE_PLACEHOLDER.exec(text);
    if (whole) return this.valueNamed(whole[1]);
    return text.replace(PLACEHOLDER, (_, name: string) => {
      const value = this.valueNamed(name);
      if (Array.isArray(value)) throw invalid(`/data.${name}`, 'A list cannot stand within a string.');
      if (isPath && /[/\\]|^\.*$/.test(`${value}`))
        throw invalid(`/data.${name}`, "Is part of a file's name, so it cannot name a folder.");
      return `${value}`;
    });
  }

  /** A field that may name a file, with the file in its place. A value alone is never a name. */
  private fileField(key: string, given: string, owner: Values, pointer: string): [string, unknown][] {
    const isPath = /\.\w+$/.test(given) && !/^[a-z][\w+.-]+:/i.test(given);
    const name = this.text(given, isPath);
    if (!isPath || typeof name !== 'string') return [[key, name]];
    const bytes = this.folder?.read(name);
    // In a chart any field may be a column of data, and its reader warns of an address that it needed.
    if (!bytes && (key === 'url' || pointer.includes('/values/'))) return [[key, name]];
    if (!bytes) throw invalid(pointer, `There is no file ${quote(name)}, and it is not a data: URI.`);
    this.grow(bytes.length * 1.4);
    const type = extname(name).slice(1).toLowerCase();
    if (key !== 'url' || !TABLES.includes(type)) return [[key, dataUriOfBytes(bytes)]];
    const values = asBuffer(toUtf8(bytes)).toString();
    if (isRecord(owner.format)) owner.format.type ??= type;
    return owner.format
      ? [['values', values]]
      : [
          ['values', values],
          ['format', { type }],
        ];
  }
}

/** With no values and no defaults it is a plain request, in which only the names of files are replaced. */
export function fillTemplate(
  { $defaults, ...request }: Values,
  given: Map<string, unknown> | undefined,
  folder: Folder | undefined,
  context: Context,
): { request: unknown; unused: string[] } {
  const values =
    given || $defaults ? new Map([...flattened($defaults ?? {}, '/$defaults'), ...(given ?? [])]) : undefined;
  const names = [...(given?.keys() ?? [])];
  const template = new Template(values, names, folder, context);
  return {
    request: template.fill(request, ''),
    unused: names.filter((name) => !template.used.has(name)),
  };
}
