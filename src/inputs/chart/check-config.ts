// Chart.js and ECharts publish no schema, and pass over a name that they do not know. A name that stands nowhere in a
// library's code or typings is certainly one of those.
import { readFileSync } from 'node:fs';
import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import { pointerTo, quote } from '../../base/errors.js';
import { packageFile } from '../../base/package.js';
import { didYouMean } from '../../base/suggest.js';
import type { ConfigLibrary } from './config-library.js';
import type { Fields } from './host.js';
import type { EngineName } from './realm.js';

/** The libraries merge options by name, and these would lead them into objects that every chart shares. */
const INHERITED = ['__proto__', 'constructor', 'prototype'];
const CALLBACK = /(formatter|callback|filter|renderItem|generateLabels)$/i;
const FUNCTION = /^\s*(function\b[\s\w]*\(|\(?[\w\s,]*\)?\s*=>)/;
const MOST_SUGGESTED = 50;

const vocabularies = new Map<EngineName, Set<string>>();

type Visit = (owner: Fields, key: string, pointer: string) => boolean;

/** Goes into each field for which `visit` says so. */
function walk(part: object, pointer: string, depth: number, context: Context, visit: Visit): void {
  // An object in a list is one level.
  context.budget.check('depth', depth / 2);
  const isList = Array.isArray(part);
  for (const [key, value] of isList ? part.entries() : Object.entries(part))
    if ((isList || visit(part as Fields, String(key), pointer)) && typeof value === 'object' && value)
      walk(value, pointerTo(pointer, key), depth + 1, context, visit);
}

/** Takes out what must not reach the library, and functions that were saved as strings. */
export function dropCode(config: Fields, context: Context): void {
  walk(config, '', 0, context, (owner, key, pointer) => {
    const value = owner[key];
    if (typeof value === 'string' && CALLBACK.test(key) && FUNCTION.test(value.slice(0, 200))) {
      const message = `${pointerTo(pointer, key)}: The function ${quote(value)} is left out, as code is never run.`;
      if (!pointer.includes('/tooltip')) context.warnings.add('code_not_run', message);
    } else if (typeof value === 'object' && INHERITED.includes(key))
      context.warnings.add('unknown_property', `${pointerTo(pointer, key)}: Is left out, as no option has this name.`);
    else return true;
    delete owner[key];
    return false;
  });
}

export function checkNames(
  config: Fields,
  language: string,
  { data, named }: ConfigLibrary,
  engine: EngineName,
  context: Context,
): void {
  const read = (): Set<string> => new Set(readFileSync(packageFile(`dist/chart/${engine}.txt`), 'utf8').split('\n'));
  const known = cached(vocabularies, engine, read);
  let found = 0;
  walk(config, '', 0, context, (_, key, pointer) => {
    const at = pointerTo(pointer, key);
    if (known.has(key) || named.test(pointer) || /^[$_]/.test(key)) return !data.test(at);
    if (found++ < MOST_SUGGESTED)
      context.warnings.add(
        'unknown_property',
        `${at}: ${language} has no option ${quote(key)}.${didYouMean(
          key.slice(0, 60),
          [...known].filter(({ length }) => length > 2),
        )}`,
      );
    return false;
  });
}
