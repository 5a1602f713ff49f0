import { asBuffer, toUtf8 } from '../../base/encoding.js';

export const BINARY_SENTINEL = 'AutoCAD Binary DXF\r\n\x1a\0';
/** Room for the comments that exporters put first. */
const HEAD_BYTES = 16 * 1024;

export const isBinaryDxf = (bytes: Uint8Array): boolean =>
  asBuffer(bytes).toString('latin1', 0, BINARY_SENTINEL.length) === BINARY_SENTINEL;

export function isDxf(bytes: Uint8Array): boolean {
  if (isBinaryDxf(bytes)) return true;
  const head = asBuffer(toUtf8(bytes.subarray(0, HEAD_BYTES))).toString('latin1');
  const lines = head.trimStart().split(head.includes('\n') ? '\n' : '\r', 2000);
  let at = 0;
  while (lines[at]?.trim() === '999') at += 2;
  return /^0+$/.test(lines[at]?.trim()) && lines[at + 1]?.trim().toUpperCase() === 'SECTION';
}
