// BC7: a block has up to three subsets of texels, each with two ends, and one of eight modes shares out its bits.

/** By mode: the number of subsets, then the bits of each field. Parity bits are for each end, or shared by a subset. */
const MODES = [
  [3, 4, 0, 0, 4, 0, 1, 0, 3, 0],
  [2, 6, 0, 0, 6, 0, 0, 1, 3, 0],
  [3, 6, 0, 0, 5, 0, 0, 0, 2, 0],
  [2, 6, 0, 0, 7, 0, 1, 0, 2, 0],
  [1, 0, 2, 1, 5, 6, 0, 0, 2, 3],
  [1, 0, 2, 0, 7, 8, 0, 0, 2, 2],
  [1, 0, 0, 0, 7, 7, 1, 0, 4, 0],
  [2, 6, 0, 0, 5, 5, 1, 0, 2, 0],
].map(([subsets, partition, rotation, selector, color, alpha, endParity, sharedParity, index, secondIndex]) => ({
  subsets,
  bits: { partition, rotation, selector, color, alpha, endParity, sharedParity, index, secondIndex },
}));

/** By the number of subsets and the partition: each texel's subset, in two bits. */
const PARTITIONS = [
  [0],
  [
    0x50505050, 0x40404040, 0x54545454, 0x54505040, 0x50404000, 0x55545450, 0x55545040, 0x54504000, 0x50400000,
    0x55555450, 0x55544000, 0x54400000, 0x55555440, 0x55550000, 0x55555500, 0x55000000, 0x55150100, 0x00004054,
    0x15010000, 0x00405054, 0x00004050, 0x15050100, 0x05010000, 0x40505054, 0x00404050, 0x05010100, 0x14141414,
    0x05141450, 0x01155440, 0x00555500, 0x15014054, 0x05414150, 0x44444444, 0x55005500, 0x11441144, 0x05055050,
    0x05500550, 0x11114444, 0x41144114, 0x44111144, 0x15055054, 0x01055040, 0x05041050, 0x05455150, 0x14414114,
    0x50050550, 0x41411414, 0x00141400, 0x00041504, 0x00105410, 0x10541000, 0x04150400, 0x50410514, 0x41051450,
    0x05415014, 0x14054150, 0x41050514, 0x41505014, 0x40011554, 0x54150140, 0x50505500, 0x00555050, 0x15151010,
    0x54540404,
  ],
  [
    0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0, 0x5a5a5050, 0xaa550000,
    0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4, 0xa9a59450, 0x2a0a4250, 0xa5945040, 0x0a425054,
    0xa5a5a500, 0x55a0a0a0, 0xa8a85454, 0x6a6a4040, 0xa4a45000, 0x1a1a0500, 0x0050a4a4, 0xaaa59090, 0x14696914,
    0x69691400, 0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200, 0xa9a58000, 0x5090a0a8, 0xa8a09050, 0x24242424,
    0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50, 0x500aa550, 0xaaaa4444, 0x66660000, 0xa5a0a5a0, 0x50a050a0,
    0x69286928, 0x44aaaa44, 0x66666600, 0xaa444444, 0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580,
    0xaa141414, 0x96960000, 0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44,
    0x2a4a5254,
  ],
];

