import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Texture } from '../../../render/3d/material.js';
import { colorBytes, VERTEX_COLOR_MATERIAL } from '../common/colors.js';
import { blendLayers, sizeOfBlend } from './blend-layers.js';
import { type Paint, type Painter, texturedMaterial } from './paint.js';
import { type ColorGroup, type LayerGroup, type MaterialGroup, packed, type TextureGroup } from './properties.js';

/** A layer of multiproperties. A texture that cannot be had leaves its layer out. */
export interface LayerSource {
  group: MaterialGroup | ColorGroup | TextureGroup;
  texture?: Texture;
  /** Its place in the group's lists. */
  slot: number;
}

/** How many more texels may be blended for the model. Every colour under a texture needs an image of its own. */
export interface Allowance {
  texels: number;
}

/** The pipeline draws one texture a surface, so layers are blended beforehand, in the top texture's coordinates. */
export function layerPainter(
  { entries, methods }: LayerGroup,
  sources: LayerSource[],
  allowance: Allowance,
  warnings: Warnings,
): Painter {
  const indexIn = ({ slot }: LayerSource, entry: number): number => entries[entry][slot] ?? 0;
  const uvOf = (source: LayerSource, entry: number, axis: number): number =>
    source.group.kind === 'texture' ? source.group.uvs[indexIn(source, entry) * 2 + axis] : 0;
  const colorOf = (source: LayerSource, entry: number): number => {
    const { group } = source;
    if (group.kind === 'texture') return 0;
    const index = indexIn(source, entry);
    return group.kind === 'colors' ? group.colors[index] : packed(group.materials[index].color);
  };
  const layersOf = (used: LayerSource[], entry: number) =>
    used.map((source) => ({
      image: source.texture?.image ?? onePixel(colorOf(source, entry)),
      multiplies: methods[source.slot - 1] === 'multiply',
    }));
  const simplified = (): void =>
    warnings.add('unsupported_feature', 'Some layers of 3MF multiproperties cannot be blended, and are simplified.');

  const base = sources[0].group.kind === 'materials' ? sources[0].group : undefined;
  const nameOf = (entry: number): string | undefined => base?.materials[indexIn(sources[0], entry)].name;
  const top = sources.findLast(({ texture }) => texture);
  const inRange = entries.map((_, entry) => sources.every((source) => indexIn(source, entry) < sizeOf(source.group)));
  const paints = new Map<string | undefined, Paint>();
  const colors = new Map<number, number>();

  const colorAt = (entry: number): number =>
    cached(colors, entry, () => new Uint32Array(blendLayers(layersOf(sources, entry), !!base).pixels.buffer)[0]);

  const texturedPaint = (top: LayerSource, texture: Texture, corners: number[]): Paint => {
    const [entry] = corners;
    const followsTop = (source: LayerSource): boolean =>
      corners.every((corner) => [0, 1].every((axis) => uvOf(source, corner, axis) === uvOf(top, corner, axis)));
    const used = sources.filter((source) => !source.texture || followsTop(source));
    const hasGradient = used.some((source) => corners.some((at) => colorOf(source, at) !== colorOf(source, entry)));
    if (hasGradient || used.length < sources.length) simplified();
    const uvAt = (index: number, axis: number): number => uvOf(top, index, axis);
    const key = `${used.map((source) => `${source.slot}:${colorOf(source, entry)}`)} ${nameOf(entry)}`;
    const known = paints.get(key);
    if (known) return known;

    const layers = layersOf(used, entry);
    const [width, height] = sizeOfBlend(layers);
    allowance.texels -= width * height;
    if (allowance.texels < 0) {
      simplified();
      return cached(paints, undefined, () => ({ material: texturedMaterial(texture), uvAt }));
    }
    const material = texturedMaterial({ ...texture, image: blendLayers(layers, !!base) });
    return cached(paints, key, () => ({ material, name: nameOf(entry), uvAt }));
  };

  return (first, second, third) => {
    if (!inRange[first] || !inRange[second] || !inRange[third]) return undefined;
    if (top?.texture) return texturedPaint(top, top.texture, [first, second, third]);
    const name = nameOf(first);
    return cached(paints, name, () => ({ material: VERTEX_COLOR_MATERIAL, name, colorAt }));
  };
}

function sizeOf(group: LayerSource['group']): number {
  if (group.kind === 'texture') return group.uvs.length / 2;
  return group.kind === 'colors' ? group.colors.length : group.materials.length;
}

const onePixel = (color: number): Bitmap => ({ width: 1, height: 1, pixels: colorBytes(Uint32Array.of(color)) });
