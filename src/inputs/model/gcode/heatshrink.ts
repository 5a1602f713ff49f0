const COUNT_BITS = 4;

/** Heatshrink's LZSS: a set bit comes before a byte, and a clear one before a distance and a count. Undefined if it ends early. */
export function unshrink(packed: Uint8Array, size: number, windowBits: number): Uint8Array | undefined {
  const plain = new Uint8Array(size);
  let [next, held, heldBits] = [0, 0, 0];
  const take = (bits: number): number => {
    for (; heldBits < bits; heldBits += 8) held = (held << 8) | packed[next++];
    heldBits -= bits;
    return (held >>> heldBits) & ((1 << bits) - 1);
  };
  for (let at = 0; at < size && next <= packed.length; ) {
    if (take(1)) plain[at++] = take(8);
    else {
      const distance = take(windowBits) + 1;
      const end = Math.min(size, at + take(COUNT_BITS) + 1);
      // The window starts out as zeroes.
      for (; at < end; at++) plain[at] = at < distance ? 0 : plain[at - distance];
    }
  }
  return next <= packed.length ? plain : undefined;
}
