import type { Bounds } from '../../../geometry/3d/bounds.js';
import type { Toolpaths } from './toolpaths.js';

export function extentOf({ points, paths }: Toolpaths): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const { start, end } of paths) {
    for (let at = start * 3; at < end * 3; at += 3) {
      for (let k = 0; k < 3; k++) {
        if (points[at + k] < min[k]) min[k] = points[at + k];
        if (points[at + k] > max[k]) max[k] = points[at + k];
      }
    }
  }
  return { min, max };
}
