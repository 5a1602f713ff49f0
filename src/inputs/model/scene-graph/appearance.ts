// The materials of FBX, COLLADA and USD keep each quantity in an image of its own, where the renderer wants channels of one.
import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import { linearFromSrgb, type Rgb } from '../../../base/color.js';
import { quote } from '../../../base/errors.js';
import type { Affine } from '../../../geometry/2d/affine.js';
import { vec3At } from '../../../geometry/3d/vec3.js';
import { type Material, plainTexture, type Texture, type Wrap } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, plainColor } from '../common/colors.js';
import { unit } from '../common/srgb-bytes.js';
import { TextureFiles } from '../common/texture-files.js';
import type { ReadContext } from '../model.js';
import { ALPHA, BLUE, GREEN, hasAlpha, isCutOut, isNormalMap, RED, withChannel } from '../obj/channels.js';

export interface ImageMap {
  name: string;
  /** The image, if the model embeds it. */
  bytes?: Uint8Array;
  /** The side file that names it, if the model does not. */
  namedBy?: string;
  /** Acts on coordinates whose v runs upwards. */
  transform?: Affine;
  wrapU?: Wrap;
  wrapV?: Wrap;
  /** For a map of one quantity. By default it is red, or for opacity alpha if the image has any. */
  channel?: number;
  /** Multiplies the image's channels. */
  scale?: ArrayLike<number>;
  /** It holds transparency for opacity, or gloss for roughness. */
  isInverted?: boolean;
}

export type MapRole = 'color' | 'opacity' | 'emissive' | 'roughness' | 'metallic' | 'occlusion' | 'normal' | 'bump';

/** Colours are linear. A map takes the place of its value, which serves if the image is missing. */
export interface Appearance {
  color?: Rgb;
  opacity?: number;
  /** Opacities below it are cut out, and the rest are solid. */
  alphaCutoff?: number;
  emissive?: Rgb;
  roughness?: number;
  metallic?: number;
  isUnlit?: boolean;
  maps: Partial<Record<MapRole, ImageMap>>;
}

const WHITE: Rgb = [1, 1, 1];
const MATTE = 0.8;

const clamped = ([red, green, blue]: Rgb): Rgb => [unit(red), unit(green), unit(blue)];

const tintOf = (map?: ImageMap): Rgb => (map?.scale ? clamped(vec3At(map.scale, 0)) : WHITE);
const factorOf = (map?: ImageMap): number => unit(map?.scale?.[map.channel ?? RED] ?? 1);

/** Blender writes its linear colours as they are, and other programs write what the screen shows. */
export function linearColor([red, green, blue]: Iterable<number>, program: string): Rgb {
  const color = clamped([red, green, blue]);
  return /blender/i.test(program)
    ? color
    : [linearFromSrgb(color[0]), linearFromSrgb(color[1]), linearFromSrgb(color[2])];
}

/** Matches the width of a Blinn-Phong highlight. With no exponent there is no highlight. */
export const roughnessOfPhong = (exponent: number | undefined): number =>
  exponent === undefined ? MATTE : (2 / (Math.max(0, exponent) + 2)) ** 0.25;

/** Turns appearances into metallic-roughness materials, sharing their images. */
export class MaterialMaker {
  private readonly files: TextureFiles;
  private readonly embedded = new Map<Uint8Array, Promise<Bitmap | undefined>>();
  private readonly combined = new Map<Bitmap | undefined, Map<Bitmap, Map<string, Bitmap>>>();

  constructor(private readonly context: ReadContext) {
    this.files = new TextureFiles(context);
  }

