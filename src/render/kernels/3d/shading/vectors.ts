import { add, all, div, mix, mul, sub } from '../../lanes';
import type { Matrix } from '../matrix';

/** Four vectors, or four colours, with one in each lane. */
@unmanaged
export class Vectors {
  x: v128;
  y: v128;
  z: v128;
  /** Only some have a fourth part, such as alpha. */
  w: v128;

  // @inline
  set(x: v128, y: v128, z: v128): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** Takes four vectors as they are usually held. */
  // @inline
  gather(a: v128, b: v128, c: v128, d: v128): void {
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const z = v128.shuffle<u64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 2);
    this.set(v128.shuffle<u64>(abLow, cdLow, 0, 2), v128.shuffle<u64>(abLow, cdLow, 1, 3), z);
  }

  // @inline
  gatherAt(address: usize): void {
    this.gather(v128.load(address), v128.load(address, 16), v128.load(address, 32), v128.load(address, 48));
  }

  /** With their fourth parts, from vectors that lie `stride` bytes apart. */
  // @inline
  gatherAll(address: usize, stride: usize): void {
    this.set(v128.load(address), v128.load(address + stride), v128.load(address + stride * 2));
    this.w = v128.load(address + stride * 3);
    this.scatter(changetype<usize>(this));
  }

  /** Writes the four vectors out as they are usually held. */
  // @inline
  scatter(address: usize): void {
    const xyLow = v128.shuffle<f32>(this.x, this.y, 0, 4, 1, 5);
    const xyHigh = v128.shuffle<f32>(this.x, this.y, 2, 6, 3, 7);
    const zwLow = v128.shuffle<f32>(this.z, this.w, 0, 4, 1, 5);
    const zwHigh = v128.shuffle<f32>(this.z, this.w, 2, 6, 3, 7);
    v128.store(address, v128.shuffle<u64>(xyLow, zwLow, 0, 2));
    v128.store(address, v128.shuffle<u64>(xyLow, zwLow, 1, 3), 16);
    v128.store(address, v128.shuffle<u64>(xyHigh, zwHigh, 0, 2), 32);
    v128.store(address, v128.shuffle<u64>(xyHigh, zwHigh, 1, 3), 48);
  }

  /** One of the four, as it is usually held. */
  // @inline
  lane(index: i32): v128 {
    const at = changetype<usize>(this) + (index << 2);
    return v128.load32_lane(at + 32, v128.load32_lane(at + 16, v128.load32_zero(at), 1), 2);
  }

  // @inline
  copy(other: Vectors): void {
    this.set(other.x, other.y, other.z);
  }

  // @inline
  fill(value: v128): void {
    this.set(value, value, value);
  }

  // @inline
  multiply(other: Vectors): void {
    this.set(mul(this.x, other.x), mul(this.y, other.y), mul(this.z, other.z));
  }

  // @inline
  addProduct(a: Vectors, b: Vectors): void {
    this.set(add(this.x, mul(a.x, b.x)), add(this.y, mul(a.y, b.y)), add(this.z, mul(a.z, b.z)));
  }

  // @inline
  mixIn(other: Vectors, share: v128): void {
    this.set(mix(this.x, other.x, share), mix(this.y, other.y, share), mix(this.z, other.z, share));
  }

  // @inline
  lowest(): v128 {
    return f32x4.pmin(f32x4.pmin(this.x, this.y), this.z);
  }

  // @inline
  highest(): v128 {
    return f32x4.pmax(f32x4.pmax(this.x, this.y), this.z);
  }

  // @inline
  spreadAll(address: usize): void {
    this.spread(address);
    this.w = v128.load32_splat(address, 12);
  }

  /** The one vector at `address`, in every lane. */
  // @inline
  spread(address: usize): void {
    this.set(v128.load32_splat(address), v128.load32_splat(address, 4), v128.load32_splat(address, 8));
  }

  // @inline
  dot(other: Vectors): v128 {
    return add(add(mul(this.x, other.x), mul(this.y, other.y)), mul(this.z, other.z));
  }

  /** With the one vector at `address`, whose parts lie `stride` bytes apart. */
  // @inline
  dotOne(address: usize, stride: usize): v128 {
    const xy = add(mul(this.x, v128.load32_splat(address)), mul(this.y, v128.load32_splat(address + stride)));
    return add(xy, mul(this.z, v128.load32_splat(address + stride * 2)));
  }

  // @inline
  turnBy(matrix: Matrix): void {
    const m = changetype<usize>(matrix);
    this.set(this.dotOne(m, 16), this.dotOne(m + 4, 16), this.dotOne(m + 8, 16));
  }

  // @inline
  setScaled(other: Vectors, factor: v128): void {
    this.set(mul(other.x, factor), mul(other.y, factor), mul(other.z, factor));
  }

  // @inline
  addScaled(other: Vectors, factor: v128): void {
    this.set(add(this.x, mul(other.x, factor)), add(this.y, mul(other.y, factor)), add(this.z, mul(other.z, factor)));
  }

  /** Adds the one vector at `address`, times a factor for each lane. */
  // @inline
  addOne(address: usize, factor: v128): void {
    this.x = add(this.x, mul(v128.load32_splat(address), factor));
    this.y = add(this.y, mul(v128.load32_splat(address, 4), factor));
    this.z = add(this.z, mul(v128.load32_splat(address, 8), factor));
  }

  // @inline
  setCross(a: Vectors, b: Vectors): void {
    this.set(sub(mul(a.y, b.z), mul(a.z, b.y)), sub(mul(a.z, b.x), mul(a.x, b.z)), sub(mul(a.x, b.y), mul(a.y, b.x)));
  }

  /** Takes `other` in the lanes of `mask`. */
  // @inline
  take(other: Vectors, mask: v128): void {
    const x = v128.bitselect(other.x, this.x, mask);
    this.set(x, v128.bitselect(other.y, this.y, mask), v128.bitselect(other.z, this.z, mask));
  }

  // @inline
  inverseLength(): v128 {
    return div(all(1), f32x4.sqrt(f32x4.pmax(all(1e-37), this.dot(this))));
  }

  // @inline
  normalize(): void {
    this.setScaled(this, this.inverseLength());
  }
}

/** Negates the lanes of `values` in which `signs` is negative, or is a mask that is set. */
// @inline
export function flipped(values: v128, signs: v128): v128 {
  return v128.xor(values, i32x4.shl(i32x4.shr_u(signs, 31), 31));
}

// @inline
export function laneOf(values: v128, index: i32): f32 {
  return f32x4.extract_lane(i8x16.swizzle(values, i32x4.splat(0x03020100 + index * 0x04040404)), 0);
}
