// Vertices seldom fall on the outermost point of a curved face, so a shaft of 20 mm would be dimensioned as 19.99.
import { dot, subtract, vec3At } from '../../../geometry/3d/vec3.js';

/** A vertex is near the crest of its face if its normal is within about 15 degrees of the direction. */
const NEAR_CREST = 0.965;

/** Moves one vertex on each of the six sides out to where the surface peaks, which is by less than the meshing's error. */
export function reachExtremes(
  positions: Float32Array,
  indices: Uint32Array,
  normals: Float32Array,
  places: Uint32Array,
): void {
  const moves = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => ({ axis, ...crestOf(axis, sign) })));
  for (const { axis, vertex, value } of moves) {
    for (let other = 0; other < places.length; other++) {
      if (places[other] === places[vertex]) positions[other * 3 + axis] = value;
    }
  }

  function crestOf(axis: number, sign: number): { vertex: number; value: number } {
    const heightOf = (vertex: number): number => positions[vertex * 3 + axis] * sign;
    const vertex = indices.reduce((best, each) => (heightOf(each) > heightOf(best) ? each : best));
    let rise = 0;
    for (let corner = 0; corner < indices.length; corner++) {
      if (places[indices[corner]] !== places[vertex]) continue;
      for (const step of [1, 2]) {
        const neighbour = indices[corner - (corner % 3) + ((corner + step) % 3)];
        rise = Math.max(rise, riseBetween(indices[corner], neighbour, axis, sign));
      }
    }
    return { vertex, value: (heightOf(vertex) + rise) * sign };
  }

  /** How far above `from` the surface rises on the way to `to`, taking it for the circle that has both their normals. */
  function riseBetween(from: number, to: number, axis: number, sign: number): number {
    const [start, end] = [vec3At(normals, from), vec3At(normals, to)];
    if (Math.min(Math.abs(start[axis]), Math.abs(end[axis])) < NEAR_CREST) return 0;
    const chord = subtract(vec3At(positions, to), vec3At(positions, from));
    const [climb, descent] = [start, end].map((normal) => (chord[axis] - dot(chord, normal) * normal[axis]) * sign);
    // The parabola with these two slopes.
    return climb > 0 && descent < 0 ? (climb * climb) / (2 * (climb - descent)) : 0;
  }
}
