import { cached } from '../../../base/cached.js';
import { unit } from '../common/srgb-bytes.js';
import type { ImageMap } from '../materials/appearance.js';
import { flattenLayers, type ImageLayer } from '../materials/layers.js';
import type { MaterialMaker } from '../materials/material-maker.js';
import type { ReadContext } from '../model.js';
import { uvTransform } from '../scene-graph/transforms.js';
import { blendOf, normal } from './blend-modes.js';
import type { FbxObject } from './objects.js';
import { arrayIn, asText, childOf, textIn } from './record.js';

export interface TextureLayer {
  texture: FbxObject;
  mode: number | string;
  opacity: number;
  /** The name of its texture coordinates. */
  uvSet: string;
}

const LONGEST_CHAIN = 8;
const MOST_LAYERS = 64;

export const isTexture = ({ type }: FbxObject): boolean => type.endsWith('Texture');

function fileNameOf(object: FbxObject): string {
  const { record } = object;
  const name = textIn(record, 'RelativeFilename') || textIn(record, 'FileName') || textIn(record, 'Filename');
  // The bitmaps of 3ds Max's renderers keep it in a property.
  return name || object.text([...object.own.keys()].find((key) => /\|(filename|HDRIMapName)$/i.test(key)) ?? '');
}

function contentOf({ record }: FbxObject): Uint8Array | undefined {
  const values = childOf(record, 'Content')?.values ?? [];
  const pieces = values.map((value) => (value instanceof Uint8Array ? value : Buffer.from(asText(value), 'base64')));
  const content = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  return content.length > 0 ? content : undefined;
}

/** The images of a texture, from the bottom up. It looks through nodes such as 3ds Max puts before a normal map. */
export function layersOf(start: FbxObject): TextureLayer[] {
  const layers: TextureLayer[] = [];
  let visits = 0;
  const visit = (texture: FbxObject, mode: number, opacity: number, depth: number): void => {
    const inner = texture.sources.map(({ object }) => object).filter(isTexture);
    if (fileNameOf(texture) || inner.length === 0 || depth > LONGEST_CHAIN || ++visits > MOST_LAYERS) {
      layers.push({ texture, mode, opacity, uvSet: texture.text('UVSet') });
    } else if (texture.type === 'LayeredTexture') {
      const [modes, alphas] = [arrayIn(texture.record, 'BlendModes'), arrayIn(texture.record, 'Alphas')];
      for (const [i, layer] of inner.slice(0, MOST_LAYERS).entries()) {
        visit(layer, i === 0 ? mode : (modes?.[i] ?? 0), opacity * (alphas?.[i] ?? 1), depth + 1);
      }
    } else visit(inner[0], mode, opacity, depth + 1);
  };
  visit(start, 0, 1, 0);
  return layers;
}

export class FbxTextures {
  /** By file name, since only the first of the videos that share an image holds it. */
  private readonly embedded = new Map<string, Uint8Array>();
  private readonly flattened = new Map<string, Pick<ImageMap, 'image' | 'transform'>>();

  constructor(
    objects: FbxObject[],
    private readonly maker: MaterialMaker,
    private readonly context: ReadContext,
  ) {
    for (const video of objects.filter(({ type }) => type === 'Video')) {
      const content = contentOf(video);
      if (content) this.embedded.set(fileNameOf(video), content);
    }
  }

  leaveOut(property: string, layers: TextureLayer[]): void {
    for (const { texture } of layers) this.maker.leaveOut(property, this.mapOf(texture));
  }

  /** Undefined if it is procedural. The layers that are on other coordinates than the lowest are left out. */
  async flatten(property: string, all: TextureLayer[]): Promise<{ map: ImageMap; uvSet: string } | undefined> {
    const files = all.filter(({ texture }) => fileNameOf(texture));
    const setOf = ({ uvSet }: TextureLayer): string => (uvSet === 'default' ? '' : uvSet);
    const layers = files.filter((layer) => !setOf(layer) || !setOf(files[0]) || setOf(layer) === setOf(files[0]));
    this.leaveOut(
      property,
      all.filter((layer) => !layers.includes(layer)),
    );
    if (layers.length === 0) return undefined;
    const [map, uvSet] = [this.mapOf(layers[0].texture), layers[0].uvSet];
    const stack: ImageLayer[] = [];
    for (const { texture, mode, opacity } of layers.length > 1 ? layers : []) {
      const [own, blend] = [this.mapOf(texture), blendOf(mode)];
      const image = await this.maker.textures.image(own);
      if (!image) continue;
      if (blend || stack.length === 0) stack.push({ ...own, image, blend: blend ?? normal, opacity: unit(opacity) });
      else this.maker.leaveOut(property, own);
    }
    if (stack.length === 0) return { map, uvSet };
    const key = layers.map(({ texture, mode, opacity }) => `${texture.id} ${mode} ${opacity}`).join('\n');
    return { map: { ...map, ...cached(this.flattened, key, () => flattenLayers(stack, this.context.budget)) }, uvSet };
  }

  mapOf(texture: FbxObject): ImageMap {
    const [video = texture] = texture.linked('Video');
    const degrees = texture.vector('Rotation')?.[2] ?? 0;
    // Some exporters write zeroes for a scale that is not set.
    const [scaleU, scaleV] = texture.vector('Scaling') ?? [1, 1];
    return {
      name: fileNameOf(texture) || texture.name,
      bytes: this.embedded.get(fileNameOf(video)) ?? this.embedded.get(fileNameOf(texture)),
      transform: uvTransform([scaleU || 1, scaleV || 1], degrees, texture.vector('Translation') ?? [0, 0]),
      wrapU: texture.number('WrapModeU') ? 'clamp' : 'repeat',
      wrapV: texture.number('WrapModeV') ? 'clamp' : 'repeat',
    };
  }
}
