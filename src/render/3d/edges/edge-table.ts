import { type Mesh, primitiveCount } from '../../../geometry/3d/mesh.js';
import { weldPositions } from '../../../geometry/3d/weld.js';

/** The edges of a mesh once it is welded. An edge is known by the corners, three to a triangle, from which it starts. */
export interface EdgeTable {
  /** Two corners for each edge; the second is -1 on an open border, and where more than two faces meet. */
  corners: Int32Array;
  /** 1 where the two faces run the same way along the edge, and so are wound against each other. */
  isTwisted: Uint8Array;
  /** 1 or -1 for a closed, consistently wound surface that faces out or in; else 0. */
  orientation: number;
  /** For each vertex, a number that it shares with those at the same place. */
  places: Uint32Array;
}

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

function signedVolume({ positions: p, indices }: Mesh, cornerCount: number): number {
  let volume = 0;
  for (let corner = 0; corner < cornerCount; corner += 3) {
    const [a, b, c] = [
      (indices?.[corner] ?? corner) * 3,
      (indices?.[corner + 1] ?? corner + 1) * 3,
      (indices?.[corner + 2] ?? corner + 2) * 3,
    ];
    volume +=
      p[a] * (p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1]) +
      p[a + 1] * (p[b + 2] * p[c] - p[b] * p[c + 2]) +
      p[a + 2] * (p[b] * p[c + 1] - p[b + 1] * p[c]);
  }
  return volume;
}

function build(mesh: Mesh): EdgeTable {
  const { ids, count: vertices } = weldPositions(mesh.positions);
  const cornerCount = primitiveCount(mesh) * 3;
  const at = (corner: number): number => ids[mesh.indices ? mesh.indices[corner] : corner];
  const corners = new Int32Array(cornerCount * 2);
  const isTwisted = new Uint8Array(cornerCount);
  // Edges are chained from their higher vertex, which keeps the chains short even at the hub of a fan.
  const latest = new Int32Array(vertices).fill(-1);
  const earlier = new Int32Array(cornerCount);
  const faces = new Uint8Array(cornerCount);
  let count = 0;
  for (let corner = 0; corner < cornerCount; corner++) {
    const [from, to, opposite] = [at(corner), at(nextCorner(corner)), at(nextCorner(nextCorner(corner)))];
    if (from === to || to === opposite || from === opposite) continue;
    const high = Math.max(from, to);
    let edge = latest[high];
    while (edge >= 0 && at(corners[edge * 2]) + at(nextCorner(corners[edge * 2])) !== from + to) edge = earlier[edge];
    if (edge < 0) {
      [corners[count * 2], corners[count * 2 + 1], earlier[count], faces[count]] = [corner, -1, latest[high], 1];
      latest[high] = count++;
    } else {
      corners[edge * 2 + 1] = faces[edge] === 1 ? corner : -1;
      isTwisted[edge] = Number(at(corners[edge * 2]) === from);
      faces[edge] = 2;
    }
  }
  const table = corners.subarray(0, count * 2);
  const isSolid = !table.includes(-1) && !isTwisted.includes(1);
  return {
    corners: table,
    isTwisted,
    places: ids,
    orientation: isSolid ? Math.sign(signedVolume(mesh, cornerCount)) : 0,
  };
}

const tables = new WeakMap<Mesh, EdgeTable>();

export function edgeTableOf(mesh: Mesh): EdgeTable {
  const table = tables.get(mesh) ?? build(mesh);
  tables.set(mesh, table);
  return table;
}
