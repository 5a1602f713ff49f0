const NEGATIVE_ZERO = -0x80000000;

const unsigned = (bits: number): number => (bits === NEGATIVE_ZERO ? 0 : bits);

// Round coordinates differ only in their high bits, so each step folds those down before the next multiplies.
function hash(x: number, y: number, z: number): number {
  let mixed = Math.imul(x ^ (x >>> 15), 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 13) ^ y ^ (y >>> 15), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13) ^ z ^ (z >>> 15), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** The slot that holds a vertex at the same place, or the empty one where it belongs. Slots hold a vertex plus one. */
function findSlot(table: Int32Array, bits: Int32Array, vertex: number): number {
  const x = unsigned(bits[vertex * 3]);
  const y = unsigned(bits[vertex * 3 + 1]);
  const z = unsigned(bits[vertex * 3 + 2]);
  const mask = table.length - 1;
  let slot = hash(x, y, z) & mask;
  while (table[slot] !== 0) {
    const at = (table[slot] - 1) * 3;
    if (unsigned(bits[at]) === x && unsigned(bits[at + 1]) === y && unsigned(bits[at + 2]) === z) break;
    slot = (slot + 1) & mask;
  }
  return slot;
}

/** For each vertex, an id that it shares with those at exactly the same place. Ids count up in order of first use. */
export function weldPositions(positions: Float32Array): { ids: Uint32Array; count: number } {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const ids = new Uint32Array(Math.floor(positions.length / 3));
  // Separate triangles repeat each place about six times, so a table sized for that stays in the cache.
  let table = new Int32Array(2 ** Math.ceil(Math.log2(ids.length / 2.5 + 16)));
  let count = 0;
  for (let vertex = 0; vertex < ids.length; vertex++) {
    const slot = findSlot(table, bits, vertex);
    if (table[slot] !== 0) {
      ids[vertex] = ids[table[slot] - 1];
      continue;
    }
    table[slot] = vertex + 1;
    ids[vertex] = count++;
    if (count * 2 > table.length) table = rebuild(table.length * 4, bits, ids, count);
  }
  return { ids, count };
}

function rebuild(size: number, bits: Int32Array, ids: Uint32Array, count: number): Int32Array<ArrayBuffer> {
  const table = new Int32Array(size);
  for (let vertex = 0, id = 0; id < count; vertex++) {
    if (ids[vertex] !== id) continue;
    table[findSlot(table, bits, vertex)] = vertex + 1;
    id++;
  }
  return table;
}
