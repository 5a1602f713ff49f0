// Khronos textures. Basis Universal's transcoder unpacks ETC1S and UASTC. Of several levels or faces, the first is read.
import type { NodeBasisEncoder } from 'ktx2-encoder';
import type { Budget } from '../../base/limits.js';
import { BC1, BC2, BC3, BC7, bc4, bc5, storedTexels, type TexelFormat } from './blocks.js';
import { BGR, BGRA, GREY, RGBA } from './packed-pixels.js';
import { requireLength, type StoredImage } from './stored-image.js';

/** The part of the transcoder that is used here, which its package does not declare. */
interface Transcoder {
  KTX2File: new (
    bytes: Uint8Array,
  ) => {
    isValid(): boolean;
    isHDR(): boolean;
    startTranscoding(): number;
    transcodeImage(target: Uint8Array, ...settings: number[]): number;
    close(): void;
    delete(): void;
  };
}

const SIGNATURE = '\xabKTX 20\xbb\r\n\x1a\n';
/** With the index entry of the first level. */
const HEADER_BYTES = 104;
const BASIS_FORMAT = 0;
/** The first level, layer and face, as RGBA bytes, with the channels left where they are. */
const TRANSCODE_SETTINGS = [0, 0, 0, 13, 0, -1, -1];
const TRANSCODER_BYTES = 48 * 2 ** 20;

/** Each format that needs no transcoder, with Vulkan's numbers for it. */
const PLAIN_FORMATS: [TexelFormat, ...number[]][] = [
  [GREY, 9, 15],
  [{ bits: 24, masks: [0xff, 0xff00, 0xff0000, 0] }, 23, 29],
  [BGR, 30, 36],
  [RGBA, 37, 43],
  [BGRA, 44, 50],
  [BC1, 131, 132, 133, 134],
  [BC2, 135, 136],
  [BC3, 137, 138],
  [bc4(false), 139],
  [bc5(false), 141],
  [BC7, 145, 146],
];

/** Held weakly, because its memory never shrinks. */
let basis: WeakRef<NodeBasisEncoder> | undefined;

export const isKtx2 = (file: Buffer): boolean => file.toString('latin1', 0, SIGNATURE.length) === SIGNATURE;

export function openKtx2(file: Buffer, budget: Budget): StoredImage {
  requireLength(file, HEADER_BYTES, 'KTX2');
  const [number, width, scheme] = [12, 20, 44].map((at) => file.readUInt32LE(at));
  const height = Math.max(1, file.readUInt32LE(24));
  const [dataAt, length, unpacked] = [80, 88, 96].map((at) => Number(file.readBigUInt64LE(at)));
  requireLength(file, dataAt + length, 'KTX2');
  if (number === BASIS_FORMAT) {
    const pixels = (): Promise<Uint8Array> => {
      budget.check('unpackedBytes', unpacked);
      budget.reserve(TRANSCODER_BYTES + file.length + unpacked + width * height * 8, 'a KTX2 image');
      return transcode(file, width * height);
    };
    return { width, height, pixels };
  }
  const format = PLAIN_FORMATS.find((row) => row.includes(number))?.[0];
  if (format && scheme === 0) return storedTexels(file, dataAt, { width, height }, format, 'KTX2');
  const what = `${format ? 'supercompressed ' : ''}KTX2 images in Vulkan format ${number}`;
  throw new Error(`${what} are not read. Encode the image as ETC1S or UASTC`);
}

async function transcode(file: Buffer, count: number): Promise<Uint8Array> {
  const library = await import('ktx2-encoder');
  const loader = basis?.deref() ?? new library.NodeBasisEncoder();
  basis = new WeakRef(loader);
  const { KTX2File } = (await loader.init()) as unknown as Transcoder;
  // Bad data can leave the heap corrupt, so the transcoder is kept only once it has succeeded.
  basis = undefined;
  const texture = new KTX2File(file);
  const pixels = new Uint8Array(count * 4);
  if (texture.isValid() && texture.isHDR()) throw new Error('KTX2 images of high dynamic range are not read');
  if (!texture.isValid() || !texture.startTranscoding() || !texture.transcodeImage(pixels, ...TRANSCODE_SETTINGS)) {
    throw new Error('the KTX2 image is damaged');
  }
  texture.close();
  texture.delete();
  basis = new WeakRef(loader);
  return pixels;
}
