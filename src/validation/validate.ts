// Checks a value against a schema, and explains the one field at fault.
// General validators report every branch of a union that failed; this picks the branch that was meant, and reports on it.
import type { TSchema } from '@sinclair/typebox';
import { DEFINITIONS } from '../../schemas/fields.js';
import { invalid, pointerTo, quote } from '../base/errors.js';
import type { Budget } from '../base/limits.js';
import { didYouMean } from '../base/suggest.js';

interface Fault {
  /** Innermost first. */
  path: (string | number)[];
  message: string;
}

type Check = (value: unknown, depth: number, budget: Budget) => Fault | undefined;
type Fields = Record<string, unknown>;

/** The definitions through which a request nests. */
const NESTING = ['Element', 'SceneObject'];
const ROUTES_BY_FIELD = new Map(
  Object.entries({
    elements: '/v1/drawing',
    objects: '/v1/scene',
    nodes: '/v1/diagram',
    $defaults: '/v1/files, as a template in the folder',
  }),
);
const MOST_FIELDS_LISTED = 16;
const NOUNS: Record<string, string> = {
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

export const dereference = (schema: TSchema): TSchema => (schema.$ref ? dereference(DEFINITIONS[schema.$ref]) : schema);
export const branchesOf = (schema: TSchema): TSchema[] =>
  dereference(schema).anyOf?.flatMap(branchesOf) ?? [dereference(schema)];

const fault = (message: string, ...path: string[]): Fault => ({ path, message });
const kindOf = (value: unknown): string => (Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value);
const kindIn = (schema: TSchema): string => (schema.type === 'integer' ? 'number' : schema.type);
const choices = (values: unknown[]): string => values.map((value) => JSON.stringify(value)).join(', ');

function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  return value && typeof value === 'object' ? NOUNS[kindOf(value)] : String(value);
}

function within(key: string | number, found: Fault): Fault {
  found.path.push(key);
  return found;
}

function unknownField(key: string, known: string[]): Fault {
  const route = known.includes('$schema') && ROUTES_BY_FIELD.get(key);
  const listed = `${known.slice(0, MOST_FIELDS_LISTED).join(', ')}${known.length > MOST_FIELDS_LISTED ? ' and more' : ''}`;
  const hint = route
    ? ` A body with it goes to ${route}.`
    : didYouMean(key, known) || ` The fields here are ${listed}.`;
  return fault(`Unknown field ${quote(key)}.${hint}`, key);
}

function enumCheck(values: unknown[]): Check {
  return (value) => {
    if (values.includes(value)) return undefined;
    const hint =
      typeof value === 'string' && typeof values[0] === 'string' ? didYouMean(value, values.map(String)) : '';
    return fault(`Must be one of ${choices(values)}, not ${shown(value)}.${hint}`);
  };
}

function numberCheck({
  type,
  minimum = -Infinity,
  maximum = Infinity,
  exclusiveMinimum = -Infinity,
  exclusiveMaximum = Infinity,
}: TSchema): Check {
  const isWhole = type === 'integer';
  return (value) => {
    if (typeof value !== 'number' || !Number.isFinite(value))
      return fault(`Must be a finite number, not ${shown(value)}.`);
    if (isWhole && !Number.isInteger(value)) return fault(`Must be a whole number, not ${value}.`);
    if (value < minimum) return fault(`Must be at least ${minimum}, not ${value}.`);
    if (value > maximum) return fault(`Must be at most ${maximum}, not ${value}.`);
    if (value <= exclusiveMinimum) return fault(`Must be greater than ${exclusiveMinimum}, not ${value}.`);
    return value >= exclusiveMaximum ? fault(`Must be less than ${exclusiveMaximum}, not ${value}.`) : undefined;
  };
}

function stringCheck({ minLength = 0, maxLength = Infinity, pattern, title }: TSchema): Check {
  const form = pattern && new RegExp(pattern, 'u');
  return (value) => {
    if (typeof value !== 'string') return fault(`Must be a string, not ${shown(value)}.`);
    if (value.length < minLength) return fault('Must not be empty.');
    if (value.length > maxLength) return fault(`Must have at most ${maxLength} characters, not ${value.length}.`);
    return form && !form.test(value) ? fault(`As a string, it must be ${title}, not ${shown(value)}.`) : undefined;
  };
}

function arrayCheck({ items, minItems = 0, maxItems = Infinity }: TSchema): Check {
  const check = compile(items);
  return (value, depth, budget) => {
    if (!Array.isArray(value)) return fault(`Must be a list, not ${shown(value)}.`);
    if (value.length < minItems || value.length > maxItems) {
      const bound =
        minItems === maxItems ? minItems : value.length < minItems ? `at least ${minItems}` : `at most ${maxItems}`;
      return fault(`Must have ${bound} items, not ${value.length}.`);
    }
    for (let i = 0; i < value.length; i++) {
      const found = check(value[i], depth, budget);
      if (found) return within(i, found);
    }
    return undefined;
  };
}

