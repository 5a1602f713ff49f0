// Our schemas refer to each other by bare names. Published ones need pointers.
import type { TSchema } from '@sinclair/typebox';
import { DEFINITIONS } from '../../schemas/fields.js';

/** A plain copy whose references start with `prefix`. Whatever they lead to is copied into `definitions`. */
export function linked(value: unknown, prefix: string, definitions: Record<string, unknown>): object {
  const text = JSON.stringify(value, (key, entry) => {
    // Viewers show a member of a union by its title.
    if (entry?.properties?.type?.const && !entry.title) return { title: entry.properties.type.const, ...entry };
    if (key !== '$ref' || typeof entry !== 'string' || !(entry in DEFINITIONS)) return entry;
    if (!(entry in definitions)) {
      // The place is taken first, since a definition may lead back to itself.
      definitions[entry] = {};
      definitions[entry] = linked(DEFINITIONS[entry], prefix, definitions);
    }
    return prefix + entry;
  });
  return JSON.parse(text);
}

/** A JSON Schema that needs nothing else. */
export function selfContained(schema: TSchema): object {
  const $defs = {};
  const root = linked(schema.$ref ? DEFINITIONS[schema.$ref] : schema, '#/$defs/', $defs);
  return Object.keys($defs).length ? { ...root, $defs } : root;
}
