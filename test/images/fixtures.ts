const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);

export const tga = ({ type = 2, width = 2, height = 2, depth = 24, flags = 0, palette = [] }, data) =>
  Buffer.concat([
    Buffer.of(0, palette.length ? 1 : 0, type),
    shorts(0, palette.length / 3),
    Buffer.of(palette.length ? 24 : 0),
    shorts(0, 0, width, height),
    Buffer.from([depth, flags, ...palette, ...data]),
  ]);

/** `table` is the palette or the masks. */
export const bmp = ({ width = 2, height = 2, depth = 24, method = 0, table = [] }, data) =>
  Buffer.concat([
    Buffer.from('BM'),
    words(0, 0, 54 + table.length * 4, 40, width, height),
    shorts(1, depth),
    words(method, 0, 0, 0, 0, 0, ...table),
    Buffer.from(data),
  ]);

/** `format` is a code of four letters, a DXGI number, or the bits of a pixel and its four masks. */
export function dds(format, data, width = 4, height = 4) {
  const header = Buffer.alloc(typeof format === 'number' ? 148 : 128);
  header.write('DDS ');
  words(124, 0x1007, height, width).copy(header, 4);
  if (Array.isArray(format)) words(32, 0x41, 0, ...format).copy(header, 76);
  else Buffer.concat([words(32, 4), Buffer.from(typeof format === 'number' ? 'DX10' : format)]).copy(header, 76);
  if (typeof format === 'number') words(format, 3, 0, 1).copy(header, 128);
  return Buffer.concat([header, Buffer.from(data)]);
}

export const radiance = (resolution, data, format = 'rgbe') =>
  Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_${format}\n\n${resolution}\n`), Buffer.from(data)]);

/** Blocks of seeded noise. For BC7, they go through every mode and partition. */
export function noiseBlocks(count, random, isBc7 = false) {
  const data = Buffer.alloc(count * 16).map(() => random.whole(0, 255));
  for (let block = 0; isBc7 && block < count; block++) {
    const [mode, partition] = [block % 8, (block >> 3) % 64];
    const head = (((data[block * 16 + 1] << 6) | partition) * 2 + 1) << mode;
    data.writeUInt16LE(head & 0xffff, block * 16);
  }
  return data;
}
