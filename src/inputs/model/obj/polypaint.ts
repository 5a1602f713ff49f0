import { asBuffer } from '../../../base/encoding.js';
import { NO_COLOR, packColor } from '../common/colors.js';

const MARK = '#MRGB ';
/** ZBrush writes 64 colours a line. */
const LONGEST_LINE = 4096;

/** ZBrush keeps vertex colours in comments, as eight hexadecimal digits each: a mask, red, green and blue. */
export function readPolypaint(text: Uint8Array, vertexCount: number): Uint32Array | undefined {
  const file = asBuffer(text);
  let colors: Uint32Array | undefined;
  for (let at = file.indexOf(MARK), vertex = 0; at >= 0 && vertex < vertexCount; at = file.indexOf(MARK, at)) {
    at += MARK.length;
    const bytes = Buffer.from(file.toString('latin1', at, at + LONGEST_LINE), 'hex');
    for (let k = 0; k + 4 <= bytes.length && vertex < vertexCount; k += 4) {
      colors ??= new Uint32Array(vertexCount).fill(NO_COLOR);
      colors[vertex++] = packColor(bytes[k + 1], bytes[k + 2], bytes[k + 3]);
    }
  }
  return colors;
}
