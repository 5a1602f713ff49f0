// A zip whose bytes depend only on its files. They are stored as they are, since pictures are compressed already.
import { crc32 } from 'node:zlib';
import { type Budget, overFixedLimit } from '../../base/limits.js';

const [LOCAL_HEADER, CENTRAL_HEADER, END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [VERSION, MADE_ON_UNIX, UTF8_NAMES] = [20, 3 << 8, 1 << 11];
/** The first of January 1980, the earliest that a zip can say. */
const DATE = (1 << 5) | 1;
const READABLE_FILE = 0o100644 * 2 ** 16;
/** More would need Zip64. */
const MOST_BYTES = 2 ** 32 - 2 ** 20;

const shorts = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

export function writeZip(files: { name: string; bytes: Uint8Array }[], budget: Budget): Buffer {
  const total = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (total > MOST_BYTES) throw overFixedLimit('bytes in a zip', total, MOST_BYTES);
  budget.reserve(total, 'the zip');
  const [contents, listings]: Uint8Array[][] = [[], []];
  let offset = 0;
  for (const { name, bytes } of files) {
    const path = Buffer.from(name);
    const facts = [
      shorts(VERSION, UTF8_NAMES, 0, 0, DATE),
      longs(crc32(bytes), bytes.length, bytes.length),
      shorts(path.length, 0),
    ];
    const header = Buffer.concat([longs(LOCAL_HEADER), ...facts, path]);
    contents.push(header, bytes);
    listings.push(longs(CENTRAL_HEADER), shorts(MADE_ON_UNIX | VERSION), ...facts);
    listings.push(shorts(0, 0, 0), longs(READABLE_FILE, offset), path);
    offset += header.length + bytes.length;
  }
  const directory = Buffer.concat(listings);
  const end = [longs(END), shorts(0, 0, files.length, files.length), longs(directory.length, offset), shorts(0)];
  return Buffer.concat([...contents, directory, ...end]);
}
