// What a document must know of a JPEG to hold it as it came.
import type { Metadata } from 'sharp';
import type { Affine } from '../geometry/2d/affine.js';

export interface StoredJpeg {
  bytes: Uint8Array;
  /** Before any turn. */
  width: number;
  height: number;
  channels: number;
  /** An ICC profile that suits the channels. */
  profile?: Uint8Array;
  /** Adobe's programs store CMYK as 255 minus the ink. */
  isInverted: boolean;
  /** The turn that its EXIF orientation asks for, in pixels. */
  shownFromStored: Affine;
}

const PROFILE_SPACES: Record<number, string | undefined> = { 1: 'GRAY', 3: 'RGB ', 4: 'CMYK' };
const [BASELINE, PROGRESSIVE, START_OF_SCAN, ADOBE] = [0xc0, 0xc2, 0xda, 0xee];

/** The start of each segment's content, by its marker, up to the first scan. */
function segmentsOf(file: Buffer): Map<number, number> {
  const segments = new Map<number, number>();
  for (let at = 2; at + 4 <= file.length && file[at + 1] !== START_OF_SCAN; ) {
    // Padding and stray bytes may lie between segments.
    const isMarker = file[at] === 0xff && file[at + 1] !== 0xff && file[at + 1] !== 0;
    if (isMarker) segments.set(file[at + 1], at + 4);
    at += isMarker ? 2 + file.readUInt16BE(at + 2) : 1;
  }
  return segments;
}

function turnOf(orientation: number, width: number, height: number): Affine {
  const turns: Affine[] = [
    [1, 0, 0, 1, 0, 0],
    [-1, 0, 0, 1, width, 0],
    [-1, 0, 0, -1, width, height],
    [1, 0, 0, -1, 0, height],
    [0, 1, 1, 0, 0, 0],
    [0, 1, -1, 0, height, 0],
    [0, -1, -1, 0, height, width],
    [0, -1, 1, 0, 0, width],
  ];
  return turns[orientation - 1] ?? turns[0];
}

/** Undefined unless it has Huffman codes and eight bits, which is all that viewers can be relied on to read. */
export function storedJpegOf(file: Buffer, facts: Metadata): StoredJpeg | undefined {
  const { width, height, orientation = 1, icc } = facts;
  const segments = segmentsOf(file);
  const frame = [...segments].find(([marker]) => marker >= BASELINE && marker <= PROGRESSIVE)?.[1];
  if (!frame || file[frame] !== 8) return undefined;
  const [channels, adobe] = [file[frame + 5], segments.get(ADOBE)];
  if (!PROFILE_SPACES[channels]) return undefined;
  const isSuited =
    icc?.toString('latin1', 16, 20) === PROFILE_SPACES[channels] &&
    icc?.toString('latin1', 36, 40) === 'acsp' &&
    icc.readUInt32BE(0) <= icc.length;
  return {
    bytes: file,
    width,
    height,
    channels,
    profile: isSuited ? icc : undefined,
    isInverted: channels === 4 && adobe !== undefined && file.toString('latin1', adobe, adobe + 5) === 'Adobe',
    shownFromStored: turnOf(orientation, width, height),
  };
}
