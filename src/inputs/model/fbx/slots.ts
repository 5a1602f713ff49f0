import { cached } from '../../../base/cached.js';
import type { Budget } from '../../../base/limits.js';
import type { Slot } from './materials.js';
import type { FbxObject } from './objects.js';
import { arrayIn, childOf, childrenOf, type FbxRecord, textIn } from './record.js';
import { isTexture, layersOf, type TextureLayer } from './textures.js';

/** As `LayerElementEmissive_Textures`. The one with no quantity in its name is for the colour. */
const TEXTURE_LAYER = /^LayerElement(?:Texture|(\w+?)_?Textures)$/;
const MOST_LAYERS = 64;

/** Gives each face's entry of a layer that has one for each, or one for all. */
export function byFace(layer: FbxRecord | undefined, name: string): (face: number) => number | undefined {
  const values = arrayIn(layer, name);
  const isAllSame = textIn(layer, 'MappingInformationType') === 'AllSame';
  return (face) => values?.[isAllSame ? 0 : face];
}

/** The slots of a model, of which there is at least one, and the slot of each face. */
export function slotsOf(
  model: FbxObject,
  { record }: FbxObject,
  budget: Budget,
): { slots: Slot[]; slotOf: (face: number) => number } {
  const materials = model.linked('Material');
  const materialLayer = childOf(record, 'LayerElementMaterial');
  const textures = model.sources.map(({ object }) => object).filter(isTexture);
  const layers = record.children.filter(({ name }) => TEXTURE_LAYER.test(name)).slice(0, MOST_LAYERS);
  let materialOf: ReturnType<typeof byFace> | undefined;
  const materialIndex = (face: number): number => {
    materialOf ??= byFace(materialLayer, 'Materials');
    return materialOf(face) ?? 0;
  };
  if (textures.length === 0 || layers.length === 0) {
    return {
      slots: (materials.length > 0 ? materials : [undefined]).map((material) => ({ material })),
      slotOf: materialIndex,
    };
  }

  const textureOf = layers.map((layer) => byFace(layer, 'TextureId'));
  const uvSets = childrenOf(record, 'LayerElementUV').map((set) => textIn(set, 'Name'));
  const slots: Slot[] = [];
  const addSlot = (material: number, ids: (number | undefined)[]): number => {
    budget.spend('elements', 1);
    const stacks = new Map<string, TextureLayer[]>();
    for (const [i, layer] of layers.entries()) {
      const texture = textures[ids[i] ?? -1];
      if (!texture) continue;
      const [lowest, ...rest] = layersOf(texture);
      const [mode, opacity] = [textIn(layer, 'BlendMode') || 0, arrayIn(layer, 'TextureAlpha')?.[0] ?? 1];
      const uvSet = uvSets.includes(lowest.uvSet) ? lowest.uvSet : (uvSets[Number(layer.values[0])] ?? uvSets[0] ?? '');
      const property = TEXTURE_LAYER.exec(layer.name)?.[1] ?? 'Diffuse';
      cached(stacks, property, () => []).push({ ...lowest, mode, opacity, uvSet }, ...rest);
    }
    return slots.push({ material: materials[material] ?? materials[0], textures: stacks }) - 1;
  };
  const numbers = new Map<string, number>();
  const faces = arrayIn(record, 'PolygonVertexIndex')?.filter((corner) => corner < 0).length || 1;
  const faceSlots = new Uint32Array(faces).map((_, face) => {
    const [material, ids] = [materialIndex(face), textureOf.map((of) => of(face))];
    return cached(numbers, `${material} ${ids}`, () => addSlot(material, ids));
  });
  return { slots, slotOf: (face) => faceSlots[face] ?? 0 };
}
