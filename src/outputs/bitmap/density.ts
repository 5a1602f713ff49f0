// The density that a file declares, by which a word processor or a printer sizes it.
import { crc32 } from 'node:zlib';
import { asBuffer } from '../../base/encoding.js';

export const CSS_PIXELS_AN_INCH = 96;
export const MILLIMETRES_AN_INCH = 25.4;

/** Rewrites the pHYs chunk in place. sharp sets it only along with an EXIF block. */
export function setPngDensity(png: Uint8Array, dotsAnInch: number): void {
  const file = asBuffer(png);
  for (let at = 8; at + 21 <= file.length; at += 12 + file.readUInt32BE(at)) {
    if (file.toString('latin1', at + 4, at + 8) !== 'pHYs') continue;
    const dotsAMetre = Math.round((dotsAnInch * 1000) / MILLIMETRES_AN_INCH);
    file.writeUInt32BE(dotsAMetre, at + 8);
    file.writeUInt32BE(dotsAMetre, at + 12);
    file.writeUInt32BE(crc32(file.subarray(at + 4, at + 17)), at + 17);
    return;
  }
}
