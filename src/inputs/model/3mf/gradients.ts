// 3MF blends a triangle's corner colours as sRGB numbers, where the renderer blends vertex colours as light. A triangle
// on which the two would visibly differ gets its blend as a small texture.
import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import { plainTexture } from '../../../render/3d/material.js';
import { LINEAR_OF_BYTE, srgbByte } from '../common/srgb-bytes.js';
import type { Paint, Painter } from './paint.js';

const SIDE = 64;
/** In sRGB bytes, halfway along an edge. */
const LEAST_DIFFERENCE = 2;

function blendsDiffer(first: number, second: number): boolean {
  for (let shift = 0; shift < 24; shift += 8) {
    const [a, b] = [(first >> shift) & 255, (second >> shift) & 255];
    if (srgbByte((LINEAR_OF_BYTE[a] + LINEAR_OF_BYTE[b]) / 2) - (a + b) / 2 > LEAST_DIFFERENCE) return true;
  }
  return false;
}

/** `allowance` counts how many more textures may be made for the model. */
export function withGradients(painter: Painter, allowance: { gradients: number }): Painter {
  const gradients = new Map<Paint, Map<string, Paint>>();
  return (first, second, third) => {
    const paint = painter(first, second, third);
    if (!paint?.colorAt || (first === second && first === third)) return paint;
    const { colorAt, ...plain } = paint;
    const [a, b, c] = [colorAt(first), colorAt(second), colorAt(third)];
    if (!blendsDiffer(a, b) && !blendsDiffer(b, c) && !blendsDiffer(a, c)) return paint;
    const colors = [...new Set([a, b, c])].sort((x, y) => x - y);
    const known = cached(gradients, paint, () => new Map<string, Paint>());
    if (!known.has(`${colors}`) && allowance.gradients-- <= 0) return paint;
    return cached(known, `${colors}`, (): Paint => {
      const image = gradientOf(colors);
      return {
        ...plain,
        material: { ...plain.material, colorTexture: { ...plainTexture(image), wrapU: 'clamp', wrapV: 'clamp' } },
        uvAt: (index, axis) => (colorAt(index) === colors[axis + 1] ? SIDE - 0.5 : 0.5) / SIDE,
      };
    });
  };
}

/** The first colour is at the top left, the second to its right, and any third below it. */
function gradientOf([origin, across, down]: number[]): Bitmap {
  const height = down === undefined ? 1 : SIDE;
  const pixels = new Uint8ClampedArray(SIDE * height * 4);
  for (let at = 0; at < pixels.length; at++) {
    const channel = (color: number): number => (color >>> ((at % 4) * 8)) & 255;
    const [u, v] = [((at >> 2) % SIDE) / (SIDE - 1), Math.floor((at >> 2) / SIDE) / (SIDE - 1)];
    pixels[at] = channel(origin) * (1 - u - v) + channel(across) * u + channel(down ?? 0) * v;
  }
  return { width: SIDE, height, pixels: new Uint8Array(pixels.buffer) };
}
