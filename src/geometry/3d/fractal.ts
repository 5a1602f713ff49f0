import { seededRandom } from '../../base/random.js';
import { add, length, lerp, subtract, type Vec3 } from './vec3.js';

export interface Polyhedron {
  vertices: Vec3[];
  faces: number[][];
}

export interface FractalOptions {
  levels: number;
  /** The most that a middle is moved in y, as a share of its side's length. */
  roughness: number;
  seed?: number;
  /** Middles are only raised, and a triangle stands on each old side, so that the old surface's rim stays closed. */
  hasSides: boolean;
}

/** Fournier, Fussell and Carpenter's subdivision of triangles. Neighbours share the middle of the side between them. */
export function fractalOf(
  start: Polyhedron,
  { levels, roughness, seed, hasSides }: FractalOptions,
  onLevel?: (surface: Polyhedron) => void,
): Polyhedron {
  const [vertices, random] = [[...start.vertices], seededRandom(seed)];
  let { faces } = start;
  for (let level = 0; level < levels; level++) {
    const [middles, count] = [new Map<number, number>(), vertices.length];
    const middleOf = (a: number, b: number): number => {
      const key = Math.min(a, b) * count + Math.max(a, b);
      if (!middles.has(key)) {
        const rise = (hasSides ? random() : random() * 2 - 1) * roughness * length(subtract(vertices[a], vertices[b]));
        middles.set(key, vertices.push(add(lerp(vertices[a], vertices[b], 0.5), [0, rise, 0])) - 1);
      }
      return middles.get(key) as number;
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middleOf(a, b), middleOf(b, c), middleOf(c, a)];
      const top = [
        [ab, bc, ca],
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
      ];
      return hasSides ? [...top, [a, b, ab], [b, c, bc], [c, a, ca]] : top;
    });
    onLevel?.({ vertices, faces });
  }
  return { vertices, faces };
}
