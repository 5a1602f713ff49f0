import { DEFAULT_MATERIAL, type Material } from '../../../../render/3d/material.js';
import { LONGEST, SHORTEST, STRONGEST } from '../../materials/limits.js';
import type { Entry } from '../file/entry.js';
import { factorOf, normalScaleOf, rgbOf, shareOf } from './factors.js';
import { extensionOf } from './material-maps.js';

/** The factors of the KHR_materials extensions, with each specification's defaults. */
export function extensionFactorsOf(material: Entry): Partial<Material> {
  const [specular, sheen, coat, film, anisotropy, volume, diffuse] = [
    'specular',
    'sheen',
    'clearcoat',
    'iridescence',
    'anisotropy',
    'volume',
    'diffuse_transmission',
  ].map((name) => extensionOf(material, name));
  const refraction = extensionOf(material, 'ior');
  const [thinnest, thickest] = DEFAULT_MATERIAL.iridescenceThickness;
  return {
    // Zero is the extension's way to write an infinite index.
    ior: refraction?.number('ior') === 0 ? STRONGEST : factorOf(refraction, 'ior', DEFAULT_MATERIAL.ior, 1),
    specular: shareOf(specular, 'specularFactor', 1),
    specularColor: rgbOf(specular, 'specularColorFactor', 1, STRONGEST),
    sheen: rgbOf(sheen, 'sheenColorFactor', 0),
    sheenRoughness: shareOf(sheen, 'sheenRoughnessFactor', 0),
    clearcoat: shareOf(coat, 'clearcoatFactor', 0),
    clearcoatRoughness: shareOf(coat, 'clearcoatRoughnessFactor', 0),
    clearcoatNormalScale: normalScaleOf(coat?.child('clearcoatNormalTexture')),
    iridescence: shareOf(film, 'iridescenceFactor', 0),
    iridescenceIor: factorOf(film, 'iridescenceIor', DEFAULT_MATERIAL.iridescenceIor, 1),
    iridescenceThickness: [
      factorOf(film, 'iridescenceThicknessMinimum', thinnest),
      factorOf(film, 'iridescenceThicknessMaximum', thickest),
    ],
    anisotropy: shareOf(anisotropy, 'anisotropyStrength', 0),
    anisotropyRotation: (anisotropy?.number('anisotropyRotation') ?? 0) % (2 * Math.PI),
    transmission: shareOf(extensionOf(material, 'transmission'), 'transmissionFactor', 0),
    thickness: factorOf(volume, 'thicknessFactor', 0, 0, LONGEST),
    attenuationColor: rgbOf(volume, 'attenuationColor', 1),
    // Some exporters write 0 for no attenuation.
    attenuationDistance:
      (volume?.number('attenuationDistance') ?? 0) > 0
        ? factorOf(volume, 'attenuationDistance', 0, SHORTEST, LONGEST)
        : Infinity,
    dispersion: factorOf(extensionOf(material, 'dispersion'), 'dispersion', 0),
    diffuseTransmission: shareOf(diffuse, 'diffuseTransmissionFactor', 0),
    diffuseTransmissionColor: rgbOf(diffuse, 'diffuseTransmissionColorFactor', 1),
  };
}
