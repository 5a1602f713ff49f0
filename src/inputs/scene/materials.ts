import type { Material as Fields } from '../../../schemas/materials.js';
import type { Bitmap } from '../../base/bitmap.js';
import { parseColor, type Rgb, toLinear } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { radians } from '../../geometry/angle.js';
import { decodeInField } from '../../images/in-field.js';
import { type Material, plainTexture, type Texture, type TextureName } from '../../render/3d/material.js';
import type { MaterialOverrides } from '../../render/3d/material-overrides.js';
import { isColorMap, MAP_NAMES } from '../../render/3d/material-record.js';
import { openOrFallBack, SourceMap } from '../fallback.js';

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

/** The field that gives a map. */
const fieldOfMap = (name: TextureName): Exclude<TextureName, 'colorTexture'> | 'texture' =>
  name === 'colorTexture' ? 'texture' : name;

/** The factor without which each of these maps shows nothing. */
export const NEEDED_FACTORS: [TextureName, keyof Fields, (material: Material) => unknown][] = [
  ['thicknessTexture', 'transmission', (m) => m.transmission],
  ['thicknessTexture', 'thickness', (m) => m.thickness],
  ['clearcoatRoughnessTexture', 'clearcoat', (m) => m.clearcoat],
  ['clearcoatNormalTexture', 'clearcoat', (m) => m.clearcoat],
  ['sheenRoughnessTexture', 'sheenColor', (m) => m.sheen.some(Boolean)],
  ['iridescenceThicknessTexture', 'iridescence', (m) => m.iridescence],
  ['diffuseTransmissionColorTexture', 'diffuseTransmission', (m) => m.diffuseTransmission],
];

export class SceneMaterials {
  private readonly colorImages = new SourceMap<Bitmap>();
  /** No colour profile applies to these, and they are not reduced as light is. */
  private readonly dataImages = new SourceMap<Bitmap>();

  constructor(private readonly context: Context) {}

  async inherit(parent: MaterialOverrides, fields: Fields, pointer: string): Promise<MaterialOverrides> {
    const { color, texture, anisotropyRotation, iridescenceThickness, ...rest } = fields;
    const { emissive, sheenColor, specularColor, attenuationColor, diffuseTransmissionColor, ...plain } = rest;
    const numbers = Object.entries(plain).filter(([key]) => !key.endsWith('Texture'));
    const overrides: MaterialOverrides = { ...parent, ...Object.fromEntries(numbers) };
    if (color !== undefined) overrides.color = toLinear(parseColor(color, `${pointer}/color`));
    const tints = { emissive, sheenColor, specularColor, attenuationColor, diffuseTransmissionColor };
    for (const [name, text] of Object.entries(tints))
      if (text !== undefined)
        overrides[name === 'sheenColor' ? 'sheen' : (name as 'emissive')] = linearRgb(text, `${pointer}/${name}`);
    if (attenuationColor) overrides.attenuationDistance ??= 1;
    if (anisotropyRotation !== undefined) overrides.anisotropyRotation = radians(anisotropyRotation);
    if (iridescenceThickness !== undefined)
      overrides.iridescenceThickness = Array.isArray(iridescenceThickness)
        ? iridescenceThickness
        : [0, iridescenceThickness];
    for (const name of MAP_NAMES) {
      const map = fields[fieldOfMap(name)];
      if (map !== undefined)
        overrides[name] = await this.texture(map, `${pointer}/${fieldOfMap(name)}`, !isColorMap(name));
    }
    return overrides;
  }

  private async texture(field: NonNullable<Fields['texture']>, pointer: string, isData: boolean): Promise<Texture> {
    const options = typeof field === 'string' ? { src: field } : field;
    const { budget, resources } = this.context;
    const key = 'src' in options ? options : { src: `${options.checker}` };
    const images = isData ? this.dataImages : this.colorImages;
    let image = images.get(key);
    if (!image && 'checker' in options) budget.spend('imagePixels', CHECKER_SIDE ** 2);
    image ??=
      'src' in options
        ? await openOrFallBack(options, options === field ? `${pointer}/src` : pointer, this.context, (src, at) =>
            decodeInField(resources.need(src, at).bytes, at, budget, {
              maxSide: LARGEST_TEXTURE,
              asTexture: isData,
              isData,
            }),
          )
        : checker(options.checker, pointer);
    images.set(key, image);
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
