// Vega passes over what it does not know, so a misspelt property would change nothing and say nothing. This finds such
// names with the published JSON Schemas. A validator would report every branch of each union; here a name is at fault
// only if no branch that could be meant has it.
import { readFileSync } from 'node:fs';
import { cached } from '../../base/cached.js';
import { type FieldError, pointerTo, quote } from '../../base/errors.js';
import type { Budget } from '../../base/limits.js';
import { packageFile } from '../../base/package.js';
import { didYouMean } from '../../base/suggest.js';
import { DATA_KEYS, type Fields, isFields, type Language } from './host.js';

/** The part of JSON Schema that the build keeps. Branches of every sort are under `anyOf`. */
export interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  type?: string | string[];
  enum?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema | Schema[];
  definitions?: Record<string, Schema>;
}

export interface Finding extends FieldError {
  code: 'unknown_property' | 'invalid_value' | 'unknown_mark';
}

const MOST_LISTED = 20;
const MARK_TYPE = /(\/mark(\/type)?|\/marks\/\d+\/type)$/;
/** Data, whatever an embedding page keeps, and version 4's word for parameters, which still works. */
const FREE_KEYS = [...DATA_KEYS, 'usermeta', '$schema', 'selection'];
const NOUNS: Record<string, string> = { array: 'a list', object: 'an object', boolean: 'true or false', null: 'null' };

const schemas = new Map<Language, Schema>();
const flattened = new WeakMap<Schema, Schema[]>();

const kindOf = (value: unknown): string => (Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value);
const nounOf = (kind: string): string => NOUNS[kind] ?? `a ${kind}`;

function kindsIn({ type, enum: values, properties }: Schema): string[] | undefined {
  if (type) return typeof type === 'string' ? [type] : type;
  return values?.map(kindOf) ?? (properties && ['object']);
}

function choiceAmong(word: string, known: string[]): string {
  return didYouMean(word, known) || (known.length <= MOST_LISTED ? ` There are ${known.join(', ')}.` : '');
}

class SpecChecker {
  readonly findings: Finding[] = [];

  constructor(
    private readonly root: Schema,
    private readonly language: Language,
    private readonly budget: Budget,
  ) {}

  private branchesOf(schema: Schema): Schema[] {
    const known = flattened.get(schema);
    if (known) return known;
    const parts = schema.$ref ? [this.root.definitions?.[schema.$ref] ?? {}] : (schema.anyOf ?? []);
    const own = !parts.length || schema.properties || schema.items ? [schema] : [];
    const branches = [...new Set([...own, ...parts.flatMap((part) => this.branchesOf(part))])];
    flattened.set(schema, branches);
    return branches;
  }

  check(value: unknown, allowed: Schema[], pointer: string, depth: number): void {
    const branches = [...new Set(allowed.flatMap((schema) => this.branchesOf(schema)))];
    if (!branches.length || value === null || !branches.every(kindsIn)) return;
    const fitting = branches.filter((branch) => kindsIn(branch)?.includes(kindOf(value)));
    // An object in a list is one level.
    this.budget.check('depth', depth / 2);
    if (!fitting.length) this.checkKind(value, branches, pointer);
    else if (typeof value === 'string') this.checkWord(value, fitting, pointer);
    else if (isFields(value)) this.checkFields(value, fitting, pointer, depth);
    else if (Array.isArray(value)) {
      const items = fitting.flatMap((branch) => branch.items ?? {});
      for (const [i, item] of value.entries()) this.check(item, items, `${pointer}/${i}`, depth + 1);
    }
  }

  private checkKind(value: unknown, branches: Schema[], pointer: string): void {
    const kinds = new Set(branches.flatMap((branch) => kindsIn(branch) ?? []));
    // Vega converts these.
    if (
      typeof value === 'string'
        ? kinds.has('number') && Number.isFinite(+value)
        : kinds.has('string') && !isFields(value)
    )
      return;
    const message = `Must be ${[...kinds].map(nounOf).join(' or ')}, not ${nounOf(kindOf(value))}.`;
    this.findings.push({ code: 'invalid_value', pointer, message });
  }

  private checkWord(word: string, branches: Schema[], pointer: string): void {
    if (branches.some((branch) => !branch.enum || branch.enum.some((one) => String(one) === word))) return;
    const known = [...new Set(branches.flatMap((branch) => branch.enum ?? []))].filter((one) => one !== null);
    const isMark = MARK_TYPE.test(pointer);
    const message = `${this.language} has no ${isMark ? 'mark' : 'such value as'} ${quote(word)}.`;
    const code = isMark ? 'unknown_mark' : 'invalid_value';
    this.findings.push({ code, pointer, message: message + choiceAmong(word, known.map(String)) });
  }

  private checkFields(fields: Fields, branches: Schema[], pointer: string, depth: number): void {
    const meant = this.withType(fields.type, branches);
    const others = meant.flatMap(({ additionalProperties: other }) => (isFields(other) ? [other] : []));
    for (const key of Object.keys(fields)) {
      const at = pointerTo(pointer, key);
      if (FREE_KEYS.includes(key)) continue;
      const own = meant.flatMap(({ properties = {} }) => (Object.hasOwn(properties, key) ? [properties[key]] : []));
      if (own.length || others.length) this.check(fields[key], own.length ? own : others, at, depth + 1);
      else this.refuseName(key, meant, at);
    }
  }

  private refuseName(key: string, branches: Schema[], pointer: string): void {
    const known = [...new Set(branches.flatMap((branch) => Object.keys(branch.properties ?? {})))];
    if (!known.length) return;
    const message = `${this.language} has no property ${quote(key)} here.${choiceAmong(key, known)}`;
    this.findings.push({ code: 'unknown_property', pointer, message });
  }

  /** Vega's transforms and scales each have properties of their own. */
  private withType(type: unknown, branches: Schema[]): Schema[] {
    const takesType = ({ properties }: Schema): boolean | undefined => properties?.type?.enum?.includes(type);
    if (this.language !== 'Vega' || !branches.some(takesType)) return branches;
    return branches.filter((branch) => takesType(branch) !== false);
  }
}

export function schemaOf(language: Language): Schema {
  const read = (): Schema => JSON.parse(readFileSync(packageFile(`dist/chart/${language.toLowerCase()}.json`), 'utf8'));
  return cached(schemas, language, read);
}

export function checkSpec(spec: Fields, language: Language, budget: Budget): Finding[] {
  const root = schemaOf(language);
  const checker = new SpecChecker(root, language, budget);
  checker.check(spec, [root], '', 0);
  return checker.findings;
}
