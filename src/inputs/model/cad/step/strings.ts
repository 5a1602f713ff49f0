import { isUtf8 } from 'node:buffer';

const ESCAPE = /''|\\\\|\\X([24])\\([\dA-F]*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\P[A-I]\\/gi;

function fromHex(digits: string, width: number): string {
  const codes = (digits.match(new RegExp(`.{${width}}`, 'g')) ?? []).map((code) => Number.parseInt(code, 16));
  return codes.map((code) => (code <= 0x10ffff ? String.fromCodePoint(code) : '')).join('');
}

/** What lies between the quotes, a character for each byte. Line breaks mean nothing, and newer files may use UTF-8. */
export function decodeString(written: string): string {
  const text = written.replace(/[\r\n]/g, '');
  const bytes = /[\x80-\xff]/.test(text) ? Buffer.from(text, 'latin1') : undefined;
  return (bytes && isUtf8(bytes) ? bytes.toString() : text).replace(ESCAPE, (whole, size, run, byte, shifted) => {
    if (size) return fromHex(run, size * 2);
    if (byte) return fromHex(byte, 2);
    if (shifted) return String.fromCharCode(shifted.charCodeAt(0) + 128);
    return whole.length === 2 ? whole[0] : '';
  });
}

/** Where the string that opens at `start` ends. Some exporters do not double an apostrophe in a name. */
export function endOfString(text: string, start: number): number {
  const closing = /'\s{0,200}(?:[,);]|\/\*)/y;
  for (let at = text.indexOf("'", start + 1); at >= 0; at = text.indexOf("'", at + 1)) {
    closing.lastIndex = at;
    if (text[at + 1] === "'") at++;
    else if (closing.test(text)) return at + 1;
  }
  return text.length;
}

export const isStepName = (name: string): boolean => /\.(ste?p|p21)$/i.test(name.trim());
