import { invalid } from '../../base/errors.js';

export type Values = Record<string, unknown>;

export const isRecord = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `{a: {b: 1}}` gives `a.b`. */
export function flattened(values: unknown, pointer: string, prefix = ''): [string, unknown][] {
  if (!isRecord(values) || prefix.length > 200) throw invalid(pointer, 'Must be an object of values by name.');
  return Object.entries(values).flatMap(([name, value]): [string, unknown][] => {
    if (isRecord(value)) return flattened(value, pointer, `${prefix}${name}.`);
    return value === null ? [] : [[prefix + name, value]];
  });
}
