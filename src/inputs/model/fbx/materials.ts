import { cached } from '../../../base/cached.js';
import type { Rgb } from '../../../base/color.js';
import { times } from '../../../geometry/3d/vec3.js';
import type { Material } from '../../../render/3d/material.js';
import type { Appearance, ImageMap, MapRole } from '../materials/appearance.js';
import { MaterialMaker } from '../materials/material-maker.js';
import { linearColor, roughnessOfPhong } from '../materials/phong.js';
import type { ReadContext } from '../model.js';
import { uvTransform } from '../scene-graph/transforms.js';
import type { FbxObject } from './objects.js';
import { asText, childOf, textIn } from './record.js';

/** The standard properties, and those of the physical materials of Maya and 3ds Max, as `plainName` gives them. */
const ROLES: [MapRole, RegExp][] = [
  ['color', /^(diffuse|diffusecolor|basecolor|color)$/],
  ['opacity', /^(transparentcolor|transparencyfactor|opacity|cutout)$/],
  ['emissive', /^(emissive|emissivecolor|emissioncolor|emitcolor)$/],
  ['roughness', /^(roughness|specularroughness|glossiness)$/],
  ['metallic', /^(metallic|metalness)$/],
  ['occlusion', /^ao$/],
  ['normal', /^(normal|norm)$/],
  ['bump', /^(bump|normalcamera)$/],
];
/** Blender keeps its own quantities in properties that mean something else. */
const BLENDER_ROLES: [MapRole, RegExp][] = [
  ['roughness', /^shininess(exponent)?$/],
  ['metallic', /^reflectionfactor$/],
  ...ROLES,
];
const LONGEST_TEXTURE_CHAIN = 8;

/** `3dsMax|main|base_color_map` is `basecolor`. */
const plainName = (property: string): string =>
  property
    .slice(property.lastIndexOf('|') + 1)
    .toLowerCase()
    .replace(/^tex_|_|map$/g, '');

const fileNameOf = ({ record }: FbxObject): string =>
  textIn(record, 'RelativeFilename') || textIn(record, 'FileName') || textIn(record, 'Filename');

/** The image under a layered texture, or under a node such as 3ds Max puts before a normal map. */
function imageTexture(texture: FbxObject): FbxObject {
  let found = texture;
  for (let step = 0; step < LONGEST_TEXTURE_CHAIN && !fileNameOf(found); step++)
    found = found.linked('Texture')[0] ?? found;
  return found;
}

function contentOf({ record }: FbxObject): Uint8Array | undefined {
  const values = childOf(record, 'Content')?.values ?? [];
  const pieces = values.map((value) => (value instanceof Uint8Array ? value : Buffer.from(asText(value), 'base64')));
  const content = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  return content.length > 0 ? content : undefined;
}

export interface FbxMaterial {
  material: Material;
  /** The names of the texture coordinates that its maps use. */
  uvSets: string[];
}

export class FbxMaterials {
  private readonly maker: MaterialMaker;
  private readonly made = new Map<FbxObject, Promise<FbxMaterial>>();
  /** By file name, since only the first of the videos that share an image holds it. */
  private readonly embedded = new Map<string, Uint8Array>();
  private readonly isBlender: boolean;

  /** `program` wrote the file. */
  constructor(
    objects: FbxObject[],
    private readonly program: string,
    context: ReadContext,
  ) {
    this.maker = new MaterialMaker(context);
    this.isBlender = program.includes('Blender');
    for (const video of objects.filter(({ type }) => type === 'Video')) {
      const content = contentOf(video);
      if (content) this.embedded.set(fileNameOf(video), content);
    }
  }

  of(source: FbxObject): Promise<FbxMaterial> {
    return cached(this.made, source, async () => {
      const appearance = { ...this.classic(source), ...this.physical(source) };
      const uvSets: string[] = [];
      for (const { object, property } of source.sources) {
        if (!object.type.endsWith('Texture')) continue;
        const [texture, name] = [imageTexture(object), plainName(property)];
        const role = (this.isBlender ? BLENDER_ROLES : ROLES).find(([, pattern]) => pattern.test(name))?.[0];
        const map = { ...this.mapOf(texture), isInverted: name === 'glossiness' };
        for (const layer of object.linked('Texture').slice(1)) this.maker.leaveOut(property, this.mapOf(layer));
        if (!role || !fileNameOf(texture)) this.maker.leaveOut(property, map);
        else if (!appearance.maps[role]) {
          appearance.maps[role] = map;
          uvSets[role === 'color' ? 'unshift' : 'push'](texture.text('UVSet'));
        }
      }
      return { material: await this.maker.make(appearance), uvSets };
    });
  }

  private mapOf(texture: FbxObject): ImageMap {
    const [video = texture] = texture.linked('Video');
    const degrees = texture.vector('Rotation')?.[2] ?? 0;
    return {
      name: fileNameOf(texture) || texture.name,
      bytes: this.embedded.get(fileNameOf(video)) ?? this.embedded.get(fileNameOf(texture)),
      transform: uvTransform(texture.vector('Scaling') ?? [1, 1], degrees, texture.vector('Translation') ?? [0, 0]),
      wrapU: texture.number('WrapModeU') ? 'clamp' : 'repeat',
      wrapV: texture.number('WrapModeV') ? 'clamp' : 'repeat',
    };
  }

  private classic(source: FbxObject): Appearance {
    const colorOf = (name: string): Rgb | undefined => {
      const color = source.vector(`${name}Color`) ?? source.vector(name);
      return color && times(linearColor(color, this.program), source.number(`${name}Factor`) ?? 1);
    };
    const [red, green, blue] = source.vector('TransparentColor') ?? [1, 1, 1];
    const transparency = (source.number('TransparencyFactor') ?? 0) * (this.isBlender ? 1 : (red + green + blue) / 3);
    const isShiny = !/lambert/i.test(textIn(source.record, 'ShadingModel')) && colorOf('Specular')?.some(Boolean);
    const exponent = source.number('ShininessExponent') ?? source.number('Shininess');
    return {
      color: colorOf('Diffuse'),
      emissive: colorOf('Emissive'),
      // Exporters disagree on which way transparency runs, and nobody means a material to be invisible.
      opacity: (source.own.has('Opacity') ? source.number('Opacity') : 1 - transparency) || 1,
      roughness: this.isBlender ? 1 - Math.sqrt(exponent ?? 25) / 10 : roughnessOfPhong(isShiny ? exponent : undefined),
      metallic: this.isBlender ? source.number('ReflectionFactor') : 0,
      maps: {},
    };
  }

  private physical(source: FbxObject): Partial<Appearance> {
    const found: Partial<Appearance> = {};
    for (const property of [...source.own.keys()].filter((key) => key.includes('|'))) {
      const [name, color, number] = [plainName(property), source.vector(property), source.number(property)];
      if (name === 'basecolor' && color) found.color = color;
      if (number === undefined) continue;
      if (/^(specular)?roughness$/.test(name)) found.roughness = number;
      if (name === 'glossiness') found.roughness = 1 - number;
      if (/^metal(lic|ness)$/.test(name)) found.metallic = number;
    }
    return found;
  }
}
