import { damagedModel, type RequestError } from '../../../../base/errors.js';
import type { Budget } from '../../../../base/limits.js';
import { ByteReader, type ValueType } from '../../common/byte-reader.js';
import { SUBJECT } from './layer.js';

/** No LZ4 block expands further than this. */
const MOST_EXPANSION = 255;
const DELTA_TYPES: ValueType[] = ['int8', 'int16', 'int32'];

export const damagedCrate = (problem: string): RequestError => damagedModel(`${SUBJECT} is damaged: ${problem}.`);

/** Unpacks one LZ4 block, and returns how many bytes it made. */
function unpackLz4(packed: Uint8Array, plain: Uint8Array): number {
  let [from, to] = [0, 0];
  const extended = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && from < packed.length; more = packed[from++] === 255) length += packed[from];
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literals = extended(token >> 4);
    if (from + literals > packed.length || to + literals > plain.length) throw damagedCrate('packed data overruns');
    for (const end = from + literals; from < end; ) plain[to++] = packed[from++];
    if (from === packed.length) break;
    const distance = packed[from++] | (packed[from++] << 8);
    const end = to + extended(token & 15) + 4;
    if (distance === 0 || distance > to || end > plain.length) throw damagedCrate('packed data overruns');
    for (; to < end; to++) plain[to] = plain[to - distance];
  }
  return to;
}

/** Reads the lists of a binary USD file, which is called a crate. */
export class CrateStream extends ByteReader {
  constructor(
    private readonly bytes: Uint8Array,
    at: number,
    private readonly budget: Budget,
  ) {
    super(bytes, at, true, SUBJECT);
    if (at < 0) throw damagedCrate('an offset is negative');
  }

  int64(): number {
    return this.read('uint32') + this.read('int32') * 2 ** 32;
  }

  /** A count of things that each take at least a byte, unless they are packed. */
  count(): number {
    const count = this.int64();
    if (count < 0 || count > this.bytes.length * MOST_EXPANSION * 4) throw damagedCrate('a count is out of range');
    return count;
  }

  list<Item>(item: () => Item): Item[] {
    const count = this.count();
    if (count > this.remaining) throw damagedCrate('a list is cut short');
    this.budget.reserve(count * 32, 'the structure of a model');
    return Array.from({ length: count }, item);
  }

  slice(length: number): Uint8Array {
    if (length > this.remaining)
      throw damagedModel(`${SUBJECT} is truncated: it ends after ${this.bytes.length} bytes.`);
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** The first byte of the packed data counts extra chunks, which only gigabytes need. */
  unpacked(mostBytes: number): Uint8Array {
    const packed = this.slice(this.count()).subarray(1);
    const size = Math.min(mostBytes, packed.length * MOST_EXPANSION);
    this.budget.spend('unpackedBytes', size);
    const plain = new Uint8Array(size);
    return plain.subarray(0, unpackLz4(packed, plain));
  }

  /** Each differs from the last by the commonest step, or by a step whose width two bits give. */
  packedIntegers(count: number): Int32Array {
    const codeBytes = Math.ceil(count / 4);
    const plain = this.unpacked(4 + codeBytes + count * 4);
    if (count === 0) return new Int32Array(0);
    if (plain.length < 4 + codeBytes) throw damagedCrate('a list is cut short');
    const steps = new ByteReader(plain, 0, true, SUBJECT);
    const commonest = steps.read('int32');
    steps.at += codeBytes;
    this.budget.reserve(count * 12, 'a list of numbers');
    const integers = new Int32Array(count);
    for (let i = 0, last = 0; i < count; i++) {
      const code = (plain[4 + (i >> 2)] >> ((i & 3) * 2)) & 3;
      last = (last + (code ? steps.read(DELTA_TYPES[code - 1]) : commonest)) | 0;
      integers[i] = last;
    }
    return integers;
  }
}
