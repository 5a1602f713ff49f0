// The `layers` option.
import { invalid, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { DxfDocument } from '../dxf-file/document.js';
import type { Layer } from '../dxf-file/layers.js';

const MOST_LISTED = 40;

/** For a message. */
export function listOf(names: string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return names.slice(0, MOST_LISTED).map(quote).join(', ') + more;
}

/** `*` stands for any characters. */
function matches(pattern: string, key: string): boolean {
  const parts = pattern.split('*');
  const [first, last] = [parts[0], parts[parts.length - 1]];
  if (parts.length === 1) return key === pattern;
  let at = key.startsWith(first) ? first.length : Infinity;
  for (const part of parts.slice(1, -1)) at = key.includes(part, at) ? key.indexOf(part, at) + part.length : Infinity;
  return at <= key.length - last.length && key.endsWith(last);
}

/** Many exporters use layers that their table lacks. */
function layerNames(document: DxfDocument): string[] {
  const names = new Map([...document.table('LAYER')].map(([key, row]) => [key, row.name(2)]));
  const blocks = [...document.allBlocks].map(([, block]) => block);
  for (const { entities } of [{ entities: document.modelSpace }, ...document.layouts, ...blocks]) {
    for (const entity of entities) {
      const key = entity.key(8) || '0';
      if (!names.has(key)) names.set(key, entity.name(8) || '0');
    }
  }
  return [...names.values()];
}

/** A layer that is named in full is shown even if the file hides it. Of the choices that match, the last decides. */
export function layerChoice(choices: string[] | undefined, document: DxfDocument): (layer: Layer) => Layer {
  if (!choices) return (layer) => layer;
  const names = layerNames(document);
  const keys = names.map((name) => name.toUpperCase());
  const rules = choices.map((choice, i) => {
    const hides = choice.startsWith('-') && !keys.includes(choice.toUpperCase());
    const name = choice.slice(hides ? 1 : 0);
    const pattern = name.toUpperCase();
    if (keys.some((key) => matches(pattern, key))) return { pattern, hides };
    throw invalid(
      `/layers/${i}`,
      `There is no layer ${quote(name)}.${didYouMean(name, names)} The file has ${listOf(names)}.`,
    );
  });
  return (layer) => {
    const rule = rules.findLast(({ pattern }) => matches(pattern, layer.key));
    if (!rule) return rules[0].hides ? layer : { ...layer, isOff: true };
    if (rule.hides) return { ...layer, isOff: true, isFrozen: true };
    return rule.pattern === layer.key ? { ...layer, isOff: false, isFrozen: false } : layer;
  };
}
