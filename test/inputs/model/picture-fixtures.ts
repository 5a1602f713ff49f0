import { sharp } from '../../../src/images/sharp.js';
import { renderModel } from '../../../src/index.js';

export async function picture(file, options = {}) {
  const { bytes, warnings } = await renderModel(Buffer.from(file), { width: 96, ...options });
  const { data, info } = await sharp(bytes).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { pixels: data, width: info.width, height: info.height, warnings };
}

/** In pixels, the longer side of the box round all that is drawn. */
export function extentOf({ pixels, width }) {
  const [columns, rows] = [new Set<number>(), new Set<number>()];
  for (let at = 0; at < pixels.length / 4; at++) {
    if (pixels[at * 4 + 3] === 0) continue;
    columns.add(at % width);
    rows.add(Math.floor(at / width));
  }
  return Math.max(0, ...[columns, rows].map((used) => Math.max(...used) - Math.min(...used) + 1));
}

export const differingBytes = (a, b) => a.pixels.filter((value, at) => value !== b.pixels[at]).length;
