// The entities of a file in the syntax of ISO 10303-21. Each is parsed only if it is looked at.
import { cached } from '../../../../base/cached.js';
import { checkNesting } from '../../scene-graph/tree-limits.js';
import { decodeString, endOfString } from './strings.js';

/** An enumeration is its text, as `.T.`. A typed value is only its value. */
export type Value = number | string | Entity | Value[] | undefined;

/** A complex entity lists its types by name. These hold the first attributes of a simple one, in this order. */
const SUPERTYPES = `REPRESENTATION_ITEM REPRESENTATION REPRESENTATION_RELATIONSHIP PRODUCT_DEFINITION
  PRODUCT_DEFINITION_RELATIONSHIP STYLED_ITEM OVER_RIDING_STYLED_ITEM MANIFOLD_SOLID_BREP MEASURE_WITH_UNIT
  FUNCTIONALLY_DEFINED_TRANSFORMATION`.split(/\s+/);

const TOKEN = /[\s,]*(?:([-+.]?[\d.][\d.]*(?:[eE][-+]?\d+)?)(?![A-Za-z_])|#(\d+)|([A-Za-z_!]\w*)|(\.\w+\.)|(\S))/y;

export class Entity {
  private parsed: Map<string, Value[]> | undefined;
  private flattened: Value[] | undefined;

  constructor(
    readonly file: StepFile,
    readonly id: number,
    /** Several, for a complex entity. */
    readonly types: string[],
    private readonly start: number,
    private readonly end: number,
  ) {}

  /** As written, between the equals sign and the semicolon. */
  get source(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get values(): Value[] {
    if (this.flattened) return this.flattened;
    const rank = (type: string): number => SUPERTYPES.indexOf(type) >>> 0;
    const lists = [...parse(this.source, this.file)].sort(([a], [b]) => rank(a) - rank(b)).map(([, values]) => values);
    this.flattened = lists.length === 1 ? lists[0] : lists.flat();
    return this.flattened;
  }

  is(pattern: RegExp): boolean {
    return this.types.some((type) => pattern.test(type));
  }

  /** The attributes that are written under one of its types. */
  valuesOf(type: string): Value[] | undefined {
    this.parsed ??= parse(this.source, this.file);
    return this.parsed.get(type);
  }

  /** A negative index counts from the end. */
  link(index: number): Entity | undefined {
    return entitiesIn(this.values.at(index))[0];
  }

  links(index: number): Entity[] {
    return entitiesIn(this.values.at(index));
  }

  /** All that it refers to. */
  get children(): Entity[] {
    return this.values.flatMap(entitiesIn);
  }

  text(index: number): string {
    const value = this.values.at(index);
    return typeof value === 'string' ? value.trim() : '';
  }

  number(index: number): number | undefined {
    const value = this.values.at(index);
    return typeof value === 'number' ? value : undefined;
  }
}

export const listOf = (value: Value): Value[] => (Array.isArray(value) ? value : []);

export const entitiesIn = (value: Value): Entity[] =>
  value instanceof Entity ? [value] : listOf(value).filter((item) => item instanceof Entity);

export const numbersOf = (value: Value): number[] => listOf(value).filter((item) => typeof item === 'number');

function parse(source: string, file: StepFile): Map<string, Value[]> {
  const parts = new Map<string, Value[]>();
  const open: { values: Value[]; type?: string }[] = [];
  const outermost = source[0] === '(' ? 1 : 0;
  let type: string | undefined;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [, number, id, keyword, enumeration, mark] = match;
    const values = open[open.length - 1]?.values;
    if (keyword) type = keyword.toUpperCase();
    else if (number) values?.push(Number(number));
    else if (id) values?.push(file.entities.get(Number(id)));
    else if (enumeration) values?.push(enumeration.toUpperCase());
    else if (mark === '(') {
      checkNesting(open.push({ values: [], type }));
      type = undefined;
    } else if (mark === ')') {
      const closed = open.pop();
      if (closed?.type && open.length === outermost) parts.set(closed.type, closed.values);
      else open[open.length - 1]?.values.push(closed?.type ? closed.values[0] : closed?.values);
    } else if (mark === "'") {
      const end = endOfString(source, TOKEN.lastIndex - 1);
      values?.push(decodeString(source.slice(TOKEN.lastIndex, end - 1)));
      TOKEN.lastIndex = end;
    } else if (mark === '/') TOKEN.lastIndex = endOfComment(source, TOKEN.lastIndex);
    else if (mark === '$' || mark === '*') values?.push(undefined);
  }
  return parts;
}

function endOfComment(text: string, inside: number): number {
  const end = text.indexOf('*/', inside);
  return end < 0 ? text.length : end + 2;
}

export class StepFile {
  readonly entities = new Map<number, Entity>();
  private readonly byType = new Map<string, Entity[]>();

  /** `text` has a character for each byte. `path` is where the upload has it, unless it is the model itself. */
  constructor(
    readonly text: string,
    readonly path?: string,
  ) {
    const marks = /[';]|\/\*|#(\d+)\s*=\s*(?:\/\*[^*]{0,200}\*\/\s*)?(\w*)/g;
    const simpleTypes = new Map<string, string[]>();
    let [id, start, type] = [-1, 0, ''];
    for (let match = marks.exec(text); match; match = marks.exec(text)) {
      if (match[1]) [id, start, type] = [Number(match[1]), marks.lastIndex - match[2].length, match[2]];
      else if (match[0] === "'") marks.lastIndex = endOfString(text, match.index);
      else if (match[0] === '/*') marks.lastIndex = endOfComment(text, marks.lastIndex);
      else if (id >= 0) {
        const types = type
          ? cached(simpleTypes, type, () => [type.toUpperCase()])
          : typesIn(text.slice(start, match.index));
        const entity = new Entity(this, id, types, start, match.index);
        this.entities.set(id, entity);
        for (const each of types) cached(this.byType, each, () => []).push(entity);
        id = -1;
      }
    }
  }

  /** Those with a type that matches, each once. */
  all(pattern: RegExp): Entity[] {
    return [...new Set([...this.byType].flatMap(([type, entities]) => (pattern.test(type) ? entities : [])))];
  }
}

const typesIn = (complex: string): string[] =>
  (complex.match(/\b[A-Za-z]\w{2,100}(?=\s{0,20}\()/g) ?? []).map((type) => type.toUpperCase());

/** Groups entities by what each refers to. */
export function groupBy(entities: Entity[], keysOf: (entity: Entity) => Entity[]): Map<Entity, Entity[]> {
  const groups = new Map<Entity, Entity[]>();
  for (const entity of entities) for (const key of keysOf(entity)) cached(groups, key, () => []).push(entity);
  return groups;
}
