import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import { linearFromSrgb, type Rgb } from '../../../base/color.js';
import { type Material, plainTexture, type Texture } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, plainColor } from '../common/colors.js';
import { TextureFiles } from '../common/texture-files.js';
import type { ReadContext } from '../model.js';
import { ALPHA, BLUE, GREEN, hasAlpha, isCutOut, isNormalMap, LUMINANCE, RED, withChannel } from './channels.js';
import { warnOfLeftOut, warnOfMap } from './left-out.js';
import { type MtlMap, type MtlMaterial, unquoted, withoutComment } from './parse-mtl.js';

const MATTE = 0.9;
const NEUTRAL: Rgb = [1, 1, 1];
/** By the letter after `-imfchan`, in which m is the matte. */
const CHANNELS = new Map<string | undefined, number>(
  Object.entries({ r: RED, g: GREEN, b: BLUE, m: ALPHA, l: LUMINANCE }),
);

const unit = (value: number): number => Math.min(1, Math.max(0, value));

function linear(color: Rgb): Rgb {
  const scale = Math.max(...color) > 16 && color.every(Number.isInteger) ? 255 : 1;
  const channel = (k: number): number => linearFromSrgb(unit(color[k] / scale));
  return [channel(0), channel(1), channel(2)];
}

/** `d` wins over `Tr`, its complement. `Tr 1` alone comes from programs that take it for opacity. */
export function opacityOf({ numbers }: MtlMaterial): number {
  return unit(numbers.get('d') ?? (1 - (numbers.get('tr') ?? 0) || 1));
}

/** Matches the width of a Blinn-Phong highlight, whose exponent is `Ns`. */
function roughnessOf({ numbers, colors }: MtlMaterial): number {
  const exponent = numbers.get('ns');
  const roughness = exponent === undefined ? PLAIN_MATERIAL.roughness : (2 / (Math.max(0, exponent) + 2)) ** 0.25;
  const hasNoHighlight = (numbers.get('illum') ?? 2) < 2 || colors.get('ks')?.every((value) => value === 0);
  return hasNoHighlight ? Math.max(MATTE, roughness) : roughness;
}

/** A colour multiplies its map, but exporters write zeros there for a colour that is not set. */
const isUnset = (color: Rgb): boolean => Math.max(...color) <= 0;

function textureOf(image: Bitmap, { offset, scale, clamp }: MtlMap): Texture {
  const [offsetU = 0, offsetV = 0] = offset;
  const [scaleU, scaleV] = [scale[0] || 1, scale[1] || 1];
  const wrap = clamp ? 'clamp' : 'repeat';
  // The options act on coordinates whose v runs upwards.
  const transform = [scaleU, 0, 0, scaleV, offsetU, 1 - scaleV - offsetV] as const;
  return { ...plainTexture(image), wrapU: wrap, wrapV: wrap, transform };
}

/** Turns MTL materials into metallic-roughness ones, sharing their images. */
export class MaterialConverter {
  private readonly files: TextureFiles;
  private readonly alphas = new Map<Bitmap, boolean>();
  private readonly combined = new Map<string, Bitmap>();

  constructor(private readonly context: ReadContext) {
    this.files = new TextureFiles(context);
  }