  async make(appearance: Appearance): Promise<Material> {
    const { maps, emissive = PLAIN_MATERIAL.emissive, alphaCutoff } = appearance;
    const colorTexture = await this.texture(maps.color);
    const withOpacity = await this.packed(colorTexture, ALPHA, maps.opacity);
    const emissiveTexture = await this.texture(maps.emissive);
    const withRoughness = await this.packed(undefined, GREEN, maps.roughness);
    const withMetal = await this.packed(withRoughness, BLUE, maps.metallic);
    const color = colorTexture ? tintOf(maps.color) : appearance.color;
    const opacity = withOpacity ? factorOf(maps.opacity) : unit(appearance.opacity ?? 1);
    const isMasked = alphaCutoff || (withOpacity && opacity === 1 && isCutOut(withOpacity.image));
    const textures = {
      colorTexture: withOpacity ?? colorTexture,
      emissiveTexture,
      metallicRoughnessTexture: withMetal ?? withRoughness,
      normalTexture: await this.relief(maps),
      occlusionTexture: await this.packed(undefined, RED, maps.occlusion),
    };
    return {
      ...PLAIN_MATERIAL,
      ...textures,
      shading: appearance.isUnlit ? 'unlit' : 'pbr',
      color: color ? [...clamped(color), opacity] : plainColor(opacity),
      alphaMode: isMasked ? 'mask' : withOpacity || opacity < 1 ? 'blend' : 'opaque',
      alphaCutoff: unit(alphaCutoff || PLAIN_MATERIAL.alphaCutoff),
      roughness: withRoughness ? factorOf(maps.roughness) : unit(appearance.roughness ?? PLAIN_MATERIAL.roughness),
      metallic: withMetal ? factorOf(maps.metallic) : unit(appearance.metallic ?? 0),
      // Without the map that confines it, a glow would flood the whole surface.
      emissive: emissiveTexture ? tintOf(maps.emissive) : maps.emissive ? PLAIN_MATERIAL.emissive : clamped(emissive),
    };
  }

  /** `role` is what the file calls the map. */
  leaveOut(role: string, { name }: ImageMap): void {
    this.context.warnings.add('unsupported_texture', `The ${quote(role)} map ${quote(name)} is not applied.`);
  }

  private async relief({ normal, bump }: Appearance['maps']): Promise<Texture | undefined> {
    const texture = await this.texture(normal ?? bump);
    if (normal || !bump || !texture || isNormalMap(texture.image)) return texture;
    this.leaveOut('bump', bump);
    return undefined;
  }

  private async texture(map: ImageMap | undefined): Promise<Texture | undefined> {
    if (!map) return undefined;
    const { name, bytes, wrapU = 'repeat', wrapV = 'repeat', transform } = map;
    const image = await (bytes
      ? cached(this.embedded, bytes, () => this.context.decodeTexture(bytes, name))
      : this.files.load(name, map.namedBy));
    const texture = image && { ...plainTexture(image), wrapU, wrapV };
    if (!texture || !transform?.every((value) => Number.isFinite(Math.fround(value)))) return texture;
    const [a, b, c, d, e, f] = transform;
    return { ...texture, transform: [a, -b, -c, d, c + e, 1 - d - f] };
  }

  /** `base` with the map in its channel `to`. Undefined if the map has no image. */
  private async packed(base: Texture | undefined, to: number, map: ImageMap | undefined): Promise<Texture | undefined> {
    const source = await this.texture(map);
    if (!map || !source) return undefined;
    const usesAlpha = to === ALPHA && (hasAlpha(source.image) || source.image === base?.image);
    const from = map.channel ?? (usesAlpha ? ALPHA : RED);
    const isInverted = Boolean(map.isInverted) && from !== ALPHA;
    const isInPlace = from === to && !isInverted && (base ? base.image === source.image : to !== ALPHA);
    if (isInPlace) return base ?? source;
    const bySource = cached(this.combined, base?.image, () => new Map<Bitmap, Map<string, Bitmap>>());
    const byChannels = cached(bySource, source.image, () => new Map<string, Bitmap>());
    const image = cached(byChannels, `${from} ${to} ${isInverted}`, () => {
      const made = withChannel(base?.image, to, source.image, from, this.context.budget);
      for (let at = to; isInverted && at < made.pixels.length; at += 4) made.pixels[at] = 255 - made.pixels[at];
      return made;
    });
    return { ...(base ?? source), image };
  }
}
