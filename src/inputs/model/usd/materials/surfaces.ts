// The surface shaders that are read, with the defaults of their specifications.
import { uvTransform } from '../../scene-graph/transforms.js';
import { fileOf, numbersOf, setting } from './network.js';
import type { Inputs, Shading } from './shading.js';
import { channelOf, constant, mixed, product, type Signal, scaled, UNCHANGED, varies } from './signal.js';

function previewSurface(inputs: Inputs): Shading {
  const isSpecularWorkflow = inputs.number('useSpecularWorkflow', 0) !== 0;
  const [opacity, alphaCutoff] = [inputs.signal('opacity', 1), inputs.number('opacityThreshold', 0)];
  const [color, occlusion] = [inputs.signal('diffuseColor', 0.18), inputs.signal('occlusion', 1)];
  if (inputs.number('displacement', 0) !== 0) inputs.leaveOut('displacement');
  // A surface of no opacity still reflects, unless the opacity stands for its presence.
  const isPresence = alphaCutoff > 0 || setting(inputs.shader, 'opacityMode').texts?.[0] === 'presence';
  const isClear = !isPresence && !varies(opacity) && opacity.value?.[0] === 0;
  return {
    isSpecularWorkflow,
    alphaCutoff,
    ior: inputs.number('ior', 1.5),
    thickness: 0,
    signals: {
      color: varies(occlusion) ? color : product(color, occlusion),
      occlusion,
      opacity,
      emissive: inputs.signal('emissiveColor', 0),
      specularColor: isSpecularWorkflow ? inputs.signal('specularColor', 0) : undefined,
      metallic: inputs.signal('metallic', 0),
      roughness: inputs.signal('roughness', 0.5),
      clearcoat: inputs.signal('clearcoat', 0),
      clearcoatRoughness: inputs.signal('clearcoatRoughness', 0.01),
      normal: inputs.given('normal'),
      ...(isClear && { color: constant(1), opacity: constant(1), transmission: constant(1) }),
    },
  };
}

/** OpenPBR's names for the inputs of the standard surface. */
const OPEN_PBR = {
  base: 'base_weight',
  metalness: 'base_metalness',
  specular: 'specular_weight',
  specular_IOR: 'specular_ior',
  specular_anisotropy: 'specular_roughness_anisotropy',
  transmission: 'transmission_weight',
  subsurface: 'subsurface_weight',
  sheen: 'fuzz_weight',
  sheen_color: 'fuzz_color',
  sheen_roughness: 'fuzz_roughness',
  coat: 'coat_weight',
  coat_normal: 'geometry_coat_normal',
  thin_film_IOR: 'thin_film_ior',
  emission: 'emission_luminance',
  opacity: 'geometry_opacity',
  normal: 'geometry_normal',
  thin_walled: 'geometry_thin_walled',
};
/** The luminance that is drawn as white, for the shaders that give one. */
const WHITE_NITS = 1000;

function standardSurface(inputs: Inputs, isOpenPbr = false): Shading {
  const base = inputs.weighted(inputs.signal('base_color', 0.8), 'base', 1);
  const opaque = inputs.mixed(base, inputs.signal('subsurface_color', isOpenPbr ? 0.8 : 1), 'subsurface');
  const depth = inputs.number('transmission_depth', 0);
  const color = inputs.mixed(opaque, depth > 0 ? constant(1) : inputs.signal('transmission_color', 1), 'transmission');
  const coat = inputs.signal('coat', 0);
  const tint = mixed(constant(1), inputs.signal('coat_color', 1), coat);
  const film = inputs.number('thin_film_thickness', isOpenPbr ? 0.5 : 0) * (isOpenPbr ? 1000 : 1);
  const emission = inputs.weighted(inputs.signal('emission_color', 1), 'emission', 0);
  return {
    ior: inputs.number('specular_IOR', 1.5),
    anisotropy: inputs.number('specular_anisotropy', 0),
    anisotropyRotation: inputs.number('specular_rotation', 0) * 2 * Math.PI,
    iridescenceIor: inputs.number('thin_film_IOR', isOpenPbr ? 1.4 : 1.5),
    iridescenceThickness: [film, film],
    thickness: inputs.number('thin_walled', 0) ? 0 : undefined,
    attenuationColor: inputs.color('transmission_color', 1),
    attenuationDistance: depth,
    signals: {
      color: (tint && product(color, tint)) ?? color,
      opacity: inputs.signal('opacity', 1),
      metallic: inputs.signal('metalness', 0),
      roughness: inputs.signal('specular_roughness', isOpenPbr ? 0.3 : 0.2),
      specular: inputs.signal('specular', 1),
      specularColor: inputs.signal('specular_color', 1),
      transmission: inputs.signal('transmission', 0),
      sheen: inputs.weighted(inputs.signal('sheen_color', 1), 'sheen', 0),
      sheenRoughness: inputs.signal('sheen_roughness', isOpenPbr ? 0.5 : 0.3),
      clearcoat: coat,
      clearcoatRoughness: inputs.signal('coat_roughness', isOpenPbr ? 0 : 0.1),
      iridescence: isOpenPbr ? inputs.signal('thin_film_weight', 0) : constant(Number(film > 0)),
      emissive: scaled(emission, [isOpenPbr ? 1 / WHITE_NITS : 1]),
      normal: inputs.given('normal'),
      clearcoatNormal: inputs.given('coat_normal'),
    },
  };
}

