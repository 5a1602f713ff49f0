import { type Static, Type } from '@sinclair/typebox';
import { Sampling } from './drawing-style.js';
import {
  between,
  Color,
  DataUri,
  define,
  Fallback,
  Flag,
  Fraction,
  Length,
  listOf,
  oneOf,
  optional,
  Pair,
  Positive,
  Real,
  record,
  required,
} from './fields.js';

const TextureOptions = record({
  src: required(DataUri, 'An image, as a data URI or a listed URL.'),
  fallback: Fallback,
  repeat: optional(Pair, 'How often it repeats in u and v.'),
  offset: optional(Pair, 'Added to u and v.'),
  wrap: optional(oneOf('repeat', 'clamp', 'mirror'), 'What lies beyond its edges. Default repeat.'),
  sampling: optional(Sampling, 'How it is enlarged. Default smooth.'),
});
const Checker = record({
  checker: required(listOf<[string, string], typeof Color>(Color, 2), 'The two colours of a chequerboard.'),
  repeat: optional(Pair, 'Pairs of squares in u and v. Default [4, 4].'),
});

const Nanometres = between(0, 1e4);

const TextureSource = Type.Union([DataUri, TextureOptions, Checker]);
const Texture = define(
  'Texture',
  'An image as a data URI, an image with its placing, or a chequerboard.',
  TextureSource,
);

/** glTF's maps, by their names and channels there. */
const maps = {
  metallicRoughnessTexture: optional(Texture, 'Blue multiplies metallic and green roughness, which then default to 1.'),
  normalTexture: optional(Texture, 'Normals in tangent space, with green up the image.'),
  normalScale: optional(between(-100, 100), 'Multiplies its slopes. Default 1.'),
  occlusionTexture: optional(Texture, 'Red multiplies the ambient light.'),
  occlusionStrength: optional(Fraction, 'How far it does so. Default 1.'),
  emissiveTexture: optional(Texture, 'Multiplies emissive, which then defaults to white.'),
  transmissionTexture: optional(Texture, 'Red multiplies transmission, which then defaults to 1.'),
  thicknessTexture: optional(Texture, 'Green multiplies thickness.'),
  specularTexture: optional(Texture, 'Alpha multiplies specular.'),
  specularColorTexture: optional(Texture, 'Multiplies specularColor.'),
  clearcoatTexture: optional(Texture, 'Red multiplies clearcoat, which then defaults to 1.'),
  clearcoatRoughnessTexture: optional(Texture, 'Green multiplies clearcoatRoughness, which then defaults to 1.'),
  clearcoatNormalTexture: optional(Texture, "The clear coat's normals."),
  clearcoatNormalScale: optional(between(-100, 100), 'Multiplies its slopes. Default 1.'),
  sheenColorTexture: optional(Texture, 'Multiplies sheenColor, which then defaults to white.'),
  sheenRoughnessTexture: optional(Texture, 'Alpha multiplies sheenRoughness, which then defaults to 1.'),
  iridescenceTexture: optional(Texture, 'Red multiplies iridescence, which then defaults to 1.'),
  iridescenceThicknessTexture: optional(Texture, "Green takes the film's thickness from its least to its greatest."),
  anisotropyTexture: optional(
    Texture,
    'Red and green give the direction. Blue multiplies anisotropy, which then defaults to 1.',
  ),
  diffuseTransmissionTexture: optional(Texture, 'Alpha multiplies diffuseTransmission, which then defaults to 1.'),
  diffuseTransmissionColorTexture: optional(Texture, 'Multiplies diffuseTransmissionColor.'),
};

export const Material = define(
  'Material',
  'A surface. Each field that is not given is inherited.',
  record({
    color: optional(Color, 'The base colour.'),
    opacity: optional(Fraction, 'Default 1.'),
    shading: optional(oneOf('unlit', 'flat', 'gouraud', 'phong', 'pbr'), 'Default pbr.'),
    metallic: optional(Fraction, 'Default 0.'),
    roughness: optional(Fraction, 'Default 0.45.'),
    emissive: optional(Color, 'Light of its own.'),
    texture: optional(TextureSource, 'Multiplies the colour.'),
    doubleSided: optional(
      Flag,
      'Whether back faces are drawn. True by default for planes, patches, height fields and revolved outlines.',
    ),
    reflectivity: optional(Fraction, 'The share of light that the ray tracer mirrors.'),
    transmission: optional(Fraction, 'The share of light that passes through, as in glass. Roughness frosts it.'),
    ior: optional(between(1, 5), 'The index of refraction. Default 1.5.'),
    thickness: optional(
      Length,
      "How far light travels through glass; 0 for a thin wall. Default the object's shortest side.",
    ),
    attenuationColor: optional(Color, 'What white light becomes within glass, after attenuationDistance.'),
    attenuationDistance: optional(Positive, 'Default 1.'),
    dispersion: optional(between(0, 100), 'How far glass splits colours: 20 over its Abbe number. Default 0.'),
    specular: optional(Fraction, 'The strength of the reflection on what is not metal. Default 1.'),
    specularColor: optional(Color, 'Its tint. Default white.'),
    clearcoat: optional(Fraction, 'The strength of a layer of varnish. Default 0.'),
    clearcoatRoughness: optional(Fraction, 'Its roughness. Default 0.'),
    sheenColor: optional(Color, 'The glow of cloth at a slant. Default none.'),
    sheenRoughness: optional(Fraction, 'How widely it spreads. Default 0.5.'),
    iridescence: optional(Fraction, 'The strength of a thin film, as on a soap bubble. Default 0.'),
    iridescenceIor: optional(between(1, 5), "The film's index of refraction. Default 1.3."),
    iridescenceThickness: optional(
      Type.Union([Nanometres, listOf<[number, number], typeof Nanometres>(Nanometres, 2)]),
      'In nanometres; or the least and the greatest, for its map. Default [100, 400].',
    ),
    anisotropy: optional(Fraction, 'How far highlights are stretched, as on brushed metal. Default 0.'),
    anisotropyRotation: optional(Real, 'Their direction, in degrees from that of u. Default 0.'),
    diffuseTransmission: optional(
      Fraction,
      'The share of light that is scattered through a thin surface, as in a leaf.',
    ),
    diffuseTransmissionColor: optional(Color, 'Its tint. Default white.'),
    emissiveStrength: optional(between(0, 1e6), 'Multiplies emissive. Default 1.'),
    ...maps,
  }),
);

export type Material = Static<typeof Material>;
