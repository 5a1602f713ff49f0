// A schema as words and tables.
import { type Content, nameOf, type Schema, tagOf } from '../api.js';
import { type Child, element } from '../dom.js';

/** Bounds from here on are only there to keep the arithmetic sound. */
const UNBOUNDED = 1e9;

/** What the fields are listed of: a link's target, and the name that it shows. */
export type Names = (schema: Schema) => { id: string; name: string } | undefined;

function numberOf({ type, minimum = -UNBOUNDED, maximum = UNBOUNDED }: Schema): string {
  if (maximum < UNBOUNDED) return minimum > -UNBOUNDED ? `${type}, ${minimum} to ${maximum}` : `${type} to ${maximum}`;
  return minimum > -UNBOUNDED ? `${type} from ${minimum}` : `${type}`;
}

const between = (parts: Child[][], word: string): Child[] => parts.flatMap((part, i) => (i ? [word, ...part] : part));

export function typeOf(schema: Schema, names: Names): Child[] {
  const named = names(schema);
  if (named) return [element('a', { href: `#${named.id}` }, named.name)];
  const values = schema.const ? [schema.const] : schema.enum;
  const inner = (one: Schema): Child[] => typeOf(one, names);
  if (values)
    return between(
      values.map((value) => [element('code', {}, `${value}`)]),
      ' ',
    );
  if (schema.anyOf) return between(schema.anyOf.map(inner), ' or ');
  if (schema.items) {
    const count = schema.minItems && schema.minItems === schema.maxItems ? `${schema.minItems} × ` : '';
    return [`list of ${count}`, ...inner(schema.items)];
  }
  const [entry] = Object.values(schema.patternProperties ?? {});
  if (entry && !schema.properties) return ['map of ', ...inner(entry)];
  if (schema.properties) return [`{ ${Object.keys(schema.properties).join(', ')} }`];
  if (schema.examples?.some((example) => example.startsWith('#'))) return ['colour'];
  return [schema.type === 'number' || schema.type === 'integer' ? numberOf(schema) : (schema.type ?? 'anything')];
}

/** The objects within a field that have no entry of their own. */
function unnamedObjects(schema: Schema, names: Names): Schema[] {
  if (names(schema)) return [];
  if (schema.properties) return [schema];
  const parts = schema.anyOf ?? (schema.items ? [schema.items] : Object.values(schema.patternProperties ?? {}));
  return parts.flatMap((part) => unnamedObjects(part, names));
}

function rowsOf({ properties = {}, required = [] }: Schema, names: Names, prefix = ''): HTMLElement[] {
  return Object.entries(properties).flatMap(([name, field]) => [
    element(
      'tr',
      {},
      element(
        'th',
        {},
        element('code', {}, prefix + name),
        required.includes(name) && element('small', {}, 'required'),
      ),
      element('td', { className: 'type' }, ...typeOf(field, names)),
      element('td', {}, field.description),
    ),
    ...unnamedObjects(field, names).flatMap((object) => rowsOf(object, names, `${prefix}${name}.`)),
  ]);
}

export function describe(schema: Schema, names: Names): Child[] {
  const table = (object: Schema): HTMLElement => element('table', {}, ...rowsOf(object, names));
  if (schema.properties) return [table(schema)];
  return [element('p', { className: 'type' }, ...typeOf(schema, names)), ...unnamedObjects(schema, names).map(table)];
}

/** A field of the whole to a line. */
function textOf(example: unknown): string {
  if (typeof example === 'string') return example;
  const flat = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n\s*/g, ' ');
  const lines = Object.entries(example as object).map(([name, value]) => `  "${name}": ${flat(value)}`);
  return `{\n${lines.join(',\n')}\n}`;
}

/** The bodies of a request or an answer. Those that are only bytes or text are named in one line. */
export function describeContent(content: Content, names: Names, tryIt?: (example: string) => Child): Child[] {
  const types = Object.keys(content).map((type) => [element('code', {}, type)]);
  return [
    element('p', {}, ...between(types, ' ')),
    ...Object.values(content).flatMap(({ schema, example }) => [
      schema.description && element('p', {}, schema.description),
      ...(schema.type === 'string' ? [] : describe(schema, names)),
      ...(example === undefined ? [] : [element('pre', {}, textOf(example)), tryIt?.(textOf(example))]),
    ]),
  ];
}

/** Definitions by their names, and the tagged members of unions by their `type`. */
export function namesIn(definitions: Record<string, Schema>): Names {
  const members = new Map<Schema, string>();
  for (const [name, { anyOf = [] }] of Object.entries(definitions))
    for (const member of anyOf.filter(tagOf)) members.set(member, `${name}.${tagOf(member)}`);
  return (schema) => {
    const id = schema.$ref ? nameOf(schema) : members.get(schema);
    return id ? { id, name: tagOf(definitions[id] ?? schema) ?? id } : undefined;
  };
}
