import { asBuffer, toUtf8 } from '../../../../base/encoding.js';
import { damagedModel, quote } from '../../../../base/errors.js';
import { describeJsonFault } from '../../../../validation/json-fault.js';
import { Entry, isObject } from './entry.js';
import { withoutComments } from './json-text.js';
import { isGlb } from './signature.js';

const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

export interface Container {
  format: 'gltf' | 'glb';
  root: Entry;
  /** A GLB's binary chunk. */
  binary?: Uint8Array;
}

/** Splits a file into its JSON and its binary chunk, and refuses any version but 2. */
export function openContainer(bytes: Uint8Array): Container {
  if (!isGlb(bytes)) return { format: 'gltf', root: parseRoot(bytes) };
  const { json, binary } = readChunks(asBuffer(bytes));
  if (!json) throw damagedModel('The GLB file has no JSON chunk.');
  return { format: 'glb', root: parseRoot(json), binary };
}

function readChunks(file: Buffer): { json?: Uint8Array; binary?: Uint8Array } {
  const requireLength = (length: number): void => {
    if (length > file.length) {
      throw damagedModel(`The GLB file is truncated: it needs ${length} bytes and has ${file.length}.`);
    }
  };
  requireLength(HEADER_BYTES);
  checkVersion(`${file.readUInt32LE(4)}.0`);
  const length = file.readUInt32LE(8);
  requireLength(length);

  let json: Uint8Array | undefined;
  let binary: Uint8Array | undefined;
  for (let at = HEADER_BYTES; at + CHUNK_HEADER_BYTES <= length && !(json && binary); ) {
    const start = at + CHUNK_HEADER_BYTES;
    const end = start + file.readUInt32LE(at);
    requireLength(end);
    const type = file.toString('latin1', at + 4, start);
    if (type === 'JSON') json ??= file.subarray(start, end);
    if (type === 'BIN\0') binary ??= file.subarray(start, end);
    at = end;
  }
  return { json, binary };
}

function parseRoot(bytes: Uint8Array): Entry {
  const json = parseJson(asBuffer(toUtf8(bytes)));
  if (!isObject(json)) throw damagedModel("The glTF file's JSON is not an object.");
  const asset = isObject(json.asset) ? json.asset : {};
  // Early glTF 1.0 names no version, and is told by keeping its meshes in a dictionary.
  const version = asset.minVersion ?? asset.version ?? (isObject(json.meshes) ? '1.0' : '2.0');
  if (typeof version === 'string' || typeof version === 'number') checkVersion(String(version));
  return new Entry(json);
}

function parseJson(text: Buffer): unknown {
  // Some exporters pad the JSON chunk with zeroes in place of spaces.
  let end = text.length;
  while (end > 0 && text[end - 1] <= 0x20) end--;
  const json = withoutComments(text).toString('utf8', 0, end);
  try {
    return JSON.parse(json);
  } catch {
    throw damagedModel(`The glTF file's JSON is truncated or malformed${describeJsonFault(json)}`);
  }
}

function checkVersion(version: string): void {
  if (Number.parseInt(version, 10) === 2) return;
  const named = /^[\d.]{1,8}$/.test(version) ? version : quote(version);
  throw damagedModel(`The file is glTF ${named}, and only glTF 2.0 is read. Export or convert it to glTF 2.0.`);
}
