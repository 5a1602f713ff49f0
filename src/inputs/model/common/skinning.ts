import type { Mat4 } from '../../../geometry/3d/mat4.js';

type Numbers = Float32Array | Float64Array;

/** Linear blend skinning: sums the weighted matrices of each vertex's joints, and then moves that vertex by the sum. */
export class LinearBlend {
  /** Since the matrices are affine, the last entry of each sum is that of the weights. */
  private readonly sums: Float64Array;
  private readonly matrix = new Float64Array(16);
  private readonly cofactors = new Float64Array(16);

  /** A reader that meets each vertex's joints together needs only one slot. */
  constructor(slots: number) {
    this.sums = new Float64Array(slots * 16);
  }

  clear(): void {
    this.sums.fill(0);
  }

  /** Weights need not add up to 1. */
  add(slot: number, posedFromMesh: Mat4 | undefined, weight: number): void {
    if (!posedFromMesh || !(weight > 0)) return;
    for (let k = 0; k < 16; k++) this.sums[slot * 16 + k] += posedFromMesh[k] * weight;
  }

  /** Chooses the sum that the methods below apply. `unbound` stands for that of a vertex with no joint. */
  select(slot: number, unbound: Mat4): void {
    const total = this.sums[slot * 16 + 15];
    for (let k = 0; k < 15; k++) this.matrix[k] = total ? this.sums[slot * 16 + k] / total : unbound[k];
  }

  movePoint(from: ArrayLike<number>, to: Numbers, at: number): void {
    const [m, x, y, z] = [this.matrix, from[at], from[at + 1], from[at + 2]];
    for (let k = 0; k < 3; k++) to[at + k] = m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k];
  }

  /** Returns -1 if the matrix mirrors, and otherwise 1. */
  turnNormal(from: ArrayLike<number>, fromAt: number, to: Numbers, toAt: number): number {
    const { matrix: m, cofactors } = this;
    for (let column = 0; column < 3; column++) {
      const [a, b] = [((column + 1) % 3) * 4, ((column + 2) % 3) * 4];
      cofactors[column * 4] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
      cofactors[column * 4 + 1] = m[a + 2] * m[b] - m[a] * m[b + 2];
      cofactors[column * 4 + 2] = m[a] * m[b + 1] - m[a + 1] * m[b];
    }
    const handedness = m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2] < 0 ? -1 : 1;
    turn(cofactors, handedness, from, fromAt, to, toAt);
    return handedness;
  }

  turnTangent(from: ArrayLike<number>, to: Numbers, at: number): void {
    turn(this.matrix, 1, from, at, to, at);
  }
}

/** Carries a direction through `m`, and gives it unit length. */
function turn(m: Float64Array, sign: number, from: ArrayLike<number>, at: number, to: Numbers, toAt: number): void {
  const x = m[0] * from[at] + m[4] * from[at + 1] + m[8] * from[at + 2];
  const y = m[1] * from[at] + m[5] * from[at + 1] + m[9] * from[at + 2];
  const z = m[2] * from[at] + m[6] * from[at + 1] + m[10] * from[at + 2];
  const scale = sign / (Math.sqrt(x * x + y * y + z * z) || 1);
  to[toAt] = x * scale;
  to[toAt + 1] = y * scale;
  to[toAt + 2] = z * scale;
}
