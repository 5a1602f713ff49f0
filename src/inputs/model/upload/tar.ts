import { asBuffer } from '../../../base/encoding.js';
import { damagedModel, quote } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { heldFile, isJunk, type UploadedFile } from './uploaded-file.js';

const BLOCK = 512;
const LONGEST_NAME = 4096;
const FILE_TYPES = ['', '0', '7'];

function textAt(bytes: Buffer, start: number, length: number): string {
  return bytes.toString('utf8', start, start + length).split('\0', 1)[0];
}

const octalAt = (header: Buffer, start: number, length: number): number =>
  Number(`0o${textAt(header, start, length).trim()}`);

/** The oldest archives have no signature, but every header has a checksum, which counts its own field as spaces. */
function isHeader(block: Buffer): boolean {
  if (block.length < BLOCK) return false;
  return block.reduce((sum, byte, i) => sum + (i >= 148 && i < 156 ? 32 : byte), 0) === octalAt(block, 148, 8);
}

export const isTar = (bytes: Uint8Array): boolean => isHeader(asBuffer(bytes).subarray(0, BLOCK));

function nameIn(header: Buffer): string {
  const folder = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return `${folder && `${folder}/`}${textAt(header, 0, 100)}`;
}

/** Lists the plain files. Links and devices are passed over. */
export function listTar(bytes: Uint8Array, budget: Budget): UploadedFile[] {
  const tar = asBuffer(bytes);
  const files: UploadedFile[] = [];
  let longName: string | undefined;
  for (let at = 0; at < tar.length && tar[at] !== 0; ) {
    budget.spend('elements', 1);
    const header = tar.subarray(at, at + BLOCK);
    const size = octalAt(header, 124, 12);
    if (!isHeader(header) || Number.isNaN(size)) throw damagedModel(`The tar archive is damaged at byte ${at}.`);
    const name = (longName ?? nameIn(header)).replace(/^(\.\/)+/, '');
    const content = tar.subarray(at + BLOCK, at + BLOCK + size);
    if (content.length < size) throw damagedModel(`The tar archive is truncated, within ${quote(name)}.`);
    const type = textAt(header, 156, 1);
    if (FILE_TYPES.includes(type) && !isJunk(name)) files.push(heldFile(name, content));
    // GNU and POSIX each put a long name in an entry of its own, before the file.
    const text = type === 'L' || type === 'x' ? textAt(content, 0, LONGEST_NAME) : undefined;
    longName = type === 'x' ? text?.match(/^\d+ path=(.*)$/m)?.[1] : text;
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
  return files;
}
