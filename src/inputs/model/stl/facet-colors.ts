/**
 * Two conventions keep five bits a channel in a facet's spare bytes.
 * Materialise Magics writes `COLOR=` and a colour for the whole part in the header; a facet with its top bit clear has
 * its own, red lowest. VisCAM and SolidView set the top bit on a coloured facet, and put blue lowest.
 */
import { toLinear } from '../../../base/color.js';
import { asBuffer } from '../../../base/encoding.js';
import type { Material } from '../../../render/3d/material.js';
import { NO_COLOR, PLAIN_MATERIAL, packColor } from '../common/colors.js';

export interface Coloring {
  material: Material;
  /** Packed, one a corner. */
  colors?: Uint32Array;
}

const TOP_BIT = 0x8000;

export function readFacetColors(header: Uint8Array, attributes: Uint16Array): Coloring {
  const partColor = headerColor(header);
  const [count, first] = [attributes.length, attributes[0]];
  // Spare bytes that are all zero were never filled in, and do not mean a black part.
  if (count === 1 && first === 0) return uniform(partColor ?? NO_COLOR);
  const firstColor = facetColor(first, partColor);
  if (attributes.every((attribute) => facetColor(attribute, partColor) === firstColor)) return uniform(firstColor);
  const colors = new Uint32Array(count * 3);
  for (let facet = 0; facet < count; facet++) {
    colors[facet * 3] = colors[facet * 3 + 1] = colors[facet * 3 + 2] = facetColor(attributes[facet], partColor);
  }
  return { material: PLAIN_MATERIAL, colors };
}

function headerColor(bytes: Uint8Array): number | undefined {
  const at = asBuffer(bytes.subarray(0, 77)).indexOf('COLOR=');
  return at < 0 ? undefined : packColor(bytes[at + 6], bytes[at + 7], bytes[at + 8]);
}

const channel = (attribute: number, shift: number): number => (((attribute >> shift) & 31) * 255) / 31;

function facetColor(attribute: number, partColor: number | undefined): number {
  if (partColor === undefined) {
    if (attribute < TOP_BIT) return NO_COLOR;
    return packColor(channel(attribute, 10), channel(attribute, 5), channel(attribute, 0));
  }
  if (attribute >= TOP_BIT) return partColor;
  return packColor(channel(attribute, 0), channel(attribute, 5), channel(attribute, 10));
}

function uniform(color: number): Coloring {
  if (color === NO_COLOR) return { material: PLAIN_MATERIAL };
  const unit = (shift: number): number => ((color >> shift) & 255) / 255;
  return { material: { ...PLAIN_MATERIAL, color: toLinear([unit(0), unit(8), unit(16), 1]) } };
}
