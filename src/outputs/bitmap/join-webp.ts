// Joins still WebP files into an animated one. Only the container is written here: the coded pixels are copied.
import type { Box } from '../../geometry/2d/box.js';

export interface Still {
  file: Buffer;
  /** Its place on the canvas. The corner must be even. */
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
