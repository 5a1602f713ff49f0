import { isUtf8 } from 'node:buffer';
import { crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import { causeOf, damagedModel, quote, RequestError } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { legacyReadings } from './legacy-names.js';
import { CHUNK_BYTES, chunksOf, type UploadedFile } from './uploaded-file.js';

export interface EntryHeader {
  rawName: Buffer;
  unicodeName?: string;
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

const LOCAL_HEADER = 0x04034b50;
const LOCAL_HEADER_BYTES = 30;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'XZ' };
/** No deflate stream expands further than this. */
const MOST_EXPANSION = 1032;
const OVERSIZED = 'it is larger than its header says';

/** The declared size is charged to the budget before unpacking, and unpacking stops at that size. */
export class ZipEntry implements UploadedFile {
  readonly name: string;
  readonly size: number;
  private unpacked?: Uint8Array;

  constructor(
    private readonly zip: Buffer,
    private readonly header: EntryHeader,
    private readonly budget: Budget,
  ) {
    const { rawName, unicodeName } = header;
    this.name = (unicodeName ?? rawName.toString(isUtf8(rawName) ? 'utf8' : 'latin1')).replaceAll('\\', '/');
    this.size = header.size;
  }

  aliases(): string[] {
    return isUtf8(this.header.rawName) ? [] : legacyReadings(this.header.rawName);
  }

  bytes(): Uint8Array {
    if (this.unpacked) return this.unpacked;
    const packed = this.open();
    const bytes =
      this.header.method === STORED || this.size === 0 ? packed.subarray(0, this.size) : this.inflate(packed);
    this.verify(bytes.length, bytes.length && crc32(bytes));
    this.unpacked = bytes;
    return bytes;
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    if (this.header.method === STORED || this.size <= CHUNK_BYTES) return yield* chunksOf(this.bytes());
    const packed = this.open();
    let [size, checksum] = [0, 0];
    try {
      for await (const chunk of createInflateRaw({ chunkSize: CHUNK_BYTES }).end(packed) as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > this.size) throw this.damaged(OVERSIZED);
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
    } catch (error) {
      throw error instanceof RequestError ? error : this.damaged(causeOf(error));
    }
    this.verify(size, checksum);
  }

  /** Checks and pays for the entry, and gives its packed bytes. */
  private open(): Buffer {
    const { zip, name, size } = this;
    const { encrypted, method, offset, packedSize } = this.header;
    if (encrypted) throw damagedModel(`${quote(name)} in the archive is encrypted. Zip it without a password.`);
    if (method !== STORED && method !== DEFLATED) {
      const packing = OTHER_METHODS[method] ?? `method ${method}`;
      throw damagedModel(`${quote(name)} in the archive is packed with ${packing}. Only Deflate is read.`);
    }
    this.budget.spend('unpackedBytes', size);
    if (offset + LOCAL_HEADER_BYTES > zip.length || zip.readUInt32LE(offset) !== LOCAL_HEADER) {
      throw this.damaged('it is not where the directory says');
    }
    const start = offset + LOCAL_HEADER_BYTES + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
    if (start + packedSize > zip.length || size > packedSize * MOST_EXPANSION) throw this.damaged('it is truncated');
    return zip.subarray(start, start + packedSize);
  }

  private inflate(packed: Buffer): Uint8Array {
    try {
      // One chunk with room to spare saves zlib from joining pieces.
      return inflateRawSync(packed, { maxOutputLength: this.size, chunkSize: this.size + 64 });
    } catch (error) {
      throw this.damaged(error instanceof RangeError ? OVERSIZED : causeOf(error));
    }
  }

  private verify(size: number, checksum: number): void {
    if (size !== this.size) throw this.damaged('it is truncated');
    if (checksum !== this.header.checksum) throw this.damaged('its checksum is wrong');
  }

  private damaged(cause: string): RequestError {
    return damagedModel(`${quote(this.name)} in the archive is damaged: ${cause}.`);
  }
}
