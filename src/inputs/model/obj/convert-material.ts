import type { Bitmap } from '../../../base/bitmap.js';
import { linearFromSrgb, type Rgb } from '../../../base/color.js';
import { quote } from '../../../base/errors.js';
import { type Material, plainTexture, type Texture } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, plainColor } from '../common/colors.js';
import { TextureFiles } from '../common/texture-files.js';
import type { ReadContext } from '../model.js';
import { ALPHA, BLUE, GREEN, hasAlpha, isCutOut, isNormalMap, RED, withChannel } from './channels.js';
import type { MtlMap, MtlMaterial } from './parse-mtl.js';

const MATTE = 0.9;
const NEUTRAL: Rgb = [1, 1, 1];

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

/** Beside a texture, exporters write black or some grey as a placeholder. Only a real tint is meant to multiply. */
const isPlaceholder = (color: Rgb): boolean => Math.max(...color) - Math.min(...color) < 0.1;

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
  private readonly combined = new Map<string, Bitmap>();

  constructor(private readonly context: ReadContext) {
    this.files = new TextureFiles(context);
  }

  async convert(mtl: MtlMaterial, opacity: number): Promise<Material> {
    const { colors, numbers, maps } = mtl;
    const diffuse = await this.texture(maps.get('map_kd'));
    const opacityMap = await this.texture(maps.get('map_d'));
    const roughnessMap = await this.texture(maps.get('map_pr'));
    const metalMap = await this.texture(maps.get('map_pm'));
    const emissiveTexture = await this.texture(maps.get('map_ke'));

    const kd = colors.get('kd');
    const isTinted = kd && !(maps.has('map_kd') && isPlaceholder(kd));
    const tint = isTinted ? linear(kd) : diffuse && NEUTRAL;
    const ke = colors.get('ke') ?? PLAIN_MATERIAL.emissive;
    const glow = emissiveTexture && Math.max(...ke) <= 0 ? NEUTRAL : linear(ke);
    const material: Material = {
      ...PLAIN_MATERIAL,
      color: tint ? [...tint, opacity] : plainColor(opacity),
      alphaMode: opacity < 1 ? 'blend' : 'opaque',
      roughness: roughnessMap ? 1 : unit(numbers.get('pr') ?? roughnessOf(mtl)),
      metallic: metalMap ? 1 : unit(numbers.get('pm') ?? 0),
      // Without the map that confines it, a glow would flood the whole surface.
      emissive: maps.has('map_ke') && !emissiveTexture ? PLAIN_MATERIAL.emissive : glow,
      ...(diffuse && { colorTexture: diffuse }),
      ...(emissiveTexture && { emissiveTexture }),
      ...(await this.relief(mtl)),
    };
    const keyOf = (...statements: string[]): string =>
      statements
        .map((statement) => `${statement} ${maps.get(statement)?.library} ${maps.get(statement)?.file}`)
        .join('\n');
    if (opacityMap) {
      const channel = hasAlpha(opacityMap.image) ? ALPHA : RED;
      const isSameImage = opacityMap.image === diffuse?.image;
      const texture = isSameImage
        ? diffuse
        : this.combine(keyOf('map_kd', 'map_d'), diffuse, ALPHA, opacityMap, channel);
      material.colorTexture = texture;
      material.alphaMode = opacity === 1 && isCutOut(texture.image) ? 'mask' : 'blend';
    }
    let packed = roughnessMap && this.combine(keyOf('map_pr'), undefined, GREEN, roughnessMap, GREEN);
    if (metalMap) packed = this.combine(keyOf('map_pr', 'map_pm'), packed, BLUE, metalMap, BLUE);
    if (packed) material.metallicRoughnessTexture = packed;
    return material;
  }

  private async relief({ maps }: MtlMaterial): Promise<Partial<Material>> {
    for (const statement of ['disp', 'map_disp', 'decal']) this.leaveOut(`${statement} map`, maps.get(statement));
    const declared = maps.get('norm') ?? maps.get('map_norm') ?? maps.get('map_kn');
    const map = declared ?? maps.get('map_bump') ?? maps.get('bump');
    const normalTexture = await this.texture(map);
    if (!map || !normalTexture) return {};
    if (declared || isNormalMap(normalTexture.image)) return { normalTexture, normalScale: map.bumpScale };
    this.leaveOut('height map', map);
    return {};
  }

  private leaveOut(role: string, map: MtlMap | undefined): void {
    if (map) this.context.warnings.add('unsupported_texture', `The ${role} ${quote(map.file)} is not applied.`);
  }

  private async texture(map: MtlMap | undefined): Promise<Texture | undefined> {
    const image = map && (await this.files.load(map.file, map.library));
    return image && textureOf(image, map);
  }

  private combine(key: string, base: Texture | undefined, to: number, source: Texture, from: number): Texture {
    const image = this.combined.get(key) ?? withChannel(base?.image, to, source.image, from, this.context.budget);
    this.combined.set(key, image);
    return { ...(base ?? source), image };
  }
}
