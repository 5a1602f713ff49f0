/** Bytes 128 to 165 of the DOS code pages 437 and 850: the accented letters of zips made by Western Windows. */
const DOS_LETTERS = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ';
const DOS_SHARP_S = 0xe1;

const CODE_PAGES = ['utf-8', 'windows-1252', 'ibm866', 'shift_jis', 'gbk', 'big5', 'euc-kr'];
let decoders: TextDecoder[] | undefined;

/** A zip does not say which code page a name is in, so a name that is not UTF-8 answers to each likely reading. */
export function legacyReadings(name: Uint8Array): string[] {
  decoders ??= CODE_PAGES.map((label) => new TextDecoder(label));
  const dos = Array.from(name, (byte) =>
    byte === DOS_SHARP_S ? 'ß' : (DOS_LETTERS[byte - 128] ?? String.fromCharCode(byte)),
  );
  return [dos.join(''), ...decoders.map((decoder) => decoder.decode(name))];
}
