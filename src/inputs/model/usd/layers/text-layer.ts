import { posix } from 'node:path';
import { cached } from '../../../../base/cached.js';
import type { Context } from '../../../../base/context.js';
import { asBuffer, toUtf8 } from '../../../../base/encoding.js';
import { damagedModel, quote, type RequestError } from '../../../../base/errors.js';
import { numbersIn } from '../../scene-graph/numbers.js';
import { checkNesting, itemCounter } from '../../scene-graph/tree-limits.js';
import { emptySpec, type Fields, type PrimSpec, SUBJECT, type Value } from './layer.js';
import { EDITS, type Edit } from './list-edits.js';

const SPACE = /[\s,;]+|(?:#|\/\/)[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$)/y;
const TOKEN =
  /"""[\s\S]*?"""|'''[\s\S]*?'''|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|@@@.*?@@@|@[^@\n]*@|<[^>\n]*>|[-+.\d][-+.\w]*|[\w\xa1-\uffff][\w\xa1-\uffff:.]*(?:\[\])?|\S/y;
const STARTS_NUMBERS = /[\s(]*([-+.\d]|inf|nan)/y;
const SPECIFIERS = ['def', 'over', 'class'];
const QUALIFIERS = ['custom', 'uniform', 'varying', 'config', ...EDITS.slice(1)];
const LISTS = /^(references|payload|inheritPaths|specializes|variantSetNames|apiSchemas|inactiveIds|\w+Paths)$/;
const BINARY_NAMES = new Map([
  ['variants', 'variantSelection'],
  ['inherits', 'inheritPaths'],
  ['variantSets', 'variantSetNames'],
  ['relocates', 'layerRelocates'],
  ['connect', 'connectionPaths'],
]);

const constant = (value: Value) => (): Value => value;
const isString = (token: string): boolean => /^["']./s.test(token);
const unquoted = (token: string): string => (/^("""|'''|@@@)/.test(token) ? token.slice(3, -3) : token.slice(1, -1));

/** A list may be edited in several ways, each in a statement of its own. */
function setField(fields: Fields, name: string, value: () => Value, edit: Edit): void {
  if (!LISTS.test(name)) {
    fields.set(name, value);
    return;
  }
  const { numbers, texts = Array.from(numbers ?? [], String), paths } = value();
  const items = texts.map((text, i) => ({ text, path: paths?.[i] ?? '' }));
  const before = edit === 'explicit' ? {} : fields.get(name)?.().edits;
  fields.set(name, constant({ edits: { ...before, explicit: undefined, [edit]: items } }));
}

class Parser {
  /** The next one, which is empty at the end. It lies from `start` up to `end`. */
  private token = '';
  private start = 0;
  private end = 0;
  private readonly countItem: () => void;

  constructor(
    private readonly text: string,
    private readonly context: Context,
  ) {
    this.countItem = itemCounter(context.budget);
    this.advance();
  }

  layer(): PrimSpec {
    const root = emptySpec();
    this.metadata(root.fields, '/');
    while (this.token) this.statement(root, '/', 0);
    return root;
  }

  private advance(): void {
    this.countItem();
    this.start = this.end;
    for (SPACE.lastIndex = this.start; SPACE.test(this.text); ) this.start = SPACE.lastIndex;
    TOKEN.lastIndex = this.start;
    this.token = TOKEN.exec(this.text)?.[0] ?? '';
    this.end = this.start + this.token.length;
  }

  private take(): string {
    const { token } = this;
    if (!token) throw this.unexpected('more');
    this.advance();
    return token;
  }

  private accept(token: string): boolean {
    return this.token === token && Boolean(this.take());
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(quote(token));
  }

  private unexpected(wanted: string): RequestError {
    const line = this.text.slice(0, this.start).split('\n').length;
    const instead = this.token ? `found ${quote(this.token)}` : 'the file ends. It looks truncated';
    return damagedModel(`${SUBJECT}, line ${line}: expected ${wanted}, but ${instead}.`);
  }

  /** Passes over the words before a name, and says how its value edits a list. */
  private qualifiers(): Edit {
    let edit: Edit = 'explicit';
    while (QUALIFIERS.includes(this.token)) {
      const word = this.take();
      edit = EDITS.find((each) => each === word) ?? edit;
    }
    return edit;
  }

  private body(spec: PrimSpec, path: string, depth: number): void {
    checkNesting(depth);
    this.metadata(spec.fields, path);
    this.expect('{');
    while (!this.accept('}')) this.statement(spec, path, depth + 1);
  }

  private statement(spec: PrimSpec, path: string, depth: number): void {
    const edit = this.qualifiers();
    const word = this.take();
    if (SPECIFIERS.includes(word)) {
      const type = isString(this.token) ? '' : this.take();
      const name = unquoted(this.take());
      const child = cached(spec.children, name, emptySpec);
      child.fields.set('specifier', constant({ numbers: Float64Array.of(SPECIFIERS.indexOf(word)) }));
      if (type) child.fields.set('typeName', constant({ texts: [type] }));
      this.body(child, posix.join(path, name), depth);
    } else if (word === 'variantSet') {
      const set = unquoted(this.take());
      this.expect('=');
      this.expect('{');
      while (!this.accept('}'))
        this.body(cached(spec.children, `{${set}=${unquoted(this.take())}}`, emptySpec), path, depth);
    } else {
      if (!/^[a-z]/i.test(word)) throw this.unexpected('a prim or a property');
      const [name, field = word === 'rel' ? 'targetPaths' : 'default'] =
        this.token === '=' ? [word] : this.take().split('.');
      const fields = cached(spec.properties, name, (): Fields => new Map());
      if (this.accept('='))
        setField(
          fields,
          BINARY_NAMES.get(field) ?? field,
          field === 'timeSamples' ? this.firstSample() : this.value(path),
          edit,
        );
      this.metadata(fields, path);
    }
  }

  private metadata(fields: Fields, path: string): void {
    if (!this.accept('(')) return;
    while (!this.accept(')')) {
      const edit = this.qualifiers();
      const key = this.take();
      if (isString(key)) continue;
      this.expect('=');
      const name = BINARY_NAMES.get(key) ?? key;
      const value =
        key === 'variants' ? this.selections() : key === 'relocates' ? this.relocations(path) : this.value(path);
      setField(fields, name, value, edit);
    }
  }

  private relocations(path: string): () => Value {
    const paths: string[] = [];
    for (this.expect('{'); !this.accept('}'); ) {
      const [source, , target] = [this.take(), this.take(), this.take()].map(unquoted);
      paths.push(posix.resolve(path, source), target && posix.resolve(path, target));
    }
    return constant({ paths });
  }

  private selections(): () => Value {
    const texts: string[] = [];
    for (this.expect('{'); !this.accept('}'); ) {
      const [, set, , variant] = [this.take(), this.take(), this.take(), this.take()];
      texts.push(`${isString(set) ? unquoted(set) : set}=${unquoted(variant)}`);
    }
    return constant({ texts });
  }

  private firstSample(): () => Value {
    let first: (() => Value) | undefined;
    for (this.expect('{'); !this.accept('}'); ) {
      this.take();
      this.expect(':');
      const value = this.value('/');
      first ??= value;
    }
    return first ?? constant({});
  }

  /** Passes over a bracket and all that it holds. */
  private skipGroup(): void {
    for (let depth = 0; ; ) {
      const token = this.take();
      if ('([{'.includes(token)) depth++;
      else if (')]}'.includes(token)) depth--;
      if (depth <= 0) return;
    }
  }

  private value(path: string): () => Value {
    const { start, token, text } = this;
    STARTS_NUMBERS.lastIndex = token === '[' ? this.end : start;
    if (STARTS_NUMBERS.test(text)) {
      // A long array is passed over at once, and read only if it is needed.
      if (token === '[') this.end = text.indexOf(']', start) + 1 || text.length;
      if (token === '(') this.skipGroup();
      else this.advance();
      const list = text.slice(start, this.start);
      return () => ({
        numbers: numbersIn(list.replaceAll('//', '#'), 'An array of the USD file', this.context, '[](),;'),
      });
    }
    if (token === '{') this.skipGroup();
    if (token === '{' || this.accept('None')) return constant({});
    if (token === 'true' || token === 'false') return constant({ numbers: Float64Array.of(+(this.take() === 'true')) });
    const value: Required<Pick<Value, 'texts' | 'paths'>> = { texts: [], paths: [] };
    const isList = this.accept('[');
    for (let isFirst = true; isList ? !this.accept(']') : isFirst; isFirst = false) {
      const itemEnd = this.end;
      const item = this.token.startsWith('<') ? '' : this.take();
      const isApart = item && (!item.startsWith('@') || text.slice(itemEnd, this.start).includes(','));
      const target = !isApart && this.token.startsWith('<') ? unquoted(this.take()) : '';
      value.texts.push(/^["'@]/.test(item) ? unquoted(item) : item);
      value.paths.push(target && posix.resolve(path, target));
      if (
        this.token === '(' &&
        (isList || /^\(\s*(offset|scale|customData)\b/.test(text.slice(this.start, this.start + 40)))
      )
        this.skipGroup();
    }
    return constant(value);
  }
}

export function parseTextLayer(bytes: Uint8Array, context: Context): PrimSpec {
  context.budget.reserve(bytes.length * 2, 'the text of a model');
  return new Parser(asBuffer(toUtf8(bytes)).toString(), context).layer();
}
