import { asBuffer, toUtf8 } from '../../../../base/encoding.js';
import { closingQuote, commentEnd, QUOTE } from './json-text.js';

const [COMMA, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Buffer.from(',{}[]');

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
  if (!/^\s*(\{|\/[/*])/.test(head)) return false;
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
    } else if (commentEnd(json, at) > at) at = commentEnd(json, at) - 1;
    else if (depth === 0 && byte > 0x20) return;
  }
}
