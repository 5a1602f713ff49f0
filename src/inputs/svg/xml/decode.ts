import { isAscii, isUtf8 } from 'node:buffer';
import { asBuffer, fromWindows1252, toUtf8 } from '../../../base/encoding.js';

/** Files are often saved again in UTF-8 with their old declaration, so that is believed only of other bytes. */
export function decodeXml(source: Uint8Array): string {
  const bytes = asBuffer(toUtf8(source));
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString();
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  try {
    const decoder = new TextDecoder(label);
    if (!/^(utf|windows-1252)/.test(decoder.encoding)) return decoder.decode(bytes);
  } catch {
    // An unknown label gets the same guess as none.
  }
  return fromWindows1252(bytes);
}
