// A material's numbers, held to what shading can take.
import { type Rgb, type Rgba, WHITE } from '../../../../base/color.js';
import { unit } from '../../common/srgb-bytes.js';
import { clamp, STRONGEST } from '../../materials/limits.js';
import type { Entry } from '../file/entry.js';

export const factorOf = (
  owner: Entry | undefined,
  key: string,
  fallback: number,
  least = 0,
  most = STRONGEST,
): number => clamp(owner?.number(key) ?? fallback, least, most);

export const shareOf = (owner: Entry | undefined, key: string, fallback: number): number =>
  factorOf(owner, key, fallback, 0, 1);

export const normalScaleOf = (reference: Entry | undefined): number => factorOf(reference, 'scale', 1, -STRONGEST);

// Exporters confuse colours of three and of four components, so either is taken for both.
export function rgbaOf(owner: Entry | undefined, key: string): Rgba {
  const [r = 1, g = 1, b = 1, a = 1] = owner?.numbers(key) ?? WHITE;
  return [unit(r), unit(g), unit(b), unit(a)];
}

export function rgbOf(owner: Entry | undefined, key: string, fallback: number, most = 1): Rgb {
  const [r = fallback, g = fallback, b = fallback] = owner?.numbers(key) ?? [];
  return [clamp(r, 0, most), clamp(g, 0, most), clamp(b, 0, most)];
}
