import { cosSin } from '../angle.js';
import { cross, dot, normalize, type Vec3 } from './vec3.js';

/** Sixteen numbers, column by column as in glTF, acting on column vectors. */
export type Mat4 = readonly number[];
export type Vec4 = readonly [number, number, number, number];

export const IDENTITY: Mat4 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export function fromRows(...rows: [Vec4, Vec4, Vec4, Vec4]): Mat4 {
  return IDENTITY.map((_, i) => rows[i & 3][i >> 2]);
}

export function row(m: Mat4, index: number): Vec4 {
  return [m[index], m[4 + index], m[8 + index], m[12 + index]];
}

/** The product: the last matrix acts first. */
export function multiply(...matrices: Mat4[]): Mat4 {
  return matrices.reduce((a, b) => {
    const product: number[] = [];
    for (let i = 0; i < 16; i++) {
      const r = i & 3;
      const c = i & 12;
      product.push(a[r] * b[c] + a[4 + r] * b[c + 1] + a[8 + r] * b[c + 2] + a[12 + r] * b[c + 3]);
    }
    return product;
  });
}

export function translation([x, y, z]: Vec3): Mat4 {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
}

export function scaling([x, y, z]: Vec3): Mat4 {
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];
}

/** Counter-clockwise, seen from the tip of `axis`. */
export function rotation(axis: Vec3, degrees: number): Mat4 {
  const [x, y, z] = normalize(axis);
  const [c, s] = cosSin(degrees);
  const t = 1 - c;
  return fromRows(
    [t * x * x + c, t * x * y - s * z, t * x * z + s * y, 0],
    [t * x * y + s * z, t * y * y + c, t * y * z - s * x, 0],
    [t * x * z - s * y, t * y * z + s * x, t * z * z + c, 0],
    [0, 0, 0, 1],
  );
}

export function transformHomogeneous(m: Mat4, [x, y, z]: Vec3, w = 1): Vec4 {
  return [
    m[0] * x + m[4] * y + m[8] * z + m[12] * w,
    m[1] * x + m[5] * y + m[9] * z + m[13] * w,
    m[2] * x + m[6] * y + m[10] * z + m[14] * w,
    m[3] * x + m[7] * y + m[11] * z + m[15] * w,
  ];
}

/** With the division by w. */
export function transformPoint(m: Mat4, point: Vec3): Vec3 {
  const [x, y, z, w] = transformHomogeneous(m, point);
  return [x / w, y / w, z / w];
}

export function transformDirection(m: Mat4, direction: Vec3): Vec3 {
  const [x, y, z] = transformHomogeneous(m, direction, 0);
  return [x, y, z];
}

const axis = (m: Mat4, index: number): Vec3 => [m[index * 4], m[index * 4 + 1], m[index * 4 + 2]];

/** Of the linear part: negative for a mirror. */
export function determinant(m: Mat4): number {
  return dot(axis(m, 0), cross(axis(m, 1), axis(m, 2)));
}

/** Carries normals, up to length. Cofactors stand in for the inverse transpose, so a flattening still works. */
export function normalMatrix(m: Mat4): Mat4 {
  const [x, y, z] = [axis(m, 0), axis(m, 1), axis(m, 2)];
  const cofactors = [...cross(y, z), 0, ...cross(z, x), 0, ...cross(x, y), 0];
  const scale = (determinant(m) < 0 ? -1 : 1) / (Math.max(...cofactors.map(Math.abs)) || 1);
  return [...cofactors.map((value) => value * scale), 0, 0, 0, 1];
}

/** By Gauss-Jordan elimination; undefined for a singular matrix. */
export function invert(m: Mat4): Mat4 | undefined {
  const rows = [0, 1, 2, 3].map((r) => [...row(m, r), ...row(IDENTITY, r)]);
  for (let c = 0; c < 4; c++) {
    let pivot = c;
    for (let r = c + 1; r < 4; r++) if (Math.abs(rows[r][c]) > Math.abs(rows[pivot][c])) pivot = r;
    const lead = rows[pivot][c];
    if (!lead) return undefined;
    const scaled = rows[pivot].map((value) => value / lead);
    rows[pivot] = rows[c];
    rows[c] = scaled;
    for (let r = 0; r < 4; r++) if (r !== c) rows[r] = rows[r].map((value, k, old) => value - old[c] * scaled[k]);
  }
  return IDENTITY.map((_, i) => rows[i & 3][4 + (i >> 2)]);
}
