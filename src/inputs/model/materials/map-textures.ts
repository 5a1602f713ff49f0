// Files keep each quantity in any channel of any image, where the renderer wants it in the one that glTF names.
import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import { linearFromSrgb, type Rgb, srgbFromLinear } from '../../../base/color.js';
import { quote } from '../../../base/errors.js';
import { plainTexture, type Texture } from '../../../render/3d/material.js';
import { TextureFiles } from '../common/texture-files.js';
import type { ReadContext } from '../model.js';
import type { ImageMap } from './appearance.js';
import { ALPHA, hasAlpha, RED, withChannel, withCurves } from './channels.js';

/** A texture, and what multiplies it. */
export interface Scaled<Factor> {
  texture: Texture;
  factor: Factor;
}

const RGB = [0, 1, 2];

const componentOf = (values: ImageMap['scale'], channel: number, usual: number): number => {
  const value = typeof values === 'number' ? values : values?.[channel];
  return value !== undefined && Number.isFinite(value) ? value : usual;
};

const linearOf = (stored: number, isSrgb: boolean): number => (isSrgb ? linearFromSrgb(stored) : stored);

/** Makes textures of maps. An image is copied only if a factor cannot do what the map asks, and then only once. */
export class MapTextures {
  private readonly files: TextureFiles;
  private readonly embedded = new Map<Uint8Array, Promise<Bitmap | undefined>>();
  private readonly alphas = new Map<Bitmap, boolean>();
  private readonly ids = new Map<Bitmap | undefined, number>();
  private readonly copies = new Map<string, Bitmap>();

  constructor(private readonly context: ReadContext) {
    this.files = new TextureFiles(context);
  }

  /** Undefined, with a warning, if it is missing or damaged. `isData` is for an image of numbers rather than light. */
  async image({ name, bytes, image, namedBy }: ImageMap, isData = false): Promise<Bitmap | undefined> {
    if (image) return image;
    if (!bytes) return this.files.load(name, namedBy, isData);
    return cached(this.embedded, bytes, () => this.context.decodeTexture(bytes, name, isData));
  }

  hasAlpha(image: Bitmap): boolean {
    return cached(this.alphas, image, () => hasAlpha(image));
  }

  /** The factor of a colour that is no light may not pass `most`. */
  async color(map: ImageMap | undefined, most: number): Promise<Scaled<Rgb> | undefined> {
    const texture = await this.texture(map, map?.colorSpace === 'linear');
    if (!map || !texture) return undefined;
    const scale = RGB.map((k) => componentOf(map.scale, k, 1));
    const bias = RGB.map((k) => componentOf(map.bias, k, 0));
    const isSrgb = map.colorSpace !== 'linear';
    if (isSrgb && !map.isInverted && scale.every((gain, k) => gain >= 0 && gain <= most && !bias[k])) {
      return { texture, factor: [scale[0], scale[1], scale[2]] };
    }
    const peak = Math.min(most, Math.max(1, ...scale.map((gain, k) => Math.max(0, gain) + bias[k])));
    const key = `color ${scale} ${bias} ${isSrgb} ${map.isInverted} ${peak}`;
    const image = this.curved(texture.image, key, (stored, k) => {
      const value = linearOf(stored, isSrgb);
      return srgbFromLinear(Math.max(0, (map.isInverted ? 1 - value : value) * scale[k] + bias[k]) / peak);
    });
    return { texture: { ...texture, image }, factor: [peak, peak, peak] };
  }

  async normals(map: ImageMap | undefined): Promise<Texture | undefined> {
    const texture = await this.texture(map, true);
    if (!texture || map?.bias === undefined) return texture;
    const scale = RGB.map((k) => componentOf(map.scale, k, 1));
    const bias = RGB.map((k) => componentOf(map.bias, k, 0));
    if (scale.every((gain, k) => gain === 2 && bias[k] === -1)) return texture;
    const key = `normals ${scale} ${bias}`;
    return { ...texture, image: this.curved(texture.image, key, (stored, k) => (stored * scale[k] + bias[k] + 1) / 2) };
  }

  /**
   * The map in channel `to` of `base`, or of white. With `isAlone`, nothing reads the other channels, so that they
   * need not be white.
   */
  async quantity(
    map: ImageMap | undefined,
    to: number,
    { base, isAlone = false, prefersAlpha = false }: { base?: Texture; isAlone?: boolean; prefersAlpha?: boolean },
  ): Promise<Scaled<number> | undefined> {
    const source = await this.texture(map, true);
    if (!map || !source) return undefined;
    const usesAlpha = prefersAlpha && (source.image === base?.image || this.hasAlpha(source.image));
    const from = map.channel ?? (usesAlpha ? ALPHA : RED);
    const isInverted = Boolean(map.isInverted) && !(usesAlpha && map.channel === undefined);
    const isSrgb = map.colorSpace === 'srgb' && from !== ALPHA;
    const [scale, bias] = [componentOf(map.scale, from, 1), componentOf(map.bias, from, 0)];
    const isFactor = !bias && scale >= 0 && scale <= 1;
    const factor = isFactor ? scale : 1;
    if (base && `${base.transform}` !== `${source.transform}`) {
      const message = `The map ${quote(map.name)} takes the offset and scale of the colour or roughness map.`;
      this.context.warnings.add('unsupported_texture', message);
    }
    const isAsStored = isFactor && !isInverted && !isSrgb && from === to;
    if (isAsStored && (base ? base.image === source.image : isAlone)) return { texture: base ?? source, factor };
    const curve = (stored: number): number => {
      const value = linearOf(stored, isSrgb);
      return (isInverted ? 1 - value : value) * (isFactor ? 1 : scale) + bias;
    };
    const key = [
      this.idOf(base?.image),
      to,
      this.idOf(source.image),
      from,
      isInverted,
      isSrgb,
      isFactor || scale,
      bias,
    ];
    const image = cached(this.copies, key.join(), () =>
      withChannel(base?.image, to, { image: source.image, channel: from, curve }, this.context.budget),
    );
    return { texture: { ...(base ?? source), image }, factor };
  }

  private curved(image: Bitmap, key: string, curve: (stored: number, channel: number) => number): Bitmap {
    return cached(this.copies, `${this.idOf(image)} ${key}`, () => withCurves(image, curve, this.context.budget));
  }

  private idOf(image: Bitmap | undefined): number {
    return cached(this.ids, image, () => this.ids.size);
  }

  private async texture(map: ImageMap | undefined, isData: boolean): Promise<Texture | undefined> {
    const image = map && (await this.image(map, isData));
    if (!map || !image) return undefined;
    const { wrapU = 'repeat', wrapV = 'repeat', transform } = map;
    const texture = { ...plainTexture(image), wrapU, wrapV };
    if (!transform?.every((value) => Number.isFinite(Math.fround(value)))) return texture;
    const [a, b, c, d, e, f] = transform;
    return { ...texture, transform: [a, -b, -c, d, c + e, 1 - d - f] };
  }
}
