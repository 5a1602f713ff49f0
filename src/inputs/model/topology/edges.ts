import type { Surface } from './surface.js';

// A half-edge has the number of the corner that it leaves, and runs to the next corner of that triangle.
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const previousCorner = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/**
 * Links the half-edges of each edge in a ring: a border links to itself, and two neighbours to each other.
 * A counting sort by the lower vertex finds them in linear time, with no hashing.
 */
export function linkHalfEdges({ positions, corners }: Surface): Uint32Array {
  const vertices = positions.length / 3;
  const lower = (half: number): number => Math.min(corners[half], corners[nextCorner(half)]);
  const starts = new Uint32Array(vertices + 1);
  for (let half = 0; half < corners.length; half++) starts[lower(half) + 1]++;
  for (let vertex = 0; vertex < vertices; vertex++) starts[vertex + 1] += starts[vertex];
  const sorted = new Uint32Array(corners.length);
  for (let half = 0; half < corners.length; half++) sorted[starts[lower(half)]++] = half;

  const ring = new Uint32Array(corners.length);
  const reachedFrom = new Int32Array(vertices).fill(-1);
  const reachedBy = new Uint32Array(vertices);
  for (let at = 0; at < sorted.length; at++) {
    const half = sorted[at];
    const low = lower(half);
    const high = corners[half] + corners[nextCorner(half)] - low;
    if (reachedFrom[high] === low) {
      ring[half] = ring[reachedBy[high]];
      ring[reachedBy[high]] = half;
    } else {
      reachedFrom[high] = low;
      reachedBy[high] = half;
      ring[half] = half;
    }
  }
  return ring;
}
