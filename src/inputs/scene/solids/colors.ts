import { parseColor } from '../../../base/color.js';
import { invalid } from '../../../base/errors.js';

/** Four bytes for each of `count` vertices, from CSS colours, or from three or four numbers each. */
export function colorBytes(colors: (string | number)[], count: number, pointer: string): Uint8Array {
  const kind = typeof colors[0];
  const odd = colors.findIndex((color) => typeof color !== kind);
  if (odd >= 0) throw invalid(`${pointer}/${odd}`, 'The list must hold only CSS colours, or only numbers.');
  const size = colors.length / count;
  if (count && (kind === 'string' ? size !== 1 : size !== 3 && size !== 4)) {
    throw invalid(pointer, `Needs one CSS colour, or three or four numbers, for each of the ${count} vertices.`);
  }
  const bytes = new Uint8ClampedArray(count * 4).fill(255);
  for (const [i, color] of count ? colors.entries() : []) {
    if (typeof color === 'number') bytes[Math.floor(i / size) * 4 + (i % size)] = color * 255;
    else if (color === colors[i - 1]) bytes.copyWithin(i * 4, i * 4 - 4, i * 4);
    else
      bytes.set(
        parseColor(color, `${pointer}/${i}`).map((channel) => channel * 255),
        i * 4,
      );
  }
  return new Uint8Array(bytes.buffer);
}
