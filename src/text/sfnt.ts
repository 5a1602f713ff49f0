// Reads what choosing a font needs from a TTF, OTF or collection, so that a folder of them is listed without loading any.

/** Gives `length` bytes of the file from `offset`, or fewer at its end. */
export type ReadAt = (offset: number, length: number) => Buffer;

export interface FaceInfo {
  /** Its place in a collection. */
  index: number;
  families: string[];
  /** A variable font spans a range. */
  weights: [number, number];
  isItalic: boolean;
  /** OpenType's width class, from 1 to 9. */
  stretch: number;
  /** It has a table of colour glyphs. */
  isColor: boolean;
  covers(codePoint: number): boolean;
}

export const NORMAL_STRETCH = 5;

const SIGNATURES = ['\0\x01\0\0', 'OTTO', 'true'];
const MOST_FACES = 256;
const LARGEST_TABLE = 2 ** 24;

function familiesIn(name: Buffer): string[] {
  const families = new Set<string>();
  // The typographic family (16) comes first: it groups every weight under one name. The last two name this face.
  for (const wanted of [16, 1, 4, 6]) {
    for (let i = 0, at = 6; i < Math.min(name.readUInt16BE(2), 2000); i++, at += 12) {
      if (name.readUInt16BE(at + 6) !== wanted) continue;
      const start = name.readUInt16BE(4) + name.readUInt16BE(at + 10);
      const bytes = name.subarray(start, start + Math.min(400, name.readUInt16BE(at + 8)));
      families.add(new TextDecoder(name.readUInt16BE(at) === 1 ? 'latin1' : 'utf-16be').decode(bytes));
    }
  }
  return [...families];
}

/** First and last code point of each range that the character map lists. */
function rangesIn(cmap: Buffer): number[] {
  const subtables = Array.from({ length: cmap.readUInt16BE(2) }, (_, i) => cmap.readUInt32BE(8 + i * 8));
  const full = subtables.find((at) => cmap.readUInt16BE(at) === 12);
  const basic = subtables.find((at) => cmap.readUInt16BE(at) === 4);
  const ranges: number[] = [];
  if (full !== undefined) {
    for (let i = 0, at = full + 16; i < cmap.readUInt32BE(full + 12); i++, at += 12)
      ranges.push(cmap.readUInt32BE(at), cmap.readUInt32BE(at + 4));
  } else if (basic !== undefined) {
    const size = cmap.readUInt16BE(basic + 6);
    for (let i = 0; i < size; i += 2)
      ranges.push(cmap.readUInt16BE(basic + 16 + size + i), cmap.readUInt16BE(basic + 14 + i));
  }
  return ranges;
}

export function isInRanges(ranges: ArrayLike<number>, codePoint: number): boolean {
  for (let i = 0; i < ranges.length; i += 2) if (ranges[i] <= codePoint && codePoint <= ranges[i + 1]) return true;
  return false;
}

function weightRange(os2: Buffer | undefined, fvar: Buffer | undefined): [number, number] {
  for (let i = 0; fvar && i < fvar.readUInt16BE(8); i++) {
    const at = fvar.readUInt16BE(4) + i * fvar.readUInt16BE(10);
    if (fvar.toString('latin1', at, at + 4) === 'wght') return [fvar.readInt16BE(at + 4), fvar.readInt16BE(at + 12)];
  }
  const weight = os2?.readUInt16BE(4) || 400;
  return [weight, weight];
}

function readFace(read: ReadAt, start: number, index: number): FaceInfo {
  const header = read(start, 12);
  if (!SIGNATURES.includes(header.toString('latin1', 0, 4)))
    throw new Error('it is not a TTF, OTF, TTC, WOFF or WOFF2 file');
  const directory = read(start + 12, header.readUInt16BE(4) * 16);
  const places = new Map<string, [number, number]>();
  for (let at = 0; at < directory.length; at += 16) {
    places.set(directory.toString('latin1', at, at + 4), [
      directory.readUInt32BE(at + 8),
      directory.readUInt32BE(at + 12),
    ]);
  }
  for (const [offset, length] of places.values())
    if (length && !read(offset + length - 1, 1).length) throw new Error('it is truncated');
  const table = (tag: string): Buffer | undefined => {
    const place = places.get(tag);
    return place && read(place[0], Math.min(place[1], LARGEST_TABLE));
  };
  if (!['glyf', 'CFF ', 'CFF2', 'CBDT', 'sbix'].some((tag) => places.has(tag))) throw new Error('it has no outlines');
  const [name, os2, cmap] = [table('name'), table('OS/2'), table('cmap')];
  if (!cmap) throw new Error('it has no character map');
  const ranges = Uint32Array.from(rangesIn(cmap));
  return {
    index,
    families: name ? familiesIn(name) : [],
    weights: weightRange(os2, table('fvar')),
    isItalic: Boolean(os2 && os2.readUInt16BE(62) & 0x201),
    stretch: os2?.readUInt16BE(6) ?? NORMAL_STRETCH,
    isColor: ['COLR', 'CBDT', 'sbix'].some((tag) => places.has(tag)),
    covers: (codePoint) => isInRanges(ranges, codePoint),
  };
}

/** Throws an Error that gives the cause. */
export function readFaces(read: ReadAt): FaceInfo[] {
  try {
    const header = read(0, 12);
    if (header.toString('latin1', 0, 4) !== 'ttcf') return [readFace(read, 0, 0)];
    const count = Math.min(header.readUInt32BE(8), MOST_FACES);
    return Array.from({ length: count }, (_, index) => readFace(read, read(12 + index * 4, 4).readUInt32BE(0), index));
  } catch (error) {
    throw error instanceof RangeError ? new Error('it is truncated or damaged') : error;
  }
}
