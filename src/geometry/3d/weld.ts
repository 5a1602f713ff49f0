const NEGATIVE_ZERO = -0x80000000;
const BATCH = 64;
const MOST_LOAD = 0.7;
const FIRST_PLACES = 2 ** 14;

const unsigned = (bits: number): number => (bits === NEGATIVE_ZERO ? 0 : bits);

// Round coordinates differ only in their high bits, so each step folds those down before the next multiplies.
function hash(x: number, y: number, z: number): number {
  let mixed = Math.imul(x ^ (x >>> 15), 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 13) ^ y ^ (y >>> 15), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13) ^ z ^ (z >>> 15), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

const hashAt = (bits: Int32Array, vertex: number): number =>
  hash(unsigned(bits[vertex * 3]), unsigned(bits[vertex * 3 + 1]), unsigned(bits[vertex * 3 + 2]));

function areAlike(bits: Int32Array, first: number, second: number): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (unsigned(bits[first * 3 + axis]) !== unsigned(bits[second * 3 + axis])) return false;
  return true;
}

const sizeFor = (places: number): number => 2 ** Math.ceil(Math.log2(places / MOST_LOAD + BATCH * 4));

/**
 * Open addressing. A slot holds a vertex plus one in its low bits, and in the rest some of its hash, so that most other
 * places are told apart without reading them.
 */
class PlaceTable {
  readonly slots: Int32Array;
  private readonly vertexMask: number;
  private readonly hashes = new Int32Array(BATCH);
  /** What each vertex of the batch found in its first slot. */
  private readonly met = new Int32Array(BATCH);

  constructor(
    private readonly bits: Int32Array,
    size: number,
  ) {
    this.slots = new Int32Array(size);
    this.vertexMask = -1 >>> Math.clz32(bits.length / 3);
  }

  /** Gives ids to the vertices from `start` up to `end`, and returns the new count of places. */
  add(start: number, end: number, ids: Uint32Array, before: number): number {
    const { slots, bits, vertexMask, hashes, met } = this;
    const slotMask = slots.length - 1;
    for (let vertex = start; vertex < end; vertex++) hashes[vertex - start] = hashAt(bits, vertex);
    // A large table is not in the cache. With no branch between these reads, the processor waits for many at once.
    for (let i = 0; i < end - start; i++) met[i] = slots[hashes[i] & slotMask];
    let count = before;
    for (let vertex = start; vertex < end; vertex++) {
      const tag = hashes[vertex - start] & ~vertexMask;
      let slot = hashes[vertex - start] & slotMask;
      let held = met[vertex - start] || slots[slot];
      while (held && ((held & ~vertexMask) !== tag || !areAlike(bits, (held & vertexMask) - 1, vertex))) {
        slot = (slot + 1) & slotMask;
        held = slots[slot];
      }
      if (!held) slots[slot] = tag | (vertex + 1);
      ids[vertex] = held ? ids[(held & vertexMask) - 1] : count++;
    }
    return count;
  }
}

/** For each vertex, an id that it shares with those at exactly the same place. Ids count up in order of first use. */
export function weldPositions(positions: Float32Array): { ids: Uint32Array; count: number } {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const ids = new Uint32Array(Math.floor(positions.length / 3));
  let table = new PlaceTable(bits, sizeFor(Math.min(ids.length, FIRST_PLACES)));
  let count = 0;
  for (let done = 0; done < ids.length; ) {
    const end = Math.min(done + BATCH, ids.length);
    count = table.add(done, end, ids, count);
    done = end;
    if (done < ids.length && count > table.slots.length * MOST_LOAD) {
      // Separate triangles repeat each place about six times, and indexed ones hardly at all. The start shows which.
      table = new PlaceTable(bits, Math.max(table.slots.length * 2, sizeFor((count / done) * ids.length)));
      done = 0;
      count = 0;
    }
  }
  return { ids, count };
}