/** Likewise, a bit for each subset's anchor: the texel whose index is stored without its highest bit. */
const ANCHORS = [
  [1],
  [
    0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001,
    0x8001, 0x8001, 0x8001, 0x0005, 0x0101, 0x0005, 0x0005, 0x0101, 0x0101, 0x8001, 0x0005, 0x0101, 0x0005, 0x0005,
    0x0101, 0x0101, 0x0005, 0x0005, 0x8001, 0x8001, 0x0041, 0x0101, 0x0005, 0x0101, 0x8001, 0x8001, 0x0005, 0x0101,
    0x0005, 0x0005, 0x0005, 0x8001, 0x8001, 0x0041, 0x0041, 0x0005, 0x0041, 0x0101, 0x8001, 0x8001, 0x0005, 0x0005,
    0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x0005, 0x0005, 0x8001,
  ],
  [
    0x8009, 0x0109, 0x8101, 0x8009, 0x8101, 0x8009, 0x8009, 0x8101, 0x8101, 0x8101, 0x8041, 0x8041, 0x8041, 0x8021,
    0x8009, 0x0109, 0x8009, 0x0109, 0x8101, 0x8009, 0x8009, 0x0109, 0x8041, 0x0501, 0x0029, 0x8101, 0x0141, 0x0441,
    0x8101, 0x8021, 0x8401, 0x8101, 0x8101, 0x8009, 0x8009, 0x0421, 0x0441, 0x0501, 0x0301, 0x8401, 0x8041, 0x8009,
    0x8101, 0x8021, 0x8009, 0x8041, 0x8041, 0x8101, 0x8009, 0x8009, 0x8021, 0x8021, 0x8021, 0x8101, 0x8021, 0x8401,
    0x8021, 0x8401, 0x8101, 0xa001, 0x8009, 0x9001, 0x8009, 0x0109,
  ],
];

/** In 64ths, by the number of bits in an index. */
const WEIGHTS = [0, 1, 2, 3, 4].map((bits) =>
  Uint8Array.from({ length: 2 ** bits }, (_, index) => Math.round((index * 64) / (2 ** bits - 1))),
);

const ends = new Uint8Array(6 * 4);
/** Each texel's weight by its first index, and then by its second. */
const weights = new Uint8Array(32);

export function decodeBc7(data: Uint8Array, at: number, texels: Uint8Array): void {
  const mode = 31 - Math.clz32(data[at] & -data[at]);
  if (mode < 0) {
    texels.fill(0);
    return;
  }
  const { subsets, bits } = MODES[mode];
  let position = mode + 1;
  const read = (count: number): number => {
    const from = at + (position >> 3);
    const pair = data[from] | (position < 120 ? data[from + 1] << 8 : 0);
    const value = (pair >> (position & 7)) & ((1 << count) - 1);
    position += count;
    return value;
  };
  const partition = read(bits.partition);
  const rotation = read(bits.rotation);
  const selector = read(bits.selector);

  for (let channel = 0; channel < 4; channel++) {
    for (let end = 0; end < subsets * 2; end++) ends[end * 4 + channel] = read(channel < 3 ? bits.color : bits.alpha);
  }
  const parityBits = bits.endParity + bits.sharedParity;
  for (let end = 0, parity = 0; end < subsets * 2; end++) {
    if (bits.endParity || end % 2 === 0) parity = read(parityBits);
    for (let channel = 0; channel < 4; channel++) {
      const size = (channel < 3 ? bits.color : bits.alpha) + parityBits;
      const high = ((ends[end * 4 + channel] << parityBits) | parity) << (8 - size);
      ends[end * 4 + channel] = channel < 3 || bits.alpha ? high | (high >> size) : 255;
    }
  }

  const anchors = ANCHORS[subsets - 1][partition];
  for (let i = 0; i < 32; i++) {
    const size = i < 16 ? bits.index : bits.secondIndex;
    weights[i] = size ? WEIGHTS[size][read(size - ((anchors >> (i & 15)) & 1))] : weights[i - 16];
  }
  const subsetBits = PARTITIONS[subsets - 1][partition];
  for (let i = 0; i < 16; i++) {
    const first = ((subsetBits >> (i * 2)) & 3) * 8;
    for (let channel = 0; channel < 4; channel++) {
      const weight = weights[i + (channel < 3 ? selector : 1 - selector) * 16];
      // A rotation swaps alpha with one of the colours.
      const target = channel === rotation - 1 ? 3 : channel === 3 && rotation ? rotation - 1 : channel;
      texels[i * 4 + target] = (ends[first + channel] * (64 - weight) + ends[first + 4 + channel] * weight + 32) >> 6;
    }
  }
}
