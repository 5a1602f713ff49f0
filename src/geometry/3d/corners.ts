/** Tools for attributes that belong to the corners of faces, each with an index list of its own. */

type NumberArray = Float32Array | Uint32Array | Int32Array | Uint8Array;

/** Bounds the search at a vertex that very many different corners share. A miss only costs a repeated vertex. */
const MOST_COMPARED = 12;

/** 0, 1, 2 and so on. */
export function sequence(count: number): Uint32Array {
  const values = new Uint32Array(count);
  for (let i = 0; i < count; i++) values[i] = i;
  return values;
}

/** The entries `picks` of a flat list whose entries have `size` numbers each. */
export function gather<T extends NumberArray>(values: T, size: number, picks: Uint32Array): T {
  const picked = new (values.constructor as new (length: number) => T)(picks.length * size);
  if (size === 1) {
    for (let i = 0; i < picks.length; i++) picked[i] = values[picks[i]];
    return picked;
  }
  for (let i = 0, to = 0; i < picks.length; i++) {
    const from = picks[i] * size;
    for (let k = 0; k < size; k++) picked[to++] = values[from + k];
  }
  return picked;
}

export interface MergedCorners {
  /** The vertex of each corner. Vertices are numbered in order of first use. */
  indices: Uint32Array;
  /** A corner of each vertex, to fetch its attributes by. */
  samples: Uint32Array;
}

/** Makes one vertex of the corners that agree in `keys`, whose values are below `keyCount`, and in all `otherKeys`. */
export function mergeCorners(keys: Uint32Array, keyCount: number, otherKeys: Uint32Array[]): MergedCorners {
  const indices = new Uint32Array(keys.length);
  const samples = new Uint32Array(keys.length);
  const newest = new Int32Array(keyCount).fill(-1);
  const older = new Int32Array(keys.length);
  let count = 0;
  for (let corner = 0; corner < keys.length; corner++) {
    let vertex = newest[keys[corner]];
    for (let tries = 1; vertex >= 0 && !agree(otherKeys, samples[vertex], corner); tries++) {
      vertex = tries < MOST_COMPARED ? older[vertex] : -1;
    }
    if (vertex < 0) {
      vertex = count++;
      samples[vertex] = corner;
      older[vertex] = newest[keys[corner]];
      newest[keys[corner]] = vertex;
    }
    indices[corner] = vertex;
  }
  return { indices, samples: samples.subarray(0, count) };
}

function agree(keys: Uint32Array[], a: number, b: number): boolean {
  for (let k = 0; k < keys.length; k++) if (keys[k][a] !== keys[k][b]) return false;
  return true;
}

/** A counting sort. The items with key k are `order[starts[k]]` up to `order[starts[k + 1]]`, in their first order. */
export function groupByKey(keys: Uint32Array, keyCount: number): { starts: Uint32Array; order: Uint32Array } {
  const starts = new Uint32Array(keyCount + 2);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[starts[keys[i] + 1]++] = i;
  return { starts: starts.subarray(0, keyCount + 1), order };
}
