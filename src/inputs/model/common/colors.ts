import { type Rgba, srgbFromLinear, WHITE } from '../../../base/color.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { DEFAULT_MATERIAL, type Material } from '../../../render/3d/material.js';
import type { ModelInstance } from '../model.js';

/** None of these formats promises a winding, so both sides are drawn. */
export const PLAIN_MATERIAL: Material = { ...DEFAULT_MATERIAL, doubleSided: true };

/** For a mesh whose vertices carry its colour. */
export const VERTEX_COLOR_MATERIAL: Material = { ...PLAIN_MATERIAL, color: WHITE };

const toByte = (value: number): number => (value > 0 ? Math.min(255, Math.round(value)) : 0);

/** Channels from 0 to 255 as one word, whose bytes in memory are a vertex colour. */
export function packColor(red: number, green: number, blue: number, alpha = 255): number {
  return (toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16) | (toByte(alpha) << 24)) >>> 0;
}

export function packLinear([red, green, blue, alpha]: Rgba): number {
  return packColor(srgbFromLinear(red) * 255, srgbFromLinear(green) * 255, srgbFromLinear(blue) * 255, alpha * 255);
}

export const DEFAULT_COLOR = packLinear(DEFAULT_MATERIAL.color);

/** Marks an entry that the file gives no colour, until `withColors`. It is wholly clear, so no visible colour is lost. */
export const NO_COLOR = packColor(1, 254, 2, 0);

const plainColors = new WeakSet<Rgba>([DEFAULT_MATERIAL.color]);

/** For a material that has an opacity but no colour of its own. */
export function plainColor(opacity: number): Rgba {
  if (opacity === 1) return DEFAULT_MATERIAL.color;
  const [red, green, blue] = DEFAULT_MATERIAL.color;
  const color: Rgba = [red, green, blue, opacity];
  plainColors.add(color);
  return color;
}

/** By identity, since a file may choose the same colour. */
export const isPlain = ({ color }: Material): boolean => plainColors.has(color);

/** Gives a mesh one colour a vertex, in place of the material's, which fills the gaps. `colors` is taken over. */
export function withColors(mesh: Mesh, material: Material, colors: Uint32Array): Omit<ModelInstance, 'worldFromMesh'> {
  let count = 0;
  for (let i = 0; i < colors.length; i++) if (colors[i] === NO_COLOR) count++;
  if (count === colors.length) return { mesh, material };
  const [red, green, blue, opacity] = material.color;
  const filler = packLinear([red, green, blue, 1]);
  const uncolored = new Uint32Array(count);
  for (let i = 0, found = 0; found < count; i++) {
    if (colors[i] !== NO_COLOR) continue;
    colors[i] = filler;
    uncolored[found++] = i;
  }
  return {
    mesh: { ...mesh, colors: colorBytes(colors) },
    material: {
      ...material,
      color: [1, 1, 1, opacity],
      alphaMode: hasTranslucency(colors) ? 'blend' : material.alphaMode,
    },
    ...(count > 0 && isPlain(material) && { uncolored }),
  };
}

export function colorBytes(packed: Uint32Array): Uint8Array {
  return new Uint8Array(packed.buffer, packed.byteOffset, packed.byteLength);
}

export function isUniform(colors: Uint32Array): boolean {
  for (let i = 1; i < colors.length; i++) if (colors[i] !== colors[0]) return false;
  return true;
}

/** Interpolating programs round opaque down by a step or two. */
function hasTranslucency(colors: Uint32Array): boolean {
  for (let i = 0; i < colors.length; i++) if (colors[i] >>> 24 < 250) return true;
  return false;
}
