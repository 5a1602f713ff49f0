// Files before AutoCAD 2007 are in a code page that their header names, with escapes for other characters.
import { isUtf8 } from 'node:buffer';
import { asBuffer, fromWindows1252 } from '../../base/encoding.js';

const DOUBLE_BYTE: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };
const OTHERS: Record<string, string> = { 866: 'ibm866', 2312: 'gbk', 5: 'big5', 5601: 'euc-kr' };
/** By the digit after \M+. */
const BIG_FONT_PAGES = ['', '932', '950', '949', '1361', '936'];
/** The upper halves of the pages of DOS, which TextDecoder lacks. */
const DOS: Record<string, string> = {
  437: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
};

type Decoder = (bytes: Uint8Array) => string;
const decoders = new Map<string, Decoder>();

function decoderOf(name: string): Decoder | undefined {
  const number = /\d*$/.exec(name)?.[0] ?? '';
  if (!name || number === '1252' || /8859.1$|ascii|undefined/i.test(name)) return fromWindows1252;
  if (DOS[number])
    return (bytes) =>
      asBuffer(bytes)
        .toString('latin1')
        .replace(/[\x80-\xff]/g, (byte) => DOS[number][byte.charCodeAt(0) - 0x80]);
  const named = /8859/.test(name) ? `iso-8859-${number}` : /^mac/i.test(name) ? 'macintosh' : undefined;
  const label = named ?? DOUBLE_BYTE[number] ?? OTHERS[number] ?? `windows-${number}`;
  try {
    if (!decoders.has(label)) {
      const decoder = new TextDecoder(label);
      decoders.set(label, (bytes) => decoder.decode(bytes));
    }
    return decoders.get(label);
  } catch {
    return undefined;
  }
}

export class CodePage {
  /** Set once text has been read in a page that is not known. */
  hasGuessed = false;
  private readonly decoder: Decoder | undefined;
  private readonly isDoubleByte: boolean;

  constructor(
    readonly name: string,
    private readonly isUnicode: boolean,
  ) {
    this.decoder = decoderOf(name.slice(0, 40));
    this.isDoubleByte = name.slice(-3) in DOUBLE_BYTE;
  }

  /** Many exporters write UTF-8 whatever they declare. Only a double-byte character passes for it by chance. */
  decode(bytes: Uint8Array): string {
    if (isUtf8(bytes)) {
      const text = asBuffer(bytes).toString();
      if (this.isUnicode || !this.isDoubleByte || /[\u3000-\uffff]/.test(text)) return text;
    }
    this.hasGuessed ||= !this.decoder;
    return (this.decoder ?? fromWindows1252)(bytes);
  }
}

export function unescaped(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\\\|\\U\+([\da-f]{4})|\\M\+([1-5])([\da-f]{4})/gi, (whole, unit, page, pair) => {
    if (unit) return String.fromCharCode(Number.parseInt(unit, 16));
    return page ? (decoderOf(BIG_FONT_PAGES[page])?.(Buffer.from(pair, 'hex')) ?? '\ufffd') : whole;
  });
}
