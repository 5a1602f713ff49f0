// Prusa's binary G-code: blocks of settings, thumbnails and commands, each perhaps compressed and with a checksum.
import { crc32, inflateSync } from 'node:zlib';
import { asBuffer } from '../../../base/encoding.js';
import { damagedModel, unsupportedFormat } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { ByteReader } from '../common/byte-reader.js';
import { unshrink } from './heatshrink.js';
import { unpackMeat } from './meatpack.js';

const SUBJECT = 'The binary G-code';
const [COMMANDS, THUMBNAIL] = [1, 5];
const [STORED, DEFLATE, HEATSHRINK_11, HEATSHRINK_12] = [0, 1, 2, 3];
const [NO_CHECKSUM, CRC32] = [0, 1];
const [PLAIN, MEATPACK_WITH_COMMENTS] = [0, 2];

function decompress(data: Uint8Array, compression: number, size: number): Uint8Array | undefined {
  if (compression === STORED) return data;
  if (compression !== DEFLATE) return unshrink(data, size, compression === HEATSHRINK_11 ? 11 : 12);
  try {
    return inflateSync(data, { maxOutputLength: size + 1 });
  } catch {
    return undefined;
  }
}

/** The same program as text, with its settings as comments. */
export function textOfBinaryGcode(bytes: Uint8Array, budget: Budget): Buffer {
  const reader = new ByteReader(bytes, 4, true, SUBJECT);
  const [version, checksum] = [reader.read('uint32'), reader.read('uint16')];
  const unknown = (what: string): Error =>
    unsupportedFormat(`${SUBJECT} has ${what}, which is not read. The slicer can also save it as text.`);
  if (version !== 1) throw unknown(`version ${version}`);
  if (checksum > CRC32) throw unknown(`checksums of type ${checksum}`);
  const pieces: Uint8Array[] = [];
  let length = 0;
  while (reader.hasMoreData()) {
    budget.spend('elements', 1);
    const start = reader.at;
    const [type, compression, size] = [reader.read('uint16'), reader.read('uint16'), reader.read('uint32')];
    const stored = compression === STORED ? size : reader.read('uint32');
    const encoding = reader.read('uint16');
    if (type === THUMBNAIL) reader.read('uint32');
    if (stored > reader.remaining) throw damagedModel(`${SUBJECT} is truncated: it ends after ${bytes.length} bytes.`);
    const data = bytes.subarray(reader.at, reader.at + stored);
    reader.at += stored;
    if (checksum !== NO_CHECKSUM && crc32(bytes.subarray(start, reader.at)) !== reader.read('uint32')) {
      throw damagedModel(`${SUBJECT} is damaged: the block at byte ${start} fails its checksum.`);
    }
    if (type >= THUMBNAIL || (type !== COMMANDS && encoding !== PLAIN)) continue;
    if (compression > HEATSHRINK_12) throw unknown(`compression of type ${compression}`);
    if (encoding > MEATPACK_WITH_COMMENTS) throw unknown(`an encoding of type ${encoding}`);
    budget.spend('unpackedBytes', type === COMMANDS && encoding === PLAIN ? size : size * 2);
    const plain = decompress(data, compression, size);
    if (!plain) throw damagedModel(`${SUBJECT} is damaged: the block at byte ${start} cannot be unpacked.`);
    const piece = type !== COMMANDS ? asComments(plain) : encoding === PLAIN ? plain : unpackMeat(plain);
    pieces.push(piece);
    length += piece.length;
  }
  budget.reserve(length, 'the text of a model');
  return Buffer.concat(pieces);
}

const asComments = (settings: Uint8Array): Buffer =>
  Buffer.from(
    `${asBuffer(settings)
      .toString('latin1')
      .replace(/^(?=.)/gm, ';')}\n`,
    'latin1',
  );
