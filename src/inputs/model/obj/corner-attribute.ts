import { Growable } from '../common/growable.js';
import type { Scanner } from '../common/scanner.js';
import type { Attribute } from '../polygons/polygon-model.js';

const STRAY = 0xffffffff;

/** Texture coordinates or normals, and which corner uses which. Entry 0 is all zeros, and stands for none. */
export class CornerAttribute {
  /** Whether some corner names an entry that the file does not hold. Known after `byCorner`. */
  hasStrayIndices = false;
  count = 0;
  private readonly values: Growable<Float32Array>;
  private readonly indices: Growable<Uint32Array>;

  constructor(
    private readonly size: number,
    expectedCorners: number,
  ) {
    this.values = new Growable(Float32Array, expectedCorners / 2);
    this.indices = new Growable(Uint32Array, expectedCorners / 2);
    this.values.padTo(size, 0);
  }

  /** Numbers after the first `required` are zero if left out. */
  readEntry(scanner: Scanner, required: number): void {
    for (let i = 0; i < this.size; i++) this.values.push(i < required || scanner.hasWord() ? scanner.number() : 0);
    this.count++;
  }

  /** Adds many entries, and the indices of the corners from `firstCorner` on, which count from 1 or are 0 for none. */
  append(values: Float64Array, firstCorner: number, indices: Uint32Array): void {
    this.values.append(values);
    this.count += values.length / this.size;
    this.indices.length = Math.min(this.indices.length, firstCorner);
    let used = 0;
    for (let i = 0; i < indices.length && used === 0; i++) used = indices[i];
    if (used === 0) return;
    this.indices.padTo(firstCorner, 0);
    this.indices.append(indices);
  }

  /** `index` is as written: from 1, negative from the end, or 0 for none. */
  refer(corner: number, index: number): void {
    // A corner is taken back when its face turns out to be too short.
    if (this.indices.length > corner) this.indices.length = corner;
    if (index === 0) return;
    const entry = index > 0 ? index : this.count + 1 + index;
    this.indices.padTo(corner, 0);
    this.indices.push(entry > 0 && entry < STRAY ? entry : STRAY);
  }

  byCorner(cornerCount: number): Attribute | undefined {
    if (this.count === 0 || this.indices.length === 0) return undefined;
    this.indices.padTo(cornerCount, 0);
    const indices = this.indices.view().subarray(0, cornerCount);
    for (let corner = 0; corner < cornerCount; corner++) {
      if (indices[corner] <= this.count) continue;
      indices[corner] = 0;
      this.hasStrayIndices = true;
    }
    return { values: this.values.view(), indices };
  }

  /** A point cloud pairs entries with vertices by their order. */
  byVertex(vertexCount: number): Attribute | undefined {
    return this.count === vertexCount ? { values: this.values.view().subarray(this.size) } : undefined;
  }
}
