import type { Material, Texture } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, VERTEX_COLOR_MATERIAL } from '../common/colors.js';

/** How a set of triangles looks. Triangles with the same Paint object go in one mesh. */
export interface Paint {
  material: Material;
  /** Of the base material. */
  name?: string;
  /** Only where the file gives no colour: what a slicer prints it with, or 0 for the object's own filament. */
  filament?: number;
  /** The packed colour of a corner with this property index. */
  colorAt?(index: number): number;
  /** Its u (axis 0) or v (axis 1). */
  uvAt?(index: number, axis: number): number;
}

/** The paint of a triangle with these indices into one group, or undefined if they are out of range. */
export type Painter = (first: number, second: number, third: number) => Paint | undefined;

export const UNPAINTED: Paint = { material: PLAIN_MATERIAL, filament: 0 };

export function texturedMaterial(colorTexture: Texture): Material {
  return { ...VERTEX_COLOR_MATERIAL, colorTexture };
}
