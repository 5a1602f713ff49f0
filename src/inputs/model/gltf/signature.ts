import { asBuffer, toUtf8 } from '../../../base/encoding.js';

const [QUOTE, BACKSLASH, COMMA, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Buffer.from('"\\,{}[]');

// Several keys, because `asset` may come last and so be lost from a truncated file. Diagrams have `nodes` too.
const GLTF_KEYS = new Set(['asset', 'accessors', 'bufferViews', 'extensionsUsed']);
const REQUEST_KEYS = new Set(['elements', 'objects', 'edges']);
const LONGEST_KEY = 16;

/** The version's high bytes tell a GLB from an STL whose free-text header starts with the same word. */
export function isGlb(bytes: Uint8Array): boolean {
  return asBuffer(bytes).toString('latin1', 0, 4) === 'glTF' && !bytes[5] && !bytes[6] && !bytes[7];
}

/** Whether the bytes are a GLB or glTF's JSON, whole or not. JSON is read only as far as the first telling key. */
export function isGltf(bytes: Uint8Array): boolean {
  if (isGlb(bytes)) return true;
  const head = asBuffer(toUtf8(bytes.subarray(0, 4096))).toString('latin1');
  if (!/^\s*\{/.test(head)) return false;
  for (const key of topLevelKeys(asBuffer(toUtf8(bytes)))) {
    if (GLTF_KEYS.has(key)) return true;
    if (REQUEST_KEYS.has(key)) return false;
  }
  return false;
}

function* topLevelKeys(json: Buffer): Generator<string> {
  let depth = 0;
  let expectsKey = true;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === OPEN_OBJECT || byte === OPEN_LIST) depth++;
    else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) depth--;
    else if (byte === COMMA) expectsKey = depth === 1;
    else if (byte === QUOTE) {
      const end = closingQuote(json, at);
      if (expectsKey && end - at <= LONGEST_KEY) yield json.toString('latin1', at + 1, end);
      expectsKey = false;
      at = end;
    }
  }
}

function closingQuote(json: Buffer, opening: number): number {
  for (let at = json.indexOf(QUOTE, opening + 1); at >= 0; at = json.indexOf(QUOTE, at + 1)) {
    let backslashes = 0;
    while (json[at - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return json.length;
}
