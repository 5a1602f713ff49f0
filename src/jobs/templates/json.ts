// A JSON request as a template. Values go in once, after parsing, so none can become a field, a placeholder or a path.
import { extname } from 'node:path';
import type { Context } from '../../base/context.js';
import { asBuffer, dataUriOfBytes, toUtf8 } from '../../base/encoding.js';
import { invalid, pointerTo, quote } from '../../base/errors.js';
import type { Folder } from '../../inputs/folder.js';
import { chartDialect } from './chart-places.js';
import { drawingDialect, FILE_FIELDS } from './drawing-places.js';
import { fill } from './fill.js';
import { JsonScope } from './json-scope.js';
import { partOfName } from './languages/address.js';
import { SETTINGS } from './liquid/locale-filters.js';
import { Meter } from './liquid/meter.js';
import { Placer } from './placer.js';
import type { Step } from './places.js';
import { HOLE, type Language, type Slot } from './slots.js';
import { isRecord, unmentioned, type Values } from './values.js';

export type JsonKind = 'drawing' | 'scene' | 'diagram' | 'chart';

/** A name, and any filters. */
const PLACEHOLDER = /\{\{\s*([\w.-]+(?:\[[^[\]{}]*\][\w.-]*)*(?:\s*\|(?:[^{}"']|"[^"]*"|'[^']*')*?)?)\s*\}\}/g;
const OTHER_SYNTAX = /\{\{[^{}]*\}\}|\{%[^{}]*%\}/;
const SECTION = /\{\{~?\s*[#^]|\{%-?\s*for\s/;
const TABLES = ['csv', 'tsv', 'json'];
/** A URL can only give text. */
const FALSE = [undefined, null, false, 0, '', 'false', '0'];

const fileName: Language = (text, slots) => slots.fill(text, partOfName);
const pointerOf = (path: Step[]): string => path.reduce((pointer, { key }) => pointerTo(pointer, key), '');

class Template {
  /** Without a scope, placeholders are left as they are. */
  constructor(
    private readonly scope: JsonScope | undefined,
    private readonly placer: Placer,
    private readonly meter: Meter,
    private readonly folder: Folder | undefined,
    private readonly context: Context,
  ) {}

  /** What stands in place of a node, which with `$if` may be nothing and with `$each` several. */
  expand(node: unknown, path: Step[]): unknown[] {
    const { scope } = this;
    if (!scope || !isRecord(node) || !('$each' in node || '$if' in node)) return [this.fill(node, path)];
    const { $each, $as = 'item', $if, $else, ...fields } = node;
    const pointer = (key: string): string => pointerTo(pointerOf(path), key);
    const evaluate = (key: string): unknown => {
      const expression = node[key];
      if (typeof expression !== 'string') throw invalid(pointer(key), 'Must be the name of a value, or an expression.');
      return scope.evaluate(
        expression.replace(/^\s*\{\{(.*)\}\}\s*$/s, '$1').trim(),
        () => pointer(key),
        key === '$if',
      );
    };
    if ('$value' in fields && Object.keys(fields).length > 1)
      throw invalid(pointer('$value'), 'Stands in place of the other fields.');
    const once = (): unknown[] => {
      const verdict = $if === undefined || evaluate('$if');
      const isTrue = Array.isArray(verdict) ? verdict.length > 0 : !FALSE.includes(verdict as never);
      if (isTrue) return this.expand('$value' in fields ? fields.$value : fields, path);
      return $else === undefined ? [] : this.expand($else, path);
    };
    if ($each === undefined) return once();
    if (typeof $as !== 'string' || !/^[a-z_]\w*$/i.test($as)) throw invalid(pointer('$as'), 'Must be one word.');
    const items = evaluate('$each') ?? [];
    if (!Array.isArray(items)) throw invalid(pointer('$each'), `${quote(String($each))} must be a list.`);
    this.meter.write(items.length * JSON.stringify(fields).length);
    if (!items.length && $if === undefined && $else !== undefined) return this.expand($else, path);
    return scope.each(items, $as, once);
  }

  fill(node: unknown, path: Step[]): unknown {
    if (typeof node === 'string') return this.text(node, path);
    // The reader refuses what is deeper.
    if (typeof node !== 'object' || !node || path.length > this.context.budget.limits.depth * 4) return node;
    const owner = node as Values;
    if (Array.isArray(node))
      return node.flatMap((item, key) =>
        typeof item === 'number' ? item : this.expand(item, [...path, { key, owner }]),
      );
    const entries = Object.entries(node).flatMap(([key, value]): [string, unknown][] => {
      const inner = [...path, { key, owner }];
      const isFile = FILE_FIELDS.test(key) && (key !== 'fallback' || 'src' in node || 'image' in node);
      if (isFile && typeof value === 'string') return this.fileField(key, value, owner, inner);
      if (this.scope && isRecord(value) && '$each' in value) return [[key, this.fill([value], inner)]];
      return this.expand(value, inner).map((filled) => [key, filled]);
    });
    return Object.fromEntries(entries);
  }

  private text(given: string, path: Step[], language?: Language): unknown {
    const { scope, meter } = this;
    if (!scope || !/\{[{%]/.test(given)) return given;
    const other = OTHER_SYNTAX.exec(given.replace(PLACEHOLDER, ''))?.[0];
    if (other)
      this.context.warnings.add(
        'template_syntax',
        `${quote(other)} is not understood, so it is left as it is. A JSON template has $each and $if.`,
      );
    // The names within a section are those of its items.
    const isSection = SECTION.test(given);
    const slots: Slot[] = [];
    const text = given.replaceAll(HOLE, '\ufffd').replace(PLACEHOLDER, (placeholder, expression: string) => {
      const [name] = expression.split(/[\s|]/, 1);
      if (isSection && !scope.has(name)) return placeholder;
      const value = scope.evaluate(expression, () => pointerOf(path)) ?? '';
      meter.write(JSON.stringify(value).length);
      slots.push({ name, value, form: /\|\s*(url_encode|cgi_escape)$/.test(expression) ? 'url' : undefined });
      return HOLE;
    });
    if (!slots.length) return given;
    return language ? fill(text, slots, language, this.context.warnings) : this.placer.place(text, slots, path);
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
    // The reader draws the fallback, and says why.
    if (!bytes && key !== 'fallback' && 'fallback' in owner) return [[key, name]];
    if (!bytes) throw invalid(pointer, `There is no file ${quote(name)}, and it is not a data: URI.`);
    this.meter.write(bytes.length * 1.4);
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
  { $defaults, ...template }: Values,
  kind: JsonKind,
  given: Values[] | undefined,
  folder: Folder | undefined,
  context: Context,
): { request: unknown; unused: string[] } {
  const meter = new Meter(context.budget);
  const scope = given || $defaults ? new JsonScope($defaults ?? {}, given ?? [], meter, context) : undefined;
  const placer = new Placer(kind === 'chart' ? chartDialect(template) : drawingDialect(kind), context);
  const request = new Template(scope, placer, meter, folder, context).fill(template, []);
  const unread = scope?.given.filter((name) => !scope.used.has(name)) ?? [];
  const unused = scope?.hasExpressions ? unmentioned(unread, JSON.stringify([template, SETTINGS])) : unread;
  return { request, unused };
}
