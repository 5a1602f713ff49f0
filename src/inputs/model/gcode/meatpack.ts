/** The characters that take half a byte. The last half-byte says that a whole one follows. */
const SPACED = Buffer.from('0123456789. \nGX');
const UNSPACED = Buffer.from('0123456789.E\nGX');
const WHOLE = 15;
const LF = 10;
/** Two of these come before a command. */
const SIGNAL = 255;
const [KEEP_SPACES, DROP_SPACES, RESET, STOP_PACKING, START_PACKING] = [246, 247, 249, 250, 251];

/** Undoes MeatPack, which puts two of G-code's commonest characters in a byte, the first in its low half. */
export function unpackMeat(packed: Uint8Array): Uint8Array {
  const plain = new Uint8Array(packed.length * 2);
  let [length, isPacking, characters] = [0, false, SPACED];
  for (let at = 0; at < packed.length; ) {
    const byte = packed[at++];
    if (byte === SIGNAL && packed[at] === SIGNAL) {
      const command = packed[at + 1];
      if (command === START_PACKING || command === STOP_PACKING || command === RESET)
        isPacking = command === START_PACKING;
      if (command === KEEP_SPACES || command === DROP_SPACES) characters = command === KEEP_SPACES ? SPACED : UNSPACED;
      at += 2;
    } else if (isPacking) {
      const [first, second] = [byte & 15, byte >> 4];
      plain[length++] = first === WHOLE ? packed[at++] : characters[first];
      // After the end of a line, the other half is padding.
      if (characters[first] !== LF) plain[length++] = second === WHOLE ? packed[at++] : characters[second];
    } else plain[length++] = byte;
  }
  return plain.subarray(0, length);
}
