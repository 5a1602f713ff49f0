import type { Material as Fields } from '../../../schemas/objects.js';
import type { Bitmap } from '../../base/bitmap.js';
import { parseColor, type Rgb, toLinear } from '../../base/color.js';
import type { Budget } from '../../base/limits.js';
import { radians } from '../../geometry/angle.js';
import { decodeDataUri } from '../../images/data-uri.js';
import type { Finish } from '../../render/3d/finish.js';
import { plainTexture, type Texture } from '../../render/3d/material.js';

type Placement = Omit<Extract<Fields['texture'], { src: string }>, 'src'>;

const LARGEST_TEXTURE = 4096;
/** With this many texels a square, the edges of a chequerboard stay sharp as it is reduced. */
const CHECKER_SIDE = 128;

export function linearRgb(text: string, pointer: string, intensity = 1): Rgb {
  const [r, g, b] = toLinear(parseColor(text, pointer));
  return [r * intensity, g * intensity, b * intensity];
}

function checker(colors: string[], pointer: string): Bitmap {
  const bytes = colors.map((color, i) =>
    parseColor(color, `${pointer}/checker/${i}`).map((channel) => Math.round(channel * 255)),
  );
  const squareOf = (texel: number): number =>
    Number(texel % CHECKER_SIDE < CHECKER_SIDE / 2) ^ Number(texel < CHECKER_SIDE ** 2 / 2);
  return {
    width: CHECKER_SIDE,
    height: CHECKER_SIDE,
    pixels: new Uint8Array(CHECKER_SIDE ** 2 * 4).map((_, at) => bytes[squareOf(at >> 2)][at & 3]),
  };
}

export class Finishes {
  private readonly images = new Map<string, Bitmap>();

  constructor(private readonly budget: Budget) {}

  async inherit(parent: Finish, fields: Fields, pointer: string): Promise<Finish> {
    const { color, texture, anisotropyRotation, iridescenceThickness, ...rest } = fields;
    const { emissive, sheenColor, specularColor, attenuationColor, diffuseTransmissionColor, ...plain } = rest;
    const finish: Finish = { ...parent, ...plain };
    if (color !== undefined) finish.color = toLinear(parseColor(color, `${pointer}/color`));
    const tints = { emissive, sheenColor, specularColor, attenuationColor, diffuseTransmissionColor };
    for (const [name, text] of Object.entries(tints))
      if (text !== undefined)
        finish[name === 'sheenColor' ? 'sheen' : (name as 'emissive')] = linearRgb(text, `${pointer}/${name}`);
    if (attenuationColor) finish.attenuationDistance ??= 1;
    if (anisotropyRotation !== undefined) finish.anisotropyRotation = radians(anisotropyRotation);
    if (iridescenceThickness !== undefined) finish.iridescenceThickness = [0, iridescenceThickness];
    if (texture !== undefined) finish.colorTexture = await this.texture(texture, `${pointer}/texture`);
    return finish;
  }

  private async texture(field: NonNullable<Fields['texture']>, pointer: string): Promise<Texture> {
    const options = typeof field === 'string' ? { src: field } : field;
    const key = 'src' in options ? options.src : `${options.checker}`;
    let image = this.images.get(key);
    if (!image && 'checker' in options) this.budget.spend('imagePixels', CHECKER_SIDE ** 2);
    image ??=
      'src' in options
        ? await decodeDataUri(options.src, options === field ? `${pointer}/src` : pointer, this.budget, {
            maxSide: LARGEST_TEXTURE,
          })
        : checker(options.checker, pointer);
    this.images.set(key, image);
    const placement: Placement = 'src' in options ? options : { repeat: options.repeat ?? [4, 4], sampling: 'nearest' };
    const { repeat = [1, 1], offset = [0, 0], wrap = 'repeat', sampling } = placement;
    return {
      ...plainTexture(image),
      wrapU: wrap,
      wrapV: wrap,
      nearest: sampling === 'nearest',
      transform: [repeat[0], 0, 0, repeat[1], offset[0], offset[1]],
    };
  }
}
