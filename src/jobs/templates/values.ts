// The values that a caller gives a template.
import { invalid, quote, type RequestError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';

export type Values = Record<string, unknown>;

export const isRecord = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const LONGEST_NAME = 200;

/** `{a: {b: 1}}` gives `a.b`. */
export function flattened(values: unknown, pointer: string, prefix = ''): [string, unknown][] {
  if (!isRecord(values) || prefix.length > LONGEST_NAME) throw invalid(pointer, 'Must be an object of values by name.');
  return Object.entries(values).flatMap(([name, value]): [string, unknown][] => {
    if (isRecord(value)) return flattened(value, pointer, `${prefix}${name}.`);
    return value === null ? [] : [[prefix + name, value]];
  });
}

/** A posted body is the values, or holds them as `data`. */
export function unwrapped(body: unknown): Values[] {
  const names = flattened(body, '').map(([name]) => name);
  if (!names.length || !names.every((name) => name.startsWith('data.'))) return [body as Values];
  const { data, ...dotted } = body as Values;
  return [
    isRecord(data) ? data : {},
    Object.fromEntries(Object.entries(dotted).map(([name, value]) => [name.slice(5), value])),
  ];
}

class Branch extends Map<string, unknown> {}

function graft(branch: Branch, [key, ...rest]: string[], value: unknown): void {
  const old = branch.get(key);
  if (!rest.length && !(isRecord(value) && isRecord(old))) {
    if (value !== null || old === undefined) branch.set(key, value);
    return;
  }
  const inner = old instanceof Branch ? old : new Branch(isRecord(old) ? Object.entries(old) : []);
  branch.set(key, inner);
  if (rest.length) graft(inner, rest, value);
  else for (const [name, part] of Object.entries(value as Values)) graft(inner, [name], part);
}

const objectOf = (branch: Branch): Values => Object.fromEntries([...branch].map(([key, part]) => [key, grown(part)]));

function grown(node: unknown): unknown {
  if (!(node instanceof Branch)) return node;
  const items = Array.from(node, (_, i) => node.get(String(i)));
  return items.length && !items.includes(undefined) ? items.map(grown) : objectOf(node);
}

/** Each layer lies over those before it. The name `a.b` gives `{a: {b}}`, and `a.0` and `a.1` give a list. */
export function treeOf(layers: Values[]): Values {
  const root = new Branch();
  for (const [name, value] of layers.flatMap(Object.entries)) graft(root, name.split('.', LONGEST_NAME), value);
  return objectOf(root);
}

export const missing = (name: string, given: string[], advice = ''): RequestError =>
  invalid(`/data.${name}`, `The template needs a value for ${quote(name)}.${didYouMean(name, given) || advice}`);

/** Those of `names` whose first part is no word of the template. */
export function unmentioned(names: string[], template: string): string[] {
  const words = new Set(template.match(/[\p{L}\p{N}_-]+/gu)?.flatMap((word) => [word, word.replace(/^-|-$/g, '')]));
  return names.filter(
    (name) => !(name.split('.')[0].match(/[\p{L}\p{N}_-]+/gu) ?? []).every((word) => words.has(word)),
  );
}
