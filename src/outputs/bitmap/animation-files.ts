// Joins still files into an animated one. Only the containers are written here: the coded pixels are copied.
import type { Box } from '../../geometry/2d/box.js';

export interface Still {
  file: Buffer;
  /** Its place on the canvas. In WebP, the corner must be even. */
  box: Box;
  delayMs: number;
}

export interface Canvas {
  width: number;
  height: number;
  hasAlpha: boolean;
  loops: boolean;
}

const littleEndian = (bytes: number, ...values: number[]): number[] =>
  values.flatMap((value) => Array.from({ length: bytes }, (_, i) => (value >>> (8 * i)) & 255));

function riffChunk(name: string, ...parts: (Buffer | number[])[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = Buffer.from(littleEndian(4, content.length));
  return Buffer.concat([Buffer.from(name), size, content, Buffer.alloc(content.length % 2)]);
}

function webpImageChunks(file: Buffer): Buffer[] {
  const chunks: Buffer[] = [];
  for (let at = 12, end = 0; at < file.length; at = end) {
    end = at + 8 + Math.ceil(file.readUInt32LE(at + 4) / 2) * 2;
    if (['ALPH', 'VP8 ', 'VP8L'].includes(file.toString('latin1', at, at + 4))) chunks.push(file.subarray(at, end));
  }
  return chunks;
}

/** Each still replaces the pixels of its box, transparent ones too. */
export function joinWebp(stills: Still[], { width, height, hasAlpha, loops }: Canvas): Buffer {
  const [ANIMATED, ALPHA, UNBLENDED] = [0x02, 0x10, 0x02];
  const frames = stills.map(({ file, box: { left, top, right, bottom }, delayMs }) => {
    const head = littleEndian(3, left / 2, top / 2, right - left - 1, bottom - top - 1, delayMs);
    return riffChunk('ANMF', [...head, UNBLENDED], ...webpImageChunks(file));
  });
  return riffChunk(
    'RIFF',
    Buffer.from('WEBP'),
    riffChunk('VP8X', littleEndian(4, ANIMATED | (hasAlpha ? ALPHA : 0)), littleEndian(3, width - 1, height - 1)),
    riffChunk('ANIM', littleEndian(4, hasAlpha ? 0 : 0xffffffff), littleEndian(2, loops ? 0 : 1)),
    ...frames,
  );
}

const [EXTENSION, CONTROL, IMAGE, TRAILER] = [0x21, 0xf9, 0x2c, 0x3b];
const [HAS_TABLE, TABLE_SIZE] = [0x80, 0x07];
const tableBytes = (flags: number): number => (flags & HAS_TABLE ? 6 << (flags & TABLE_SIZE) : 0);

/** The still's own palette becomes the frame's. */
function gifFrame({ file, box: { left, top, right, bottom }, delayMs }: Still, isCleared: boolean): Buffer {
  let at = 13 + tableBytes(file[10]);
  let [flags, table, transparency] = [file[10], file.subarray(13, at), [0, 0]];
  for (; file[at] === EXTENSION; at++) {
    if (file[at + 1] === CONTROL) transparency = [file[at + 3] & 1, file[at + 6]];
    for (at += 2; file[at]; ) at += file[at] + 1;
  }
  const pixels = at + 10 + tableBytes(file[at + 9]);
  if (file[at + 9] & HAS_TABLE) [flags, table] = [file[at + 9], file.subarray(at + 10, pixels)];
  const disposal = (isCleared ? 2 : 1) << 2;
  const control = [
    EXTENSION,
    CONTROL,
    4,
    disposal | transparency[0],
    ...littleEndian(2, delayMs / 10),
    transparency[1],
    0,
  ];
  const place = [IMAGE, ...littleEndian(2, left, top, right - left, bottom - top), HAS_TABLE | (flags & TABLE_SIZE)];
  return Buffer.concat([Buffer.from([...control, ...place]), table, file.subarray(pixels, -1)]);
}

/** With alpha, each still is cleared before the next, so its box must hold all that shows in it. */
export function joinGif(stills: Still[], { width, height, hasAlpha, loops }: Canvas): Buffer {
  const screen = [...Buffer.from('GIF89a'), ...littleEndian(2, width, height), 0x70, 0, 0];
  const looping = loops ? [EXTENSION, 0xff, 11, ...Buffer.from('NETSCAPE2.0'), 3, 1, 0, 0, 0] : [];
  const frames = stills.map((still) => gifFrame(still, hasAlpha));
  return Buffer.concat([Buffer.from([...screen, ...looping]), ...frames, Buffer.of(TRAILER)]);
}
