/**
 * Around each place, faces that share a soft edge are joined into fans, and each fan gets one normal. Comparing every
 * pair of faces would be quadratic at a pole, and could not tell a flipped neighbour from a knife edge; the direction
 * in which two faces run along their shared edge can.
 */
import type { Faces } from './face-measures.js';

/** The smoothing group of faces that stay flat. Group 0 follows the crease angle; any other is smooth throughout. */
export const FLAT_GROUP = 0xffffffff;

/** Bounds the work at an edge that very many faces share. */
const MOST_FACES_AT_EDGE = 4;

export interface Corners {
  /** The vertex of each corner, and the place of each vertex. */
  vertices: Uint32Array;
  places: Uint32Array;
  /** The corners sorted by place, and where each place's begin. */
  order: Uint32Array;
  starts: Uint32Array;
  faces: Faces;
  groups: Uint32Array | undefined;
}

/** Works through one place at a time. A member is one of the corners there, counted from `start` in `order`. */
export class Fans {
  readonly normals: Float32Array;
  /** A vertex at the place of each normal. */
  readonly sources: Uint32Array;
  normalCount = 0;
  /** A union-find forest of members. A flip of 1 says that a member is wound against its parent. */
  private readonly parents: Int32Array;
  private readonly flips: Uint8Array;
  private readonly sums: Float64Array;
  /** The normal already written for each root and flip. */
  private readonly written: Int32Array;
  /** A spoke is a corner's edge: twice its rank in `order`, plus one if it arrives. These chain the spokes to a place. */
  private readonly newestSpoke: Int32Array;
  private readonly olderSpoke: Int32Array;

  constructor(
    private readonly corners: Corners,
    private readonly leastCosine: number,
    /** Receives the normal of each corner. */
    private readonly indices: Uint32Array,
  ) {
    const { vertices, starts } = corners;
    let valence = 0;
    for (let place = 1; place < starts.length; place++) valence = Math.max(valence, starts[place] - starts[place - 1]);
    // Sized for the worst case; pages that are never written take no memory.
    this.normals = new Float32Array(vertices.length * 3);
    this.sources = new Uint32Array(vertices.length);
    this.parents = new Int32Array(valence);
    this.flips = new Uint8Array(valence);
    this.sums = new Float64Array(valence * 3);
    this.written = new Int32Array(valence * 2);
    this.newestSpoke = new Int32Array(starts.length).fill(-1);
    this.olderSpoke = new Int32Array(valence * 2);
  }

  join(start: number, size: number): void {
    const { parents, flips, newestSpoke, olderSpoke } = this;
    const { order, vertices, places, faces } = this.corners;
    for (let member = 0; member < size; member++) {
      parents[member] = member;
      flips[member] = 0;
      const corner = order[start + member] | 0;
      if (faces.angles[corner] === 0) continue;
      const turn = corner % 3;
      for (let arrives = 0; arrives < 2; arrives++) {
        const neighbour = places[vertices[corner - turn + ((turn + 1 + arrives) % 3)]];
        let spoke = newestSpoke[neighbour];
        olderSpoke[member * 2 + arrives] = spoke;
        newestSpoke[neighbour] = (start + member) * 2 + arrives;
        for (let tries = 0; spoke >= start * 2 && tries < MOST_FACES_AT_EDGE; tries++) {
          const flip = (spoke & 1) === arrives ? 1 : 0;
          const other = order[spoke >> 1] | 0;
          if (this.isSoft(corner - turn, other - (other % 3), flip)) this.unite(member, (spoke >> 1) - start, flip);
          spoke = olderSpoke[spoke - start * 2];
        }
      }
    }
  }

  emit(start: number, size: number): void {
    const { parents, flips, sums, written, indices } = this;
    const { order, groups } = this.corners;
    const { normals, angles } = this.corners.faces;
    for (let i = 0; i < size * 3; i++) sums[i] = 0;
    for (let member = 0; member < size; member++) {
      const corner = order[start + member] | 0;
      const face = corner - (corner % 3);
      const sum = this.rootOf(member) * 3;
      const weight = flips[member] ? -angles[corner] : angles[corner];
      sums[sum] += normals[face] * weight;
      sums[sum + 1] += normals[face + 1] * weight;
      sums[sum + 2] += normals[face + 2] * weight;
      written[member * 2] = written[member * 2 + 1] = -1;
    }
    for (let member = 0; member < size; member++) {
      const corner = order[start + member] | 0;
      const face = corner - (corner % 3);
      const root = parents[member];
      const x = sums[root * 3];
      const y = sums[root * 3 + 1];
      const z = sums[root * 3 + 2];
      const scale = (flips[member] ? -1 : 1) / Math.sqrt(x * x + y * y + z * z);
      const cosine = (x * normals[face] + y * normals[face + 1] + z * normals[face + 2]) * scale;
      if (angles[corner] === 0) {
        // A face with no area is never seen, so any normal of this place will do.
        indices[corner] = member > 0 ? indices[order[start]] : this.write(corner, 0, 0, 1);
      } else if (cosine > (groups?.[face / 3] ? 0 : Math.max(0, this.leastCosine))) {
        const slot = root * 2 + flips[member];
        if (written[slot] < 0) written[slot] = this.write(corner, x * scale, y * scale, z * scale);
        indices[corner] = written[slot];
      } else {
        // At the tip of a cone every edge is soft, yet the average suits no face.
        indices[corner] = this.write(corner, normals[face], normals[face + 1], normals[face + 2]);
      }
    }
  }

  /** Whether the edge between two faces, given by their first corners, is smoothed over. */
  private isSoft(a: number, b: number, flip: number): boolean {
    const { groups, faces } = this.corners;
    if (groups) {
      const group = groups[a / 3];
      if (group !== groups[b / 3] || group === FLAT_GROUP) return false;
      if (group !== 0) return true;
    }
    const { normals } = faces;
    const cosine = normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
    return (flip ? -cosine : cosine) >= this.leastCosine;
  }

  private unite(a: number, b: number, flip: number): void {
    const rootA = this.rootOf(a);
    const rootB = this.rootOf(b);
    if (rootA === rootB) return;
    const child = Math.max(rootA, rootB);
    this.flips[child] = this.flips[a] ^ this.flips[b] ^ flip;
    this.parents[child] = Math.min(rootA, rootB);
  }

  /** Also hangs the member, and all above it, straight from the root. */
  private rootOf(member: number): number {
    const { parents, flips } = this;
    let root = member;
    let flip = 0;
    for (; parents[root] !== root; root = parents[root]) flip ^= flips[root];
    for (let node = member; node !== root; ) {
      const parent = parents[node];
      const parentFlip = flip ^ flips[node];
      parents[node] = root;
      flips[node] = flip;
      node = parent;
      flip = parentFlip;
    }
    return root;
  }

  private write(corner: number, x: number, y: number, z: number): number {
    const at = this.normalCount * 3;
    this.normals[at] = x;
    this.normals[at + 1] = y;
    this.normals[at + 2] = z;
    this.sources[this.normalCount] = this.corners.vertices[corner];
    return this.normalCount++;
  }
}
