// Flattens a stack of images into one, since a material has one image for each quantity.
import type { Bitmap } from '../../../base/bitmap.js';
import type { Budget } from '../../../base/limits.js';
import { type Affine, IDENTITY } from '../../../geometry/2d/affine.js';
import type { Wrap } from '../../../render/3d/material.js';
import type { ImageMap } from './appearance.js';
import { ALPHA, blankImage } from './channels.js';

/** Of one channel as it is stored, from 0 to 1. */
export type Blend = (top: number, under: number) => number;

export interface ImageLayer extends Pick<ImageMap, 'transform' | 'wrapU' | 'wrapV'> {
  image: Bitmap;
  blend: Blend;
  opacity: number;
}

/** Layers that repeat at different rates are not drawn finer than this. */
const LARGEST_SIDE = 2048;

function texelOf(coordinate: number, size: number, wrap: Wrap | undefined): number {
  const within = wrap === 'clamp' ? coordinate : coordinate - Math.floor(coordinate);
  return Math.max(0, Math.min(size - 1, Math.floor(within * size))) || 0;
}

/** From the bottom up. Layers whose transforms differ are drawn over the unit square of the coordinates. */
export function flattenLayers(layers: ImageLayer[], budget: Budget): Pick<ImageMap, 'image' | 'transform'> {
  const isAligned = layers.every(({ transform }) => `${transform}` === `${layers[0].transform}`);
  const transforms = layers.map(({ transform }): Affine => (isAligned || !transform ? IDENTITY : transform));
  const [width, height] = (['width', 'height'] as const).map((side, k) => {
    const sides = layers.map(({ image }, i) => {
      const repeats = Math.hypot(transforms[i][k * 2], transforms[i][k * 2 + 1]) || 1;
      return Math.max(image[side], Math.min(LARGEST_SIDE, Math.round(image[side] * repeats)));
    });
    return Math.max(...sides);
  });
  const flat = blankImage(width, height, budget);
  const pixels = new Uint8ClampedArray(flat.pixels.buffer);
  for (const [i, { image, blend, opacity, wrapU, wrapV }] of layers.entries()) {
    if (i > 0) budget.spend('imagePixels', width * height);
    const [a, b, c, d, e, f] = transforms[i];
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at += 4) {
        const [u, v] = [(x + 0.5) / width, 1 - (y + 0.5) / height];
        const row = texelOf(1 - (b * u + d * v + f), image.height, wrapV);
        const from = (row * image.width + texelOf(a * u + c * v + e, image.width, wrapU)) * 4;
        const share = (image.pixels[from + ALPHA] / 255) * opacity;
        for (let k = 0; k < 4; k++) {
          const [top, under] = [image.pixels[from + k], pixels[at + k]];
          const blended = k === ALPHA ? 255 : Math.max(0, Math.min(1, blend(top / 255, under / 255))) * 255;
          pixels[at + k] = i === 0 ? top : under + (blended - under) * share;
        }
      }
    }
  }
  return { image: flat, transform: isAligned ? layers[0].transform : undefined };
}
