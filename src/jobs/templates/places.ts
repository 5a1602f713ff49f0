// What may stand at each place of a JSON request.
import type { Language } from './slots.js';

export type Fields = Record<string, unknown>;

/** A key, and the object or list that has it. */
export interface Step {
  key: string | number;
  owner: Fields;
}

export interface Place {
  language: Language;
  /** Whether the language also reads a value that is the whole string. If not, such a value is taken as it is. */
  readsWhole?: boolean;
  /** Whether a list here may hold objects. */
  takesObjects?: boolean;
  /** Whether all that is inside is only data. */
  isData?: boolean;
}

/** The part of JSON Schema that says what a value may be. */
export interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  pattern?: string;
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema | Schema[];
}

/** A kind of JSON request. */
export interface Dialect {
  root: Schema;
  definitions: Record<string, Schema>;
  placeAt(path: Step[], allowed: Allowed): Place;
}

/** The branches of a schema that describe one place. */
export class Allowed {
  private readonly branches = new Set<Schema>();
  private readonly inner = new Map<string, Allowed>();

  constructor(
    schemas: Schema[],
    private readonly definitions: Record<string, Schema>,
  ) {
    const reached = new Set(schemas);
    for (const schema of reached) {
      const parts = schema.$ref ? [definitions[schema.$ref] ?? {}] : (schema.anyOf ?? []);
      for (const part of parts) reached.add(part);
      if (!parts.length || schema.properties || schema.items) this.branches.add(schema);
    }
  }

  at({ key, owner }: Step): Allowed {
    const isItem = typeof key === 'number';
    const type = typeof owner.type === 'string' ? owner.type : '';
    const id = isItem ? '' : `${type} ${key}`;
    const known = this.inner.get(id);
    if (known) return known;
    const tagged = [...this.branches].filter(({ properties }) => type && wordsOf(properties?.type).includes(type));
    const untagged = [...this.branches].filter(({ properties }) => !tagged.length || !wordsOf(properties?.type).length);
    const schemas = [...tagged, ...untagged].flatMap(
      ({ items, properties = {}, patternProperties = {}, additionalProperties }) => {
        if (isItem) return items ?? [];
        if (Object.hasOwn(properties, key)) return properties[key];
        return typeof additionalProperties === 'object' ? additionalProperties : Object.values(patternProperties);
      },
    );
    const allowed = new Allowed(schemas, this.definitions);
    this.inner.set(id, allowed);
    return allowed;
  }

  get isUnknown(): boolean {
    return !this.branches.size;
  }

  get words(): unknown[] {
    return [...this.branches].flatMap(wordsOf);
  }

  /** Whether a string here may be any other than one of a few words. */
  get takesText(): boolean {
    return [...this.branches].some(isText);
  }

  /** As `takesText`, but not where the text must have a form, such as a percentage. */
  get takesAnyText(): boolean {
    return [...this.branches].some((branch) => isText(branch) && !branch.pattern);
  }

  takes(type: 'number' | 'boolean'): boolean {
    const names = type === 'number' ? [type, 'integer'] : [type];
    return [...this.branches].some(
      (branch) =>
        [branch.type ?? []].flat().some((name) => names.includes(name)) ||
        wordsOf(branch).some((word) => typeof word === type),
    );
  }
}

const wordsOf = (schema: Schema | undefined): unknown[] =>
  schema?.enum ?? (schema?.const === undefined ? [] : [schema.const]);

const isText = (branch: Schema): boolean =>
  !wordsOf(branch).length && (branch.type ? [branch.type].flat().includes('string') : !branch.properties);

/** The names along a path, without the indices of lists or any dot. */
export const namesOf = (path: Step[]): string[] =>
  path.flatMap(({ key }) => (typeof key === 'string' ? [key.replaceAll('.', '_')] : []));
