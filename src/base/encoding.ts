import { invalid } from './errors.js';

/** The same bytes as a Buffer, not copied. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, ASCII in UTF-16 shows as a zero in every other byte.
  const head = bytes.subarray(0, 8);
  const zeroesAt = (parity: number): boolean => head.every((byte, i) => (byte === 0) === (i % 2 === parity));
  if (head.length < 4) return undefined;
  if (zeroesAt(1)) return 'utf-16le';
  return zeroesAt(0) ? 'utf-16be' : undefined;
}

/** Text without its byte-order mark, and UTF-16 recoded as UTF-8. Other bytes pass through uncopied. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  const order = utf16Order(bytes);
  if (order) return Buffer.from(new TextDecoder(order).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

const [NUL, CTRL_Z] = [0, 0x1a];
const EMPTY_STL_BYTES = 84;
const BLANKS = [0x09, 0x0a, 0x0d, 0x20];

/**
 * Text without the NUL that ends a C string, or the Ctrl-Z that ends a DOS file. A binary file has a NUL before its end,
 * and passes through. Only a binary PLY or an empty STL may have none, since their headers are text.
 */
export function withoutEndMarks(bytes: Uint8Array): Uint8Array {
  const order = utf16Order(bytes);
  const step = order ? 2 : 1;
  const unitAt = (at: number): number =>
    !order ? bytes[at] : order === 'utf-16le' ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
  let end = bytes.length;
  // A single byte may follow UTF-16.
  if (end % step && [NUL, CTRL_Z].includes(bytes[end - 1])) end--;
  for (let at = end - step; at >= 0; at -= step) {
    const unit = unitAt(at);
    if (unit === NUL || unit === CTRL_Z) end = at;
    else if (!BLANKS.includes(unit)) break;
  }
  if (end === bytes.length || (bytes.length === EMPTY_STL_BYTES && end <= EMPTY_STL_BYTES - 4)) return bytes;
  const text = asBuffer(bytes).subarray(0, end);
  const hasNul = order ? new TextDecoder(order).decode(text).includes('\0') : text.includes(NUL);
  return !end || hasNul || /^\s*ply\s.*format\s+binary/is.test(text.toString('latin1', 0, 1000)) ? bytes : text;
}

/** The bytes of a `data:` URI, or undefined for any other string. */
export function tryBytesOfDataUri(uri: string): Uint8Array | undefined {
  const comma = uri.indexOf(',');
  if (comma < 0 || uri.slice(0, 5).toLowerCase() !== 'data:') return undefined;
  const payload = uri.slice(comma + 1);
  const isBase64 = /;base64$/i.test(uri.slice(0, comma));
  if (isBase64 && !payload.includes('%')) return Buffer.from(payload, 'base64');
  const unescaped = Buffer.from(payload)
    .toString('latin1')
    .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(unescaped, isBase64 ? 'base64' : 'latin1');
}

export function bytesOfDataUri(uri: string, pointer: string): Uint8Array {
  const bytes = tryBytesOfDataUri(uri);
  if (!bytes) throw invalid(pointer, 'Must be a data: URI. Unlisted URLs and paths are never opened.');
  return bytes;
}

/** It names no type, since files are told by their content. */
export function dataUriOfBytes(bytes: Uint8Array): string {
  return `data:application/octet-stream;base64,${asBuffer(bytes).toString('base64')}`;
}

const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Some Node releases decode this label as Latin-1, so TextDecoder would not give the same text everywhere. */
export function fromWindows1252(bytes: Uint8Array): string {
  return asBuffer(bytes)
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}
