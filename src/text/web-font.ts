import { inflateSync } from 'node:zlib';
import { type Budget, overFixedLimit } from '../base/limits.js';

const LARGEST_FONT = 2 ** 26;

function unwrapWoff(woff: Buffer): Buffer {
  const count = woff.readUInt16BE(12);
  const sfnt = Buffer.alloc(woff.readUInt32BE(16));
  woff.copy(sfnt, 0, 4, 8);
  sfnt.writeUInt16BE(count, 4);
  let end = 12 + count * 16;
  for (let i = 0; i < count; i++) {
    const [tag, offset, packedLength, length, checksum] = [0, 4, 8, 12, 16].map((at) =>
      woff.readUInt32BE(44 + i * 20 + at),
    );
    if (end + length > sfnt.length) throw new Error('its tables are larger than its header says');
    const packed = woff.subarray(offset, offset + packedLength);
    sfnt.set(packedLength < length ? inflateSync(packed, { maxOutputLength: length }) : packed, end);
    for (const [k, value] of [tag, checksum, end, length].entries()) sfnt.writeUInt32BE(value, 12 + i * 16 + k * 4);
    end += (length + 3) & ~3;
  }
  return sfnt;
}

/** The plain font inside a WOFF or WOFF2 file. Any other file comes back as it is. */
export async function unwrapWebFont(file: Buffer, budget: Budget): Promise<Buffer> {
  const signature = file.toString('latin1', 0, 4);
  const isWrapped = (signature === 'wOFF' || signature === 'wOF2') && file.length >= 48;
  const size = isWrapped ? file.readUInt32BE(16) : file.length;
  if (size > LARGEST_FONT)
    throw overFixedLimit('bytes in a font', size, LARGEST_FONT, 'Subset it, or put it in RASTERD_FONT_DIR.');
  if (!isWrapped) return file;
  budget.spend('unpackedBytes', size);
  if (signature === 'wOFF') return unwrapWoff(file);
  const { default: decompress } = await import('woff2-encoder/decompress');
  return Buffer.from(await decompress(file));
}
