// A layer may move, rename or remove a prim that an arc brings in.
import { isWithin, type LayerStack } from '../layers/layer-stack.js';
import type { Node } from './node.js';
import { composeMaps, type PathMap } from './path-map.js';

const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** A source is written as it lies once its ancestors have been relocated. This is where it lay before. */
function firstPathOf(source: string, { relocatedFrom }: LayerStack): string {
  let path = source;
  for (let step = 0, above = parentOf(path); above && step < relocatedFrom.size; above = parentOf(above)) {
    const from = relocatedFrom.get(above);
    if (from === undefined) continue;
    path = from + path.slice(above.length);
    above = from;
    step++;
  }
  return path;
}

/** The map of an arc from `node`, followed by the moves that the node's layers make under it. */
export function withRelocates(map: PathMap, { stack, path }: Node): PathMap {
  if (stack.relocated.size === 0) return map;
  const moves = [...stack.relocated].flatMap(([source, target]): PathMap => {
    const from = [source, firstPathOf(source, stack)].findLast((each) => isWithin(each, path));
    return from && target ? [[from, target]] : [];
  });
  return composeMaps([['', ''], ...moves], map);
}

export const isMovedAway = (node: Node): boolean => !node.isInert && node.stack.relocated.has(node.site);

export function silence(node: Node): void {
  for (const each of node.subtree()) each.isInert = true;
}

/** The names of the children that the node's layers move here. */
export function namesMovedTo({ stack, path, isInert }: Node): string[] {
  if (isInert || stack.relocated.size === 0) return [];
  return [...stack.relocatedFrom.keys()].filter((target) => target && parentOf(target) === path).map(nameOf);
}
