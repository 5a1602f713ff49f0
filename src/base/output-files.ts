// The answer to a request with `outputs`, taken apart. It runs in browsers too.
import type { Warning } from './warnings.js';

export const ZIP_TYPE = 'application/zip';
/** It is in the zip only if there are warnings, and lists them by the name of their file. */
export const WARNINGS_FILE = 'warnings.json';

export interface OutputFile {
  bytes: Uint8Array;
  warnings: Warning[];
}

const [LOCAL_HEADER, HEADER_BYTES] = [0x04034b50, 30];

/** By name. It reads only our own zips, whose files are stored one after another, and copies nothing. */
export function filesOfZip(zip: Uint8Array): Record<string, OutputFile> {
  const [view, decoder] = [new DataView(zip.buffer, zip.byteOffset, zip.byteLength), new TextDecoder()];
  const contents = new Map<string, Uint8Array>();
  for (let at = 0; view.getUint32(at, true) === LOCAL_HEADER; ) {
    const start = at + HEADER_BYTES + view.getUint16(at + 26, true);
    const end = start + view.getUint32(at + 18, true);
    contents.set(decoder.decode(zip.subarray(at + HEADER_BYTES, start)), zip.subarray(start, end));
    at = end;
  }
  const warnings = JSON.parse(decoder.decode(contents.get(WARNINGS_FILE)) || '{}');
  contents.delete(WARNINGS_FILE);
  return Object.fromEntries([...contents].map(([name, bytes]) => [name, { bytes, warnings: warnings[name] ?? [] }]));
}

/** For the functions that give only facts. */
export function forFacts(query: object = {}): object {
  if (Object(query).outputs) throw new TypeError('outputs goes to a render function, with a .json name for the facts.');
  return query;
}
