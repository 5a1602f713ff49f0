import type { Rgb } from '../../../base/color.js';
import { quote } from '../../../base/errors.js';
import type { Material, Texture, TextureName } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL, plainColor } from '../common/colors.js';
import { unit } from '../common/srgb-bytes.js';
import type { ReadContext } from '../model.js';
import type { Appearance, ColorRole, ImageMap, QuantityRole } from './appearance.js';
import { ALPHA, BLUE, GREEN, isCutOut, isNormalMap, RED } from './channels.js';
import { clamp, LONGEST, SHORTEST, STRONGEST } from './limits.js';
import { MapTextures } from './map-textures.js';

/** Each colour that has a texture to itself, and the most that it may be. */
const COLORS = [
  ['emissive', 'emissiveTexture', STRONGEST],
  ['specularColor', 'specularColorTexture', 1],
  ['sheen', 'sheenColorTexture', 1],
  ['diffuseTransmissionColor', 'diffuseTransmissionColorTexture', 1],
] as const satisfies [ColorRole, TextureName, number][];

/** Each quantity that has a texture to itself, and the channel that the renderer reads. */
const QUANTITIES = [
  ['specular', ALPHA],
  ['sheenRoughness', ALPHA],
  ['clearcoat', RED],
  ['clearcoatRoughness', GREEN],
  ['iridescence', RED],
  ['transmission', RED],
  ['diffuseTransmission', ALPHA],
] as const satisfies [QuantityRole, number][];

const clampedColor = ([red, green, blue]: Rgb, most = 1): Rgb => [
  clamp(red, 0, most),
  clamp(green, 0, most),
  clamp(blue, 0, most),
];

/** Turns appearances into the renderer's materials, sharing their images. */
export class MaterialMaker {
  readonly textures: MapTextures;

  constructor(private readonly context: ReadContext) {
    this.textures = new MapTextures(context);
  }

  async make(appearance: Appearance): Promise<Material> {
    const { textures } = this;
    const { maps } = appearance;
    const material: Material = { ...PLAIN_MATERIAL, ...constantsOf(appearance), ...(await this.base(appearance)) };
    for (const [role, name, most] of COLORS) {
      const mapped = await textures.color(maps[role], most);
      // Without the map that confines it, a glow would flood the whole surface.
      const value = role === 'emissive' && maps.emissive ? undefined : appearance[role];
      material[role] = mapped?.factor ?? (value ? clampedColor(value, most) : material[role]);
      material[name] = mapped?.texture;
    }
    for (const [role, channel] of QUANTITIES) {
      const mapped = await textures.quantity(maps[role], channel, { isAlone: true });
      material[role] = mapped?.factor ?? unit(appearance[role] ?? material[role]);
      material[`${role}Texture`] = mapped?.texture;
    }
    if (appearance.isSpecularWorkflow) {
      // A non-metal of infinite index reflects its specular colour head on.
      material.ior = STRONGEST;
      if (!appearance.specularColor && !material.specularColorTexture) material.specularColor = [0.04, 0.04, 0.04];
    }
    const metalAndRoughness = await this.metalAndRoughness(appearance);
    const normalTexture = await this.relief(maps);
    const occlusion = await textures.quantity(maps.occlusion, RED, { isAlone: true });
    const clearcoatNormalTexture = await textures.normals(maps.clearcoatNormal);
    return {
      ...material,
      ...metalAndRoughness,
      normalTexture,
      occlusionTexture: occlusion?.texture,
      clearcoatNormalTexture,
    };
  }

  /** `role` is what the file calls the map. */
  leaveOut(role: string, { name }: Pick<ImageMap, 'name'>): void {
    this.context.warnings.add('unsupported_texture', `The ${quote(role)} map ${quote(name)} is not applied.`);
  }

  /** The colour and the opacity share a texture. */
  private async base({ maps, alphaCutoff, ...values }: Appearance): Promise<Partial<Material>> {
    const colored = await this.textures.color(maps.color, 1);
    const clear = await this.textures.quantity(maps.opacity, ALPHA, { base: colored?.texture, prefersAlpha: true });
    const color = colored?.factor ?? values.color;
    const opacity = clear?.factor ?? unit(values.opacity ?? 1);
    const isMasked = alphaCutoff || (clear && opacity === 1 && isCutOut(clear.texture.image));
    return {
      color: color ? [...clampedColor(color), opacity] : plainColor(opacity),
      colorTexture: (clear ?? colored)?.texture,
      alphaMode: isMasked ? 'mask' : clear || opacity < 1 ? 'blend' : 'opaque',
      alphaCutoff: unit(alphaCutoff || PLAIN_MATERIAL.alphaCutoff),
    };
  }

  /** These share a texture too. */
  private async metalAndRoughness({ maps, isSpecularWorkflow, ...values }: Appearance): Promise<Partial<Material>> {
    const { textures } = this;
    const metalMap = isSpecularWorkflow ? undefined : maps.metallic;
    const metallic = isSpecularWorkflow ? 0 : unit(values.metallic ?? 0);
    const metalImage = metalMap && (await textures.image(metalMap, true));
    const isAlone = metalImage
      ? metalImage === (maps.roughness && (await textures.image(maps.roughness, true)))
      : !metallic;
    const rough = await textures.quantity(maps.roughness, GREEN, { isAlone });
    const metal = await textures.quantity(metalMap, BLUE, { base: rough?.texture });
    return {
      roughness: rough?.factor ?? unit(values.roughness ?? PLAIN_MATERIAL.roughness),
      metallic: metal?.factor ?? metallic,
      metallicRoughnessTexture: (metal ?? rough)?.texture,
    };
  }

  private async relief({ normal, bump }: Appearance['maps']): Promise<Texture | undefined> {
    const texture = await this.textures.normals(normal ?? bump);
    const isHeights = bump && (normal ? bump.name !== normal.name : texture && !isNormalMap(texture.image));
    if (isHeights) this.leaveOut('bump', bump);
    return isHeights && !normal ? undefined : texture;
  }
}

function constantsOf(appearance: Appearance): Partial<Material> {
  const { thickness, attenuationDistance = 0, iridescenceThickness = PLAIN_MATERIAL.iridescenceThickness } = appearance;
  const within = (
    name: 'normalScale' | 'clearcoatNormalScale' | 'ior' | 'iridescenceIor' | 'anisotropy' | 'dispersion',
    least: number,
    most = STRONGEST,
  ): number => clamp(appearance[name] ?? PLAIN_MATERIAL[name], least, most);
  return {
    shading: appearance.isUnlit ? 'unlit' : 'pbr',
    normalScale: within('normalScale', -STRONGEST),
    clearcoatNormalScale: within('clearcoatNormalScale', -STRONGEST),
    ior: within('ior', 1),
    iridescenceIor: within('iridescenceIor', 1),
    iridescenceThickness: [clamp(iridescenceThickness[0], 0, STRONGEST), clamp(iridescenceThickness[1], 0, STRONGEST)],
    anisotropy: within('anisotropy', 0, 1),
    anisotropyRotation: (appearance.anisotropyRotation ?? 0) % (2 * Math.PI) || 0,
    dispersion: within('dispersion', 0),
    thickness: thickness === undefined ? undefined : clamp(thickness, 0, LONGEST),
    attenuationColor: clampedColor(appearance.attenuationColor ?? PLAIN_MATERIAL.attenuationColor),
    attenuationDistance: attenuationDistance > 0 ? Math.max(SHORTEST, attenuationDistance) : Infinity,
  };
}
