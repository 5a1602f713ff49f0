import { cached } from '../../../base/cached.js';
import type { Material } from '../../../render/3d/material.js';
import type { Appearance } from '../materials/appearance.js';
import { MaterialMaker } from '../materials/material-maker.js';
import type { ReadContext } from '../model.js';
import { FbxObject } from './objects.js';
import { Shader } from './shaders.js';
import { FbxTextures, isTexture, layersOf, type TextureLayer } from './textures.js';

/** What some of a mesh's faces are drawn with. In version 6, textures belong to faces and not to materials. */
export interface Slot {
  material: FbxObject | undefined;
  /** By the property that they drive. */
  textures?: Map<string, TextureLayer[]>;
}

export interface FbxMaterial {
  material: Material;
  /** The names of the texture coordinates that its maps use. */
  uvSets: string[];
}

const NO_MATERIAL = new FbxObject({ name: 'Material', values: [], children: [] });

export class FbxMaterials {
  private readonly maker: MaterialMaker;
  private readonly textures: FbxTextures;
  private readonly made = new Map<string, Promise<FbxMaterial>>();

  /** `program` wrote the file. */
  constructor(
    objects: FbxObject[],
    private readonly program: string,
    context: ReadContext,
  ) {
    this.maker = new MaterialMaker(context);
    this.textures = new FbxTextures(objects, this.maker, context);
  }

  of({ material: source = NO_MATERIAL, textures = new Map() }: Slot): Promise<FbxMaterial> {
    const key = JSON.stringify([source.id, ...textures], (_, value) => (value instanceof FbxObject ? value.id : value));
    return cached(this.made, key, async () => {
      const shader = new Shader(source, this.program);
      const appearance: Appearance = source === NO_MATERIAL ? { maps: {} } : shader.appearance;
      const linked = source.sources.filter(({ object, property }) => isTexture(object) && !shader.ignores(property));
      const stacks = [...linked.map(({ object, property }) => [property, layersOf(object)] as const), ...textures];
      const uvSets: string[] = [];
      const colorTexture = stacks.find(([property]) => shader.roleOf(property) === 'color')?.[1][0].texture;
      for (const [property, layers] of stacks) {
        const role = shader.roleOf(property);
        // Exporters repeat the colour map as the ambient one, and ambient light does fall on the colour.
        const isColorAgain = /^Ambient/.test(property) && layers[0].texture === colorTexture;
        if (!role && !isColorAgain) this.textures.leaveOut(property, layers);
        const flat = role && !appearance.maps[role] && (await this.textures.flatten(property, layers));
        if (!role || !flat) continue;
        appearance.maps[role] = { ...flat.map, isInverted: role === 'roughness' && shader.isGloss(property) };
        uvSets[role === 'color' ? 'unshift' : 'push'](flat.uvSet);
      }
      return { material: await this.maker.make(appearance), uvSets };
    });
  }
}
