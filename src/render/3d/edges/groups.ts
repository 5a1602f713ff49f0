import type { EdgeTable } from './edge-table.js';

/** For each face, the first face that it is joined to, directly or not, across the edges that `joins` accepts. */
export function groupsOf(
  { corners }: EdgeTable,
  faceCount: number,
  joins: (f: number, g: number) => boolean,
): Int32Array {
  const parents = new Int32Array(faceCount).map((_, face) => face);
  const rootOf = (start: number): number => {
    let face = start;
    while (parents[face] !== face) face = parents[face] = parents[parents[face]];
    return face;
  };
  for (let at = 0; at < corners.length; at += 2) {
    const [f, g] = [Math.floor(corners[at] / 3), Math.floor(corners[at + 1] / 3)];
    if (g < 0 || !joins(f, g)) continue;
    const [a, b] = [rootOf(f), rootOf(g)];
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  for (let face = 0; face < faceCount; face++) parents[face] = parents[parents[face]];
  return parents;
}
