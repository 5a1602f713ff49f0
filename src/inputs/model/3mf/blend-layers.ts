import type { Bitmap } from '../../../base/bitmap.js';
import { LINEAR_OF_BYTE, srgbByte } from '../common/srgb-bytes.js';

/** A flat colour is an image of one pixel. */
export interface Layer {
  image: Bitmap;
  multiplies: boolean;
}

export function sizeOfBlend(layers: Layer[]): [width: number, height: number] {
  return [Math.max(...layers.map(({ image }) => image.width)), Math.max(...layers.map(({ image }) => image.height))];
}

/**
 * Flattens multiproperties, in linear light, into one opaque image.
 * Over a material, the other layers are blended among themselves and then laid on it, as paint is.
 */
export function blendLayers(layers: Layer[], startsWithMaterial: boolean): Bitmap {
  const [width, height] = sizeOfBlend(layers);
  const pixels = new Uint8Array(width * height * 4).fill(255);
  const first = startsWithMaterial && layers.length > 1 ? 1 : 0;
  const row = new Float32Array(width * 4);
  for (let y = 0; y < height; y++) {
    const v = (y + 0.5) / height;
    applyLayer(row, layers[first], v, first === 0 || layers[first].multiplies ? 'cover' : 'start');
    for (const layer of layers.slice(first + 1)) applyLayer(row, layer, v, layer.multiplies ? 'multiply' : 'mix');
    if (first === 1) applyLayer(row, layers[0], v, 'underlay');
    for (let at = 0; at < row.length; at++) {
      if (at % 4 < 3) pixels[y * row.length + at] = srgbByte(row[at]);
    }
  }
  return { width, height, pixels };
}

type Step = 'cover' | 'start' | 'mix' | 'multiply' | 'underlay';

function applyLayer(row: Float32Array, { image }: Layer, v: number, step: Step): void {
  const { width, height, pixels } = image;
  const rowStart = Math.floor(v * height) * width;
  const scale = width / row.length;
  for (let at = 0; at < row.length; at += 4) {
    const texel = (rowStart + Math.floor((at + 2) * scale)) * 4;
    const alpha = pixels[texel + 3] / 255;
    const share = step === 'mix' ? alpha : step === 'underlay' ? 1 - row[at + 3] : 1;
    for (let k = 0; k < 3; k++) {
      const color = LINEAR_OF_BYTE[pixels[texel + k]];
      row[at + k] = step === 'multiply' ? row[at + k] * color : color * share + row[at + k] * (1 - share);
    }
    if (step === 'mix') row[at + 3] = alpha + row[at + 3] * (1 - alpha);
    else if (step === 'multiply') row[at + 3] *= alpha;
    else row[at + 3] = step === 'start' ? alpha : 1;
  }
}