  async convert(mtl: MtlMaterial, opacity: number): Promise<Material> {
    const { colors, numbers, maps } = mtl;
    warnOfLeftOut(mtl, opacity, this.context.warnings);
    const diffuse = await this.texture(maps.get('map_kd'));
    const opacityMap = await this.texture(maps.get('map_d'), true);
    const roughnessMap = await this.texture(maps.get('map_pr'), true);
    const metalMap = await this.texture(maps.get('map_pm'), true);
    const emissiveTexture = await this.texture(maps.get('map_ke'));

    const kd = colors.get('kd');
    const isTinted = kd && !(maps.has('map_kd') && isUnset(kd));
    const tint = isTinted ? linear(kd) : diffuse && NEUTRAL;
    const ke = colors.get('ke') ?? PLAIN_MATERIAL.emissive;
    const glow = emissiveTexture && isUnset(ke) ? NEUTRAL : linear(ke);
    const sheen = unit(numbers.get('ps') ?? 0);
    const material: Material = {
      ...PLAIN_MATERIAL,
      color: tint ? [...tint, opacity] : plainColor(opacity),
      alphaMode: opacity < 1 ? 'blend' : 'opaque',
      roughness: roughnessMap ? 1 : unit(numbers.get('pr') ?? roughnessOf(mtl)),
      metallic: metalMap ? 1 : unit(numbers.get('pm') ?? 0),
      sheen: [sheen, sheen, sheen],
      clearcoat: unit(numbers.get('pc') ?? 0),
      clearcoatRoughness: unit(numbers.get('pcr') ?? 0),
      // Without the map that confines it, a glow would flood the whole surface.
      emissive: maps.has('map_ke') && !emissiveTexture ? PLAIN_MATERIAL.emissive : glow,
      ...(diffuse && { colorTexture: diffuse }),
      ...(emissiveTexture && { emissiveTexture }),
      ...(await this.relief(mtl)),
    };
    const keyOf = (...statements: string[]): string =>
      statements
        .map(
          (statement) =>
            `${statement} ${maps.get(statement)?.library} ${maps.get(statement)?.file} ${maps.get(statement)?.channel}`,
        )
        .join('\n');
    const channelOf = (statement: string, usual: number): number => CHANNELS.get(maps.get(statement)?.channel) ?? usual;
    if (opacityMap) {
      const isSameImage = opacityMap.image === diffuse?.image;
      const channel = channelOf('map_d', isSameImage || this.hasAlpha(opacityMap.image) ? ALPHA : RED);
      const isInPlace = isSameImage && channel === ALPHA;
      material.colorTexture = isInPlace
        ? diffuse
        : this.combine(keyOf('map_kd', 'map_d'), diffuse, ALPHA, opacityMap, channel);
    }
    if (material.colorTexture && (opacityMap || this.hasAlpha(material.colorTexture.image))) {
      material.alphaMode = opacity === 1 && isCutOut(material.colorTexture.image) ? 'mask' : 'blend';
    }
    let packed =
      roughnessMap && this.combine(keyOf('map_pr'), undefined, GREEN, roughnessMap, channelOf('map_pr', GREEN));
    if (metalMap) packed = this.combine(keyOf('map_pr', 'map_pm'), packed, BLUE, metalMap, channelOf('map_pm', BLUE));
    if (packed) material.metallicRoughnessTexture = packed;
    return material;
  }

  private async relief({ maps }: MtlMaterial): Promise<Partial<Material>> {
    const declared = maps.get('norm') ?? maps.get('map_norm') ?? maps.get('map_kn');
    const bump = maps.get('map_bump') ?? maps.get('bump');
    const map = declared ?? bump;
    if (bump && bump.file !== map?.file) warnOfMap('height map', bump.file, this.context.warnings);
    const normalTexture = await this.texture(map, true);
    if (!map || !normalTexture) return {};
    if (declared || isNormalMap(normalTexture.image)) return { normalTexture, normalScale: map.bumpScale };
    warnOfMap('height map', map.file, this.context.warnings);
    return {};
  }

  private hasAlpha(image: Bitmap): boolean {
    return cached(this.alphas, image, () => hasAlpha(image));
  }

  private async texture(map: MtlMap | undefined, isData = false): Promise<Texture | undefined> {
    if (!map) return undefined;
    const name = this.context.sideFiles.find(map.file, map.library) ? map.file : unquoted(withoutComment(map.file));
    const image = await this.files.load(name, map.library, isData);
    return image && textureOf(image, map);
  }

  private combine(key: string, base: Texture | undefined, to: number, source: Texture, from: number): Texture {
    if (base && `${base.transform}` !== `${source.transform}`) {
      const message = 'Opacity and metalness maps take the -o and -s options of the colour and roughness maps.';
      this.context.warnings.add('unsupported_texture', message);
    }
    const image = this.combined.get(key) ?? withChannel(base?.image, to, source.image, from, this.context.budget);
    this.combined.set(key, image);
    return { ...(base ?? source), image };
  }
}
