import type { Surface } from './surface.js';

/** The sets of triangles that edges join. */
export interface Shells {
  /** Every triangle, shell by shell. */
  triangles: Uint32Array;
  /** Where each shell starts in `triangles`, and where the last one ends. */
  starts: number[];
  /** For each triangle: 1 if it is wound like the first of its shell, -1 if the other way. */
  windings: Int8Array;
  /** False if some shell has only one side. */
  orientable: boolean;
}

export function findShells({ corners }: Surface, ring: Uint32Array): Shells {
  const windings = new Int8Array(corners.length / 3);
  const triangles = new Uint32Array(windings.length);
  const starts = [0];
  let orientable = true;
  let [found, visited] = [0, 0];
  for (let seed = 0; seed < windings.length; seed++) {
    if (windings[seed]) continue;
    windings[seed] = 1;
    triangles[found++] = seed;
    while (visited < found) {
      const triangle = triangles[visited++];
      for (let half = triangle * 3; half < triangle * 3 + 3; half++) {
        const other = ring[half];
        if (other === half) continue;
        const neighbour = (other / 3) | 0;
        // Neighbours that are wound alike run along their edge in opposite directions.
        const winding = corners[other] === corners[half] ? -windings[triangle] : windings[triangle];
        if (!windings[neighbour]) {
          windings[neighbour] = winding;
          triangles[found++] = neighbour;
        } else if (windings[neighbour] !== winding) orientable = false;
      }
    }
    starts.push(found);
  }
  return { triangles, starts, windings, orientable };
}
