import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import { toLinear } from '../../../base/color.js';
import { quote } from '../../../base/errors.js';
import { type Material, plainTexture, type Texture } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, VERTEX_COLOR_MATERIAL } from '../common/colors.js';
import type { ReadContext } from '../model.js';
import type { FileIndex } from '../upload/file-index.js';
import type { UploadedFile } from '../upload/uploaded-file.js';
import { UNSET } from './attributes.js';
import { withGradients } from './gradients.js';
import { type LayerSource, layerPainter } from './layer-painter.js';
import { type Paint, type Painter, texturedMaterial, UNPAINTED } from './paint.js';
import type { Part } from './part.js';
import type { BaseMaterial, Finish, LayerGroup, PropertyGroup, TextureGroup } from './properties.js';

/** Eight textures of the usual size. */
const MOST_BLENDED_TEXELS = 2 ** 25;
/** A mesh with more has triangles too small to show how their colours are blended. */
const MOST_GRADIENTS = 256;
const OPAQUE = 0xff000000;

/** Turns the property groups that meshes use into paints. Only the textures that are drawn are decoded. */
export class Palette {
  private readonly painters = new Map<PropertyGroup, Promise<Painter>>();
  private readonly images = new Map<UploadedFile, Promise<Bitmap | undefined>>();
  private readonly allowance = { texels: MOST_BLENDED_TEXELS, gradients: MOST_GRADIENTS };

  constructor(
    private readonly archive: FileIndex,
    private readonly context: ReadContext,
  ) {}

  async painterFor(part: Part, groupId: number): Promise<Painter> {
    const group = part.properties.groups.get(groupId);
    if (group)
      return cached(this.painters, group, async () =>
        withGradients(await this.makePainter(part, group), this.allowance),
      );
    return () => (groupId === UNSET ? UNPAINTED : undefined);
  }

  private async makePainter(part: Part, group: PropertyGroup): Promise<Painter> {
    if (group.kind === 'layers') return this.makeLayerPainter(part, group);
    if (group.kind === 'materials') {
      const finishes = part.properties.finishes.get(group.finishId);
      const paints = group.materials.map((base, i) => ({ material: materialOf(base, finishes?.[i]), name: base.name }));
      return (first) => paints[first];
    }
    if (group.kind === 'colors') {
      // A colour's alpha counts only between layers.
      const colorAt = (index: number): number => group.colors[index] | OPAQUE;
      const finishes = part.properties.finishes.get(group.finishId);
      const painters = new Map<string, Painter>();
      const painterOf = (finish?: Finish): Painter =>
        cached(painters, `${finish?.metallic} ${finish?.roughness}`, () =>
          withinRange(group.colors.length, { material: { ...VERTEX_COLOR_MATERIAL, ...finish }, colorAt }),
        );
      return finishes ? (first, second, third) => painterOf(finishes[first])(first, second, third) : painterOf();
    }
    const texture = await this.textureOf(part, group);
    if (!texture) return () => UNPAINTED;
    const uvAt = (index: number, axis: number): number => group.uvs[index * 2 + axis];
    return withinRange(group.uvs.length / 2, { material: texturedMaterial(texture), uvAt });
  }

  private async makeLayerPainter(part: Part, layers: LayerGroup): Promise<Painter> {
    const sources: LayerSource[] = [];
    for (const [slot, id] of layers.groupIds.entries()) {
      const group = part.properties.groups.get(id);
      if (!group || group.kind === 'layers') return () => undefined;
      if (group.kind !== 'texture' && part.properties.finishes.has(group.finishId)) {
        this.context.warnings.add(
          'unsupported_feature',
          'Layers of 3MF multiproperties are drawn without their metallic finish.',
        );
      }
      const texture = group.kind === 'texture' ? await this.textureOf(part, group) : undefined;
      if (texture || group.kind !== 'texture') sources.push({ group, texture, slot });
    }
    return sources.length > 0 ? layerPainter(layers, sources, this.allowance, this.context.warnings) : () => UNPAINTED;
  }

  private async textureOf(part: Part, { textureId, uvs }: TextureGroup): Promise<Texture | undefined> {
    const { path = '', isBounded, ...sampling } = part.properties.textures.get(textureId) ?? {};
    const file = this.archive.find(path, part.file.name);
    if (!file) {
      this.context.warnings.add(
        'missing_file',
        `The texture ${path ? quote(path) : textureId} is not in the 3MF file.`,
      );
      return undefined;
    }
    if (isBounded && uvs.some((value) => value < 0 || value > 1)) {
      this.context.warnings.add(
        'unsupported_feature',
        `The edge of the texture ${quote(path)} is stretched where it should end.`,
      );
    }
    const image = await cached(this.images, file, () => this.context.decodeTexture(file.bytes(), file.name));
    return image && { ...plainTexture(image), ...sampling };
  }
}

function withinRange(size: number, paint: Paint): Painter {
  return (first, second, third) => (Math.max(first, second, third) < size ? paint : undefined);
}

function materialOf({ color }: BaseMaterial, finish?: Finish): Material {
  if (!color) return { ...PLAIN_MATERIAL, ...finish };
  // Some exporters write an alpha of zero for solid parts, and nobody prints an invisible one.
  const alpha = color[3] || 1;
  const alphaMode = alpha < 1 ? 'blend' : 'opaque';
  return { ...PLAIN_MATERIAL, ...finish, color: toLinear([color[0], color[1], color[2], alpha]), alphaMode };
}
