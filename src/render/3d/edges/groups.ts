import { DisjointSets } from '../../../base/disjoint-sets.js';
import type { EdgeTable } from './edge-table.js';

/** For each face, the first face that it is joined to, directly or not, across the edges that `joins` accepts. */
export function groupsOf(
  { corners }: EdgeTable,
  faceCount: number,
  joins: (f: number, g: number) => boolean,
): Int32Array {
  const sets = new DisjointSets(faceCount);
  for (let at = 0; at < corners.length; at += 2) {
    const [f, g] = [Math.floor(corners[at] / 3), Math.floor(corners[at + 1] / 3)];
    if (g >= 0 && joins(f, g)) sets.join(f, g);
  }
  return new Int32Array(faceCount).map((_, face) => sets.firstOf(face));
}
