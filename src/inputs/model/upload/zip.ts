import { asBuffer } from '../../../base/encoding.js';
import { damagedModel, type RequestError } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { isJunk, type UploadedFile } from './uploaded-file.js';
import { type EntryHeader, ZipEntry } from './zip-entry.js';

const END_RECORD = Buffer.from('PK\x05\x06', 'latin1');
const END_RECORD_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_BYTES = 20;
const ZIP64_END_RECORD = 0x06064b50;
const CENTRAL_HEADER = 0x02014b50;
const CENTRAL_HEADER_BYTES = 46;
const ZIP64_FIELD = 0x0001;
const UNICODE_NAME_FIELD = 0x7075;
const IN_ZIP64_FIELD = 0xffffffff;

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].includes(asBuffer(bytes).toString('latin1', 0, 4));
}

/** Whether the first entry is stored as it is. */
export const startsUncompressed = (bytes: Uint8Array): boolean => bytes[8] === 0;

/** Lists an archive from its central directory, which has the sizes that a streaming writer leaves out elsewhere. */
export function listZip(bytes: Uint8Array, budget: Budget): UploadedFile[] {
  const zip = asBuffer(bytes);
  const files: UploadedFile[] = [];
  const { start, end } = findDirectory(zip);
  for (let at = start; at < end; ) {
    budget.spend('elements', 1);
    const { header, next } = readCentralHeader(zip, at);
    const entry = new ZipEntry(zip, header, budget);
    if (!isJunk(entry.name)) files.push(entry);
    at = next;
  }
  return files;
}

const damagedDirectory = (): RequestError => damagedModel('The directory of the zip archive is damaged.');
const readUint64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function findDirectory(zip: Buffer): { start: number; end: number } {
  const record = zip.length < END_RECORD_BYTES ? -1 : zip.lastIndexOf(END_RECORD, zip.length - END_RECORD_BYTES);
  if (record < 0 || zip.length - record > END_RECORD_BYTES + LONGEST_COMMENT) {
    throw damagedModel('The zip archive is truncated: its directory is missing.');
  }
  let [size, start] = [zip.readUInt32LE(record + 12), zip.readUInt32LE(record + 16)];
  const locator = record - ZIP64_LOCATOR_BYTES;
  if (locator >= 0 && zip.readUInt32LE(locator) === ZIP64_LOCATOR) {
    const wide = readUint64(zip, locator + 8);
    if (wide + 56 > locator || zip.readUInt32LE(wide) !== ZIP64_END_RECORD) throw damagedDirectory();
    [size, start] = [readUint64(zip, wide + 40), readUint64(zip, wide + 48)];
  }
  if (start + size > record) throw damagedDirectory();
  return { start, end: start + size };
}

function readCentralHeader(zip: Buffer, at: number): { header: EntryHeader; next: number } {
  const nameStart = at + CENTRAL_HEADER_BYTES;
  if (nameStart > zip.length || zip.readUInt32LE(at) !== CENTRAL_HEADER) throw damagedDirectory();
  const extraStart = nameStart + zip.readUInt16LE(at + 28);
  const extraEnd = extraStart + zip.readUInt16LE(at + 30);
  const extra = zip.subarray(extraStart, extraEnd);

  // The zip64 field holds, in this order, only those of the three numbers that overflowed.
  const wide = extraField(extra, ZIP64_FIELD);
  let wideAt = 0;
  const [size, packedSize, offset] = [24, 20, 42].map((field) => {
    const value = zip.readUInt32LE(at + field);
    if (value !== IN_ZIP64_FIELD) return value;
    wideAt += 8;
    if (!wide || wideAt > wide.length) throw damagedDirectory();
    return readUint64(wide, wideAt - 8);
  });
  const unicodeName = extraField(extra, UNICODE_NAME_FIELD)?.subarray(5);
  const header = {
    rawName: zip.subarray(nameStart, extraStart),
    unicodeName: unicodeName?.length ? unicodeName.toString() : undefined,
    encrypted: (zip.readUInt16LE(at + 8) & 1) === 1,
    method: zip.readUInt16LE(at + 10),
    checksum: zip.readUInt32LE(at + 16),
    size,
    packedSize,
    offset,
  };
  return { header, next: extraEnd + zip.readUInt16LE(at + 32) };
}

function extraField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; ) {
    const end = at + 4 + extra.readUInt16LE(at + 2);
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, end);
    at = end;
  }
  return undefined;
}