function objectCheck({ properties = {}, patternProperties = {}, required = [] }: TSchema): Check {
  const checks = new Map(Object.entries<TSchema>(properties).map(([key, schema]) => [key, compile(schema)]));
  const [anyOther] = Object.values<TSchema>(patternProperties).map(compile);
  return (value, depth, budget) => {
    if (kindOf(value) !== 'object') return fault(`Must be an object, not ${shown(value)}.`);
    const fields = value as Fields;
    for (const key in fields) {
      const check = checks.get(key) ?? anyOther;
      if (!check) return unknownField(key, [...checks.keys()]);
      const found = check(fields[key], depth, budget);
      if (found) return within(key, found);
    }
    for (const key of required) if (fields[key] === undefined) return fault('Is required.', key);
    return undefined;
  };
}

/** Objects are told apart by their `type`, or else by the first field that each requires. */
function objectUnionCheck(branches: TSchema[]): Check {
  const checks = branches.map(compile);
  const tags: string[] = branches.map((branch) => branch.properties?.type?.const);
  if (tags.every(Boolean)) {
    const byTag = new Map<unknown, Check>(tags.map((tag, i) => [tag, checks[i]]));
    const checkTag = enumCheck(tags);
    return (value, depth, budget) => {
      const { type } = value as Fields;
      const check = byTag.get(type);
      if (check) return check(value, depth, budget);
      return within(
        'type',
        type === undefined ? fault(`Is required: one of ${choices(tags)}.`) : (checkTag(type, depth, budget) as Fault),
      );
    };
  }
  const leads: string[] = branches.map((branch) => branch.required[0]);
  const known = new Set(branches.flatMap((branch) => Object.keys(branch.properties)));
  return (value, depth, budget) => {
    const index = leads.findIndex((key) => Object.hasOwn(value as Fields, key));
    if (index >= 0) return checks[index](value, depth, budget);
    const stray = Object.keys(value as Fields).find((key) => !known.has(key));
    return stray === undefined ? fault(`Needs one of the fields ${choices(leads)}.`) : unknownField(stray, [...known]);
  };
}

/** Lists are told apart by how deeply they nest. */
function listUnionCheck(branches: TSchema[]): Check {
  const [checks, levelsOf] = [
    branches.map(compile),
    (schema: TSchema): number => (schema.items ? levelsOf(schema.items) + 1 : 0),
  ];
  return (value, depth, budget) => {
    let levels = 0;
    for (let inner = value; Array.isArray(inner); inner = inner[0]) levels++;
    return checks[Math.max(0, branches.map(levelsOf).indexOf(levels))](value, depth, budget);
  };
}

function unionCheck(schema: TSchema): Check {
  const branches = branchesOf(schema);
  const byKind = new Map<string, Check>();
  for (const kind of new Set(branches.map(kindIn))) {
    const alike = branches.filter((branch) => kindIn(branch) === kind);
    if (alike.length > 1 && kind !== 'object' && kind !== 'array')
      throw new Error(`A union may hold only one ${kind}.`);
    byKind.set(
      kind,
      alike.length > 1 ? (kind === 'array' ? listUnionCheck : objectUnionCheck)(alike) : compile(alike[0]),
    );
  }
  const expected = [...byKind.keys()].map((kind) => NOUNS[kind]).join(', or ');
  return (value, depth, budget) => {
    const check = byKind.get(kindOf(value));
    return check ? check(value, depth, budget) : fault(`Must be ${expected}, not ${shown(value)}.`);
  };
}

function referenceCheck(name: string): Check {
  const step = NESTING.includes(name) ? 1 : 0;
  let check: Check | undefined;
  return (value, depth, budget) => {
    check ??= compile(DEFINITIONS[name]);
    if (step) budget.check('depth', depth + 1);
    return check(value, depth + step, budget);
  };
}

function build(schema: TSchema): Check {
  if (schema.$ref) return referenceCheck(schema.$ref);
  if (schema.anyOf) return unionCheck(schema);
  if (schema.enum || 'const' in schema) return enumCheck(schema.enum ?? [schema.const]);
  if (!schema.type) return () => undefined;
  if (schema.type === 'boolean')
    return (value) => (typeof value === 'boolean' ? undefined : fault(`Must be true or false, not ${shown(value)}.`));
  return { number: numberCheck, string: stringCheck, array: arrayCheck, object: objectCheck }[
    kindIn(schema) as 'number'
  ](schema);
}

const compiled = new WeakMap<TSchema, Check>();

function compile(schema: TSchema): Check {
  const check = compiled.get(schema) ?? build(schema);
  compiled.set(schema, check);
  return check;
}

/** Returns the value, now typed, or throws a 400 that points at the first field at fault. */
export function validate<T extends TSchema>(schema: T, value: unknown, budget: Budget): T['static'] {
  const found = compile(schema)(value, 0, budget);
  if (found) throw invalid(found.path.reduceRight(pointerTo, ''), found.message);
  return value;
}
