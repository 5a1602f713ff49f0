// What a material's properties mean: the standard ones, and those of the shaders of Maya, 3ds Max and its renderers.
import type { Rgb } from '../../../base/color.js';
import { lerp, times } from '../../../geometry/3d/vec3.js';
import { unit } from '../common/srgb-bytes.js';
import type { Appearance, MapRole } from '../materials/appearance.js';
import { linearColor, roughnessOfPhong } from '../materials/phong.js';
import type { FbxObject } from './objects.js';
import { textIn } from './record.js';

/** By the names that `plainName` gives. */
const ROLES: [MapRole, RegExp][] = [
  ['color', /^(diffuse|diffusecolor|basecolor|base|color)$/],
  ['opacity', /^(transparent|transparentcolor|transparencyfactor|opacity|cutout|alpha)$/],
  ['emissive', /^(emissive|emissivecolor|emission|emissioncolor|emitcolor|selfillum|selfillumination)$/],
  ['roughness', /^((specular|base)?roughness|(reflect|reflection)?glossiness)$/],
  ['metallic', /^(base)?(metallic|metalness)$/],
  ['occlusion', /^(ao|ambientocclusion)$/],
  ['normal', /^(normal|norm)$/],
  ['bump', /^((base)?bump|normalcamera)$/],
  ['specularColor', /^(specular|specularcolor)$/],
  ['specular', /^specularfactor$/],
  ['transmission', /^(transparency|transmission)$/],
  ['clearcoat', /^(coat|clearcoat)$/],
  ['clearcoatRoughness', /^(coatrough|coatroughness|clearcoatroughness)$/],
];
/** Blender keeps its own quantities in properties that mean something else. */
const BLENDER_ROLES: [MapRole, RegExp][] = [
  ['roughness', /^shininess(exponent)?$/],
  ['metallic', /^reflectionfactor$/],
  ...ROLES,
];
/** Stingray's shader links the images that light its preview. */
const LIGHTING = /^(global(diffuse|specular)cube|brdflut)$/;
/** V-Ray's is the roughness of its diffuse light. */
const NOT_ROUGHNESS = /texmap_roughness$/;

/** `3dsMax|main|base_color_map` is `basecolor`, and `3dsMax|maps|texmap_diffuse` is `diffuse`. */
const plainName = (property: string): string =>
  property
    .slice(property.lastIndexOf('|') + 1)
    .toLowerCase()
    .replace(/^tex(_|map)|_|(tex)?map$/g, '');

/** One material of the file. */
export class Shader {
  private readonly isBlender: boolean;
  /** The properties that the program has added, by their plain names. */
  private readonly added = new Map<string, string>();

  /** `program` wrote the file. */
  constructor(
    private readonly source: FbxObject,
    private readonly program: string,
  ) {
    this.isBlender = program.includes('Blender');
    for (const [property, values] of source.own) {
      if (property.includes('|') && typeof values[0] === 'number' && !/\|tex/i.test(property)) {
        this.added.set(plainName(property), property);
      }
    }
  }

  roleOf(property: string): MapRole | undefined {
    const name = plainName(property);
    if (NOT_ROUGHNESS.test(property)) return undefined;
    return (this.isBlender ? BLENDER_ROLES : ROLES).find(([, pattern]) => pattern.test(name))?.[0];
  }

  /** Whether the map is switched off, or is not about the surface. */
  ignores(property: string): boolean {
    const name = plainName(property);
    const switches = [this.source.number(`${property}_on`), this.number(`use${name}`)];
    return LIGHTING.test(name) || (switches.includes(0) && name !== 'glossiness');
  }

  /** Whether a property for roughness holds its opposite. */
  isGloss(property: string): boolean {
    if (this.added.has('useglossiness')) return this.number('useglossiness') === 1;
    return /glossiness/i.test(property) ? !this.number('brdfuseroughness') : Boolean(this.number('roughnessinv'));
  }

  get appearance(): Appearance {
    const physical = Object.entries(this.physical()).filter(([, value]) => value !== undefined);
    return { ...this.classic(), ...Object.fromEntries(physical) };
  }

  private classic(): Appearance {
    const { source, isBlender } = this;
    const colorOf = (name: string): Rgb | undefined => {
      const color = source.vector(`${name}Color`) ?? source.vector(name);
      return color && times(linearColor(color, this.program), source.number(`${name}Factor`) ?? 1);
    };
    const [red, green, blue] = source.vector('TransparentColor') ?? [1, 1, 1];
    const transparency = (source.number('TransparencyFactor') ?? 0) * (isBlender ? 1 : (red + green + blue) / 3);
    const isShiny = !/lambert/i.test(textIn(source.record, 'ShadingModel')) && colorOf('Specular')?.some(Boolean);
    const exponent = source.number('ShininessExponent') ?? source.number('Shininess');
    // Blender had no physical materials while it wrote version 6.
    const isPrincipled = isBlender && !source.isOld;
    return {
      color: colorOf('Diffuse'),
      emissive: colorOf('Emissive'),
      // Exporters disagree on which way transparency runs, and nobody means a material to be invisible.
      opacity: (source.own.has('Opacity') ? source.number('Opacity') : 1 - transparency) || 1,
      roughness: isPrincipled ? 1 - Math.sqrt(exponent ?? 25) / 10 : roughnessOfPhong(isShiny ? exponent : undefined),
      metallic: isPrincipled ? source.number('ReflectionFactor') : 0,
      maps: {},
    };
  }

  private physical(): Partial<Appearance> {
    const base = this.color('basecolor');
    const transmission = base && unit(this.number('transparency', 'transmission') ?? 0);
    const tint = this.color('transcolor', 'transmissioncolor') ?? [1, 1, 1];
    const roughName = ['roughness', 'specularroughness', 'glossiness'].find((name) => this.added.has(name));
    const rough = roughName === undefined ? undefined : this.number(roughName);
    const glow = this.color('emitcolor', 'emissioncolor');
    const specularColor = this.added.has('glossiness') ? this.color('specular') : undefined;
    return {
      color: base && lerp(times(base, this.number('baseweight', 'base') ?? 1), tint, transmission ?? 0),
      roughness: rough !== undefined && this.isGloss(roughName ?? '') ? 1 - rough : rough,
      metallic: this.number('metallic', 'metalness'),
      emissive: glow && times(glow, this.number('emission') ?? 1),
      ior: base && this.number('transior', 'specularior'),
      clearcoat: base && this.number('coating', 'coat'),
      clearcoatRoughness: base && this.number('coatroughness'),
      ...(specularColor && { specularColor, isSpecularWorkflow: true }),
      // The standard properties only imitate glass.
      ...(transmission && { transmission, opacity: 1, thickness: this.number('thinwalled') ? 0 : undefined }),
    };
  }

  private number(...names: string[]): number | undefined {
    return names.map((name) => this.source.number(this.added.get(name) ?? '')).find((value) => value !== undefined);
  }

  private color(...names: string[]): Rgb | undefined {
    return names.map((name) => this.source.vector(this.added.get(name) ?? '')).find(Boolean);
  }
}
