import { runGraphviz } from '../graphviz.js';
import { readXdot } from '../xdot.js';

export type Entities = ReadonlyMap<string, string>;

const ENTITY = /&(#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,7});/gi;
const COMMON = Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' });
/** HTML 4, whose names Graphviz knows, has about 250. */
const MOST_NAMES = 1000;

/** The named entities that the texts use. Graphviz holds the table of them, so it is asked to spell the rare ones. */
export async function entitiesIn(texts: Iterable<string>): Promise<Entities> {
  const entities = new Map(COMMON);
  const rare = new Set<string>();
  for (const text of texts) {
    for (const [, name] of text.matchAll(ENTITY))
      if (name[0] !== '#' && !entities.has(name) && rare.size < MOST_NAMES) rare.add(name);
  }
  if (!rare.size) return entities;
  const names = [...rare];
  const { output: xdot = '{}' } = await runGraphviz(
    `graph { label="${names.map((name) => `&${name};\\n`).join('')}" }`,
    'dot',
  );
  const lines = readXdot(xdot).graph._ldraw_?.filter((operation) => operation.op === 'T') ?? [];
  for (const [i, { text }] of lines.entries()) entities.set(names[i], text);
  return entities;
}

/** What is not an entity stays as it was typed. */
export function decodeEntities(text: string, entities: Entities): string {
  return text.replace(ENTITY, (typed, name: string) => {
    if (name[0] !== '#') return entities.get(name) ?? typed;
    const code = Number(`0${name.slice(1)}`);
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : typed;
  });
}
