// Sorts entries of eight bytes: a payload in the low word, and in the high word a key that is a non-negative float.

const counts = memory.data(256 * 4, 16);

// @inline
export function putEntry(list: usize, index: i32, key: f32, payload: usize): void {
  store<u64>(list + (index << 3), (u64(reinterpret<u32>(key) & 0x7fffffff) << 32) | u64(payload));
}

// @inline
export function payloadAt(list: usize, index: i32): usize {
  return load<u32>(list + (index << 3));
}

function radixPass(from: usize, to: usize, count: i32, byte: usize): void {
  memory.fill(counts, 0, 1024);
  for (let i = 0; i < count; i++) {
    const slot = counts + (usize(load<u8>(from + (i << 3) + byte)) << 2);
    store<u32>(slot, load<u32>(slot) + 8);
  }
  let offset: u32 = 0;
  for (let slot = counts; slot < counts + 1024; slot += 4) {
    const size = load<u32>(slot);
    store<u32>(slot, offset);
    offset += size;
  }
  for (let i = 0; i < count; i++) {
    const slot = counts + (usize(load<u8>(from + (i << 3) + byte)) << 2);
    store<u64>(to + load<u32>(slot), load<u64>(from + (i << 3)));
    store<u32>(slot, load<u32>(slot) + 8);
  }
}

function radixSort(list: usize, count: i32): void {
  const spare = list + (count << 3);
  for (let byte: usize = 4; byte < 8; byte += 2) {
    radixPass(list, spare, count, byte);
    radixPass(spare, list, count, byte + 1);
  }
}

/** Ascending. The list needs room for twice `count` entries. */
// @inline
export function sortEntries(list: usize, count: i32): void {
  if (count > 96) radixSort(list, count);
  else {
    for (let next = list + 8; next < list + (count << 3); next += 8) {
      const entry = load<u64>(next);
      let hole = next;
      for (; hole > list && load<u64>(hole - 8) > entry; hole -= 8) store<u64>(hole, load<u64>(hole - 8));
      store<u64>(hole, entry);
    }
  }
}
