import { isAscii, isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { asBuffer, fromWindows1252, toUtf8 } from '../../base/encoding.js';

/** Files are often saved again in UTF-8 with their old declaration, so that is believed only of other bytes. */
export function decodeXml(source: Uint8Array): string {
  const bytes = asBuffer(toUtf8(source));
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString();
  const decoder = declaredDecoder(bytes);
  return decoder && decoder.encoding !== 'windows-1252' ? decoder.decode(bytes) : fromWindows1252(bytes);
}

/** For a document that comes in pieces, of which `head` is the first. */
export function chunkDecoder(head: Uint8Array): (chunk: Uint8Array) => string {
  const order = head[0] === 0xfe || head[0] === 0 ? 'be' : head[0] === 0xff || head[1] === 0 ? 'le' : undefined;
  const isSavedAgain = !isAscii(head) && isUtf8(head);
  const decoder = order ? new TextDecoder(`utf-16${order}`) : isSavedAgain ? undefined : declaredDecoder(head);
  if (decoder) return (chunk) => decoder.decode(chunk, { stream: true });
  const utf8 = new StringDecoder();
  return (chunk) => (isAscii(chunk) ? asBuffer(chunk).toString('latin1') : utf8.write(chunk));
}

/** Undefined for Unicode, and for a label that is not known. */
function declaredDecoder(head: Uint8Array): TextDecoder | undefined {
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(asBuffer(head).toString('latin1', 0, 200))?.[1];
  try {
    const decoder = new TextDecoder(label);
    return decoder.encoding.startsWith('utf') ? undefined : decoder;
  } catch {
    return undefined;
  }
}
