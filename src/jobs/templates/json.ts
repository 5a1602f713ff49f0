// A JSON request as a template. Values go in once, after parsing, so none can become a field, a placeholder or a path.
import { extname } from 'node:path';
import type { Context } from '../../base/context.js';
import { asBuffer, dataUriOfBytes, toUtf8 } from '../../base/encoding.js';
import { invalid, pointerTo, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { Folder } from '../../inputs/folder.js';
import { chartDialect } from './chart-places.js';
import { drawingDialect, FILE_FIELDS } from './drawing-places.js';
import { fill } from './fill.js';
import { partOfName } from './languages/address.js';
import { Placer } from './placer.js';
import type { Step } from './places.js';
import { HOLE, type Language, type Slot } from './slots.js';
import { flattened, isRecord, type Values } from './values.js';

export type JsonKind = 'drawing' | 'scene' | 'diagram' | 'chart';

const PLACEHOLDER = /\{\{\s*([\w.-]+)\s*\}\}/g;
const TABLES = ['csv', 'tsv', 'json'];

const fileName: Language = (text, slots) => slots.fill(text, partOfName);
const pointerOf = (path: Step[]): string => path.reduce((pointer, { key }) => pointerTo(pointer, key), '');

class Template {
  readonly used = new Set<string>();
  private length = 0;

  /** Without `values`, placeholders are left as they are. */
  constructor(
    private readonly values: Map<string, unknown> | undefined,
    private readonly given: string[],
    private readonly placer: Placer,
    private readonly folder: Folder | undefined,
    private readonly context: Context,
  ) {}

  fill(node: unknown, path: Step[]): unknown {
    if (typeof node === 'string') return this.text(node, path);
    // The reader refuses what is deeper.
    if (typeof node !== 'object' || !node || path.length > this.context.budget.limits.depth * 4) return node;
    const owner = node as Values;
    if (Array.isArray(node))
      return node.map((item, key) => (typeof item === 'number' ? item : this.fill(item, [...path, { key, owner }])));
    const entries = Object.entries(node).flatMap(([key, value]): [string, unknown][] =>
      FILE_FIELDS.includes(key) && typeof value === 'string'
        ? this.fileField(key, value, owner, [...path, { key, owner }])
        : [[key, this.fill(value, [...path, { key, owner }])]],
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

  private text(given: string, path: Step[], language?: Language): unknown {
    if (!this.values || !given.includes('{{')) return given;
    const slots: Slot[] = [];
    const text = given.replaceAll(HOLE, '\ufffd').replace(PLACEHOLDER, (_, name: string) => {
      slots.push({ name, value: this.valueNamed(name) });
      return HOLE;
    });
    if (!slots.length) return given;
    const filled = language ? fill(text, slots, language) : this.placer.place(text, slots, path);
    // Escapes make a value longer.
    if (typeof filled === 'string' && filled !== slots[0].value) this.grow(filled.length - text.length);
    return filled;
  }

  /** A field that may name a file, with the file in its place. A value alone is never a name. */
  private fileField(key: string, given: string, owner: Values, path: Step[]): [string, unknown][] {
    const pointer = pointerOf(path);
    const isPath = /\.\w+$/.test(given) && !/^[a-z][\w+.-]+:|^\/v1\//i.test(given);
    const name = this.text(given, path, isPath ? fileName : undefined);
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
  kind: JsonKind,
  given: Map<string, unknown> | undefined,
  folder: Folder | undefined,
  context: Context,
): { request: unknown; unused: string[] } {
  const values =
    given || $defaults ? new Map([...flattened($defaults ?? {}, '/$defaults'), ...(given ?? [])]) : undefined;
  const names = [...(given?.keys() ?? [])];
  const placer = new Placer(kind === 'chart' ? chartDialect(request) : drawingDialect(kind), context.budget);
  const template = new Template(values, names, placer, folder, context);
  return {
    request: template.fill(request, []),
    unused: names.filter((name) => !template.used.has(name)),
  };
}
