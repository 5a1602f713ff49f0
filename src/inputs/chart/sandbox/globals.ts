// Furnishes the realm before a chart library loads: a clock and random numbers that never vary, and what a bare realm lacks.

import { seededRandom } from '../../../base/random.js';
import { NOW } from '../../../base/utc-date.js';
import { type Clock, zonedDate } from '../../../base/zoned-date.js';
import type { Host } from '../host.js';

const UTC: Clock = { now: NOW, offsetAt: () => 0 };

/** Of the chart that is being drawn, for the hooks that a library calls. A realm draws one at a time. */
export let host: Host;
let random = seededRandom();

export function setHost(next: Host | undefined): void {
  host = next as Host;
  random = seededRandom();
}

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
Math.random = () => random();
Object.assign(globalThis, {
  Date: zonedDate(() => host?.clock ?? UTC),
  structuredClone: copyOf,
  atob: (text: string) => host.atob(text),
  btoa: (text: string) => host.btoa(text),
  setTimeout: never,
  clearTimeout: never,
  setInterval: never,
  clearInterval: never,
});