function gltfSurface(inputs: Inputs): Shading {
  const [isMasked, isBlended] = [1, 2].map((mode) => inputs.number('alpha_mode', 0) === mode);
  return {
    ior: inputs.number('ior', 1.5),
    alphaCutoff: isMasked ? inputs.number('alpha_cutoff', 0.5) : 0,
    thickness: inputs.number('thickness', 0),
    attenuationColor: inputs.color('attenuation_color', 1),
    attenuationDistance: inputs.number('attenuation_distance', 0),
    signals: {
      color: inputs.signal('base_color', 1),
      opacity: isMasked || isBlended ? inputs.signal('alpha', 1) : undefined,
      metallic: inputs.signal('metallic', 1),
      roughness: inputs.signal('roughness', 1),
      emissive: inputs.weighted(inputs.signal('emissive', 0), 'emissive_strength', 1),
      specularColor: inputs.given('specular_color'),
      sheen: inputs.given('sheen_color'),
      sheenRoughness: inputs.signal('sheen_roughness', 0),
      clearcoatRoughness: inputs.given('clearcoat_roughness'),
      clearcoatNormal: inputs.given('clearcoat_normal'),
      ...Object.fromEntries(
        ['normal', 'occlusion', 'transmission', 'specular', 'clearcoat', 'iridescence'].map((name) => [
          name,
          inputs.given(name),
        ]),
      ),
    },
  };
}

/** Omniverse's usual material names its images in inputs of their own. */
function omniPbr(inputs: Inputs): Shading {
  const { shader } = inputs;
  const isOn = (name: string): boolean => inputs.number(name, 0) !== 0;
  const [scale, offset] = [numbersOf(shader, 'texture_scale', 1, 1), numbersOf(shader, 'texture_translate', 0, 0)];
  const transform = uvTransform(scale, inputs.number('texture_rotate', 0), offset);
  const image = (name: string, otherwise?: Signal): Signal | undefined => {
    const file = fileOf(shader, name);
    return file ? { ...UNCHANGED, value: otherwise?.value, texture: { ...file, transform } } : otherwise;
  };
  const packed = isOn('enable_ORM_texture') ? image('ORM_texture') : undefined;
  const quantity = (name: string, usual: number, map: string, channel: number): Signal | undefined => {
    const value = inputs.signal(`${name}_constant`, usual);
    return inputs.mixed(
      value,
      (packed && channelOf(packed, channel)) ?? image(map) ?? value,
      `${name}_texture_influence`,
    );
  };
  const color = inputs.signal('diffuse_color_constant', 0.2);
  const glow = inputs.signal('emissive_color', 1, 0.1, 0.1);
  const opacity = inputs.signal('opacity_constant', 1);
  const isClear = isOn('enable_opacity');
  return {
    alphaCutoff: isClear ? inputs.number('opacity_threshold', 0) : 0,
    normalScale: inputs.number('bump_factor', 1),
    signals: {
      color: inputs.weighted(image('diffuse_texture', color) ?? color, 'diffuse_tint', 1),
      roughness: quantity('reflection_roughness', 0.5, 'reflectionroughness_texture', 1),
      metallic: quantity('metallic', 0, 'metallic_texture', 2),
      occlusion: packed ?? image('ao_texture'),
      normal: image('normalmap_texture'),
      opacity: isClear ? (isOn('enable_opacity_texture') ? image('opacity_texture', opacity) : opacity) : undefined,
      emissive: isOn('enable_emission')
        ? scaled(image('emissive_color_texture') ?? glow, [inputs.number('emissive_intensity', 40) / WHITE_NITS])
        : undefined,
    },
  };
}

const omniGlass = (inputs: Inputs): Shading => ({
  ior: inputs.number('glass_ior', 1.491),
  thickness: inputs.number('thin_walled', 0) ? 0 : undefined,
  signals: {
    color: inputs.signal('glass_color', 1),
    roughness: inputs.signal('frosting_roughness', 0),
    transmission: constant(1),
  },
});

/** By the names that `kindOf` gives. */
export const SURFACES = new Map<string, (inputs: Inputs) => Shading>([
  ['UsdPreviewSurface', previewSurface],
  [
    'realitykit_pbr',
    (inputs) => previewSurface(inputs.renamed({ diffuseColor: 'baseColor', occlusion: 'ambientOcclusion' })),
  ],
  ['standard_surface', (inputs) => standardSurface(inputs)],
  ['open_pbr_surface', (inputs) => standardSurface(inputs.renamed(OPEN_PBR), true)],
  ['gltf_pbr', gltfSurface],
  ['OmniPBR', omniPbr],
  ['OmniPBR_Opacity', omniPbr],
  ['OmniGlass', omniGlass],
]);
