// A layer may replace a list that weaker layers give, or edit it.

/** A name, a number as text, a path, or a reference, which has a file's name and a path. Either may be empty. */
export interface Item {
  text: string;
  path: string;
}

export const EDITS = ['explicit', 'add', 'prepend', 'append', 'delete', 'reorder'] as const;
export type Edit = (typeof EDITS)[number];
export type ListEdits = Partial<Record<Edit, Item[]>>;

/** Each item that `order` names moves together with the unnamed ones after it. */
function reordered<Entry>(list: Map<string, Entry>, order: Map<string, Entry>): Map<string, Entry> {
  const first: [string, Entry][] = [];
  const runs = new Map([...order.keys()].map((key): [string, [string, Entry][]] => [key, []]));
  let run = first;
  for (const pair of list) {
    run = runs.get(pair[0]) ?? run;
    run.push(pair);
  }
  return new Map([...first, ...[...runs.values()].flat()]);
}

/**
 * The list that the edits of `sources` make, of which the strongest comes first. `resolve` gives an item's identity and
 * what it stands for, or nothing if it is to be dropped.
 */
export function composeList<Source, Entry>(
  sources: Source[],
  editsOf: (source: Source) => ListEdits | undefined,
  resolve: (item: Item, source: Source) => [key: string, entry: Entry] | undefined,
): Entry[] {
  let list: Map<string, Entry> | undefined;
  for (const source of sources.toReversed()) {
    const edits = editsOf(source);
    if (!edits) continue;
    const entries = (edit: Edit): Map<string, Entry> =>
      new Map(edits[edit]?.map((item) => resolve(item, source)).filter((pair) => pair !== undefined));
    list = edits.explicit || !list ? entries('explicit') : list;
    if (edits.explicit) continue;
    for (const key of entries('delete').keys()) list.delete(key);
    for (const [key, entry] of entries('add')) if (!list.has(key)) list.set(key, entry);
    const prepended = entries('prepend');
    list = new Map([...prepended, ...list, ...prepended]);
    for (const [key, entry] of entries('append')) {
      list.delete(key);
      list.set(key, entry);
    }
    if (edits.reorder) list = reordered(list, entries('reorder'));
  }
  return list ? [...list.values()] : [];
}
