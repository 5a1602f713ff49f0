// Glyphs that are PNG files, in a CBDT or sbix table. HarfBuzz finds the file, but this build of it does not place it.
import type * as hb from 'harfbuzzjs';
import { asBuffer } from '../base/encoding.js';
import { type Box, boxAt } from '../geometry/2d/box.js';
import type { ColorLayer } from './color-glyph.js';

function tableOf({ face }: hb.Font, tag: string): Buffer | undefined {
  const table = face.referenceTable(tag);
  return table && asBuffer(table);
}

const largest = (count: number, valueAt: (index: number) => number): number =>
  Math.max(...Array.from({ length: Math.min(count, 256) }, (_, i) => valueAt(i)));

/** In both tables a glyph's metrics lie just before its file, and HarfBuzz takes the largest strike. */
function placeOf(font: hb.Font, png: Buffer, width: number, height: number): Box | undefined {
  const inEms = (x: number, y: number, size: number): Box => boxAt(x / size, -y / size, width / size, height / size);
  const [sbix, cbdt, cblc] = ['sbix', 'CBDT', 'CBLC'].map((tag) => tableOf(font, tag));
  if (sbix) {
    const at = sbix.indexOf(png);
    const size = largest(sbix.readUInt32BE(4), (i) => sbix.readUInt16BE(sbix.readUInt32BE(8 + i * 4)));
    return inEms(sbix.readInt16BE(at - 8), sbix.readInt16BE(at - 6) + height, size);
  }
  if (!cbdt || !cblc) return undefined;
  const size = largest(cblc.readUInt32BE(4), (i) => cblc.readUInt8(8 + i * 48 + 45));
  const file = cbdt.indexOf(png);
  // The metrics are the small record or the big one, and then the file's length.
  const at = [file - 9, file - 12].find((start) => cbdt[start] === height && cbdt[start + 1] === width);
  return at === undefined ? undefined : inEms(cbdt.readInt8(at + 2), cbdt.readInt8(at + 3), size);
}

export function bitmapLayerOf(font: hb.Font, id: number): ColorLayer | undefined {
  const bytes = font.getGlyphColorPng(id);
  if (!bytes) return undefined;
  try {
    const png = asBuffer(bytes);
    const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
    const { ascender, descender } = font.hExtents();
    const [top, tall] = [-ascender / font.face.upem, (ascender - descender) / font.face.upem];
    const box = placeOf(font, png, width, height) ?? boxAt(0, top, (tall * width) / height, tall);
    return { kind: 'png', bytes, width, height, box };
  } catch (error) {
    // A table that is cut short has no glyph here.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
