import type { Toolpath, Toolpaths } from './toolpaths.js';

/** Bounds the work on each point. */
const LONGEST_RUN = 24;

/** Drops, in place, the points of each path that lie within `tolerance` of the line that replaces them. */
export function simplify({ points, paths }: Toolpaths, tolerance: number): void {
  for (const path of paths) {
    let kept = path.start + 1;
    for (let from = path.start; from < path.end - 1; kept++) {
      let to = from + 1;
      while (to + 1 < path.end && to - from < LONGEST_RUN && staysNear(points, from, to + 1, tolerance)) to++;
      for (let k = 0; k < 3; k++) points[kept * 3 + k] = points[to * 3 + k];
      from = to;
    }
    path.end = kept;
  }
}

function staysNear(points: Float32Array, from: number, to: number, tolerance: number): boolean {
  const a = from * 3;
  const x = points[to * 3] - points[a];
  const y = points[to * 3 + 1] - points[a + 1];
  const z = points[to * 3 + 2] - points[a + 2];
  const squared = x * x + y * y + z * z;
  for (let at = a + 3; at < to * 3; at += 3) {
    const u = points[at] - points[a];
    const v = points[at + 1] - points[a + 1];
    const w = points[at + 2] - points[a + 2];
    const t = Math.min(1, Math.max(0, (u * x + v * y + w * z) / squared));
    if (!((u - t * x) ** 2 + (v - t * y) ** 2 + (w - t * z) ** 2 <= tolerance * tolerance)) return false;
  }
  return true;
}

/** A print's solid top is at least this many layers thick, so one of them is always kept. */
const MOST_MERGED = 4;

/** Lets one layer stand for those just under it, up to `thickness` in all. Paths that climb are left as they are. */
export function mergeLayers({ points, paths }: Toolpaths, thickness: number): Toolpath[] {
  const topOf = ({ start }: Toolpath): number => points[start * 3 + 2];
  const isLevel = (path: Toolpath): boolean => topOf(path) === points[path.end * 3 - 1];
  const tops = Float32Array.from(new Set(paths.filter(isLevel).map(topOf))).sort();
  const added = new Map<number, number>();
  for (let top = tops.length - 1, lowest = top; top >= 0; top = --lowest) {
    while (top - lowest + 1 < MOST_MERGED && tops[top] - tops[lowest - 2] <= thickness) lowest--;
    added.set(tops[top], tops[top] - tops[lowest]);
  }
  return paths.flatMap((path) => {
    const extra = isLevel(path) ? added.get(topOf(path)) : 0;
    return extra === undefined ? [] : { ...path, height: path.height + extra };
  });
}
