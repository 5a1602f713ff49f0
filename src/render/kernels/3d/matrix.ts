import { add, mul } from '../lanes';

/** Four columns. */
@unmanaged
export class Matrix {
  x: v128;
  y: v128;
  z: v128;
  w: v128;

  // @inline
  turn(vector: v128): v128 {
    const xy = add(
      mul(this.x, v128.shuffle<f32>(vector, vector, 0, 0, 0, 0)),
      mul(this.y, v128.shuffle<f32>(vector, vector, 1, 1, 1, 1)),
    );
    return add(xy, mul(this.z, v128.shuffle<f32>(vector, vector, 2, 2, 2, 2)));
  }

  // @inline
  move(point: v128): v128 {
    return add(this.turn(point), this.w);
  }
}
