const UNITS_A_RADIAN = 20_000;

export interface Faces {
  /** A unit vector for each triangle, or zero for one with no area. */
  normals: Float32Array;
  /** At each corner, in arbitrary units; zero only throughout a face with no area. */
  angles: Uint16Array;
}

export function measureFaces(positions: Float32Array, indices: Uint32Array): Faces {
  const normals = new Float32Array(indices.length);
  const angles = new Uint16Array(indices.length);
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i] * 3;
    const b = indices[i + 1] * 3;
    const c = indices[i + 2] * 3;
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
    if (!(area > 0)) continue;
    normals[i] = nx / area;
    normals[i + 1] = ny / area;
    normals[i + 2] = nz / area;
    const along = ux * vx + uy * vy + uz * vz;
    angles[i] = angleOf(area, along);
    angles[i + 1] = angleOf(area, ux * ux + uy * uy + uz * uz - along);
    angles[i + 2] = angleOf(area, vx * vx + vy * vy + vz * vz - along);
  }
  return { normals, angles };
}

/** `Math.atan2` for a positive sine, to within 0.002 radians, which is plenty for a weight. Never zero. */
function angleOf(sine: number, cosine: number): number {
  const size = Math.abs(cosine);
  const ratio = Math.min(sine, size) / Math.max(sine, size);
  const small = ratio * (Math.PI / 4 + (1 - ratio) * (0.2447 + 0.0663 * ratio));
  const acute = sine < size ? small : Math.PI / 2 - small;
  return Math.round((cosine < 0 ? Math.PI - acute : acute) * UNITS_A_RADIAN) + 1;
}
