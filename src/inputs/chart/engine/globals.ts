// Furnishes the realm before Vega loads: a clock and random numbers that never vary, and what a bare realm lacks.

import { UtcDate } from '../../../base/utc-date.js';
import { current } from './current.js';

/** Vega-Lite copies only JSON and sets. */
function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Set) return new Set([...value].map(copyOf));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)]));
}

/** A picture is one moment, so no timer ever fires. */
const never = (): number => 0;

// Vega keys plain objects by the data's values, and one of them may be this word.
Reflect.deleteProperty(Object.prototype, '__proto__');
// Vega-Lite writes strings into expressions as JSON, in which these two line ends need no escape.
const { stringify } = JSON;
JSON.stringify = (...given: unknown[]) =>
  Reflect.apply(stringify, JSON, given)?.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
Math.random = () => current.random();
Object.assign(globalThis, {
  Date: UtcDate,
  structuredClone: copyOf,
  atob: (text: string) => current.host.atob(text),
  btoa: (text: string) => current.host.btoa(text),
  setTimeout: never,
  clearTimeout: never,
  setInterval: never,
  clearInterval: never,
});
