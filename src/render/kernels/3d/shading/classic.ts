// Lambert's law with the Blinn-Phong highlight, worked out for each face, each vertex or each pixel.
import { Shading } from '../../constants';
import { add, all, mul, scale, sub } from '../../lanes';
import type { Instance, Material } from '../records';
import { irradianceAt } from './environment';
import { diffuseLight, gatherLamps, lightingPoint, specularLight } from './lamps';
import { lighting } from './lighting';
import { baseColor, emission, pbrFactors } from './material-sample';
import { color, passing } from './physical';
import { normal, smoothNormals } from './surface';
import { placeAt, shares } from './triangles';
import type { Vectors } from './vectors';

/** The strength of the highlight on the smoothest surface. */
const HIGHLIGHT: f32 = 0.5;

const lit = changetype<Vectors>(memory.data(64, 16));
const tint = changetype<Vectors>(memory.data(64, 16));

function addLight(material: Material, open: v128, weight: v128): void {
  const hasHighlight = material.shading !== Shading.Flat;
  gatherLamps(material, hasHighlight);
  irradianceAt(lit, normal);
  lit.setScaled(lit, open);
  lit.addScaled(diffuseLight, lighting.isStudio ? add(scale(open, 0.7), all(0.3)) : all(1));
  lit.setScaled(lit, mul(weight, sub(all(1), pbrFactors.w)));
  color.addProduct(lit, baseColor);
  if (!hasHighlight) return;
  tint.fill(all(1));
  tint.mixIn(baseColor, pbrFactors.x);
  tint.setScaled(tint, mul(weight, scale(sub(all(1), pbrFactors.y), HIGHLIGHT)));
  color.addProduct(tint, specularLight);
}

export function shadeClassic(instance: Instance, open: v128): void {
  const material = instance.material;
  color.copy(emission);
  passing.setScaled(baseColor, pbrFactors.w);
  if (material.shading === Shading.Flat) placeAt(lightingPoint, all(1.0 / 3), all(1.0 / 3));
  if (material.shading !== Shading.Gouraud) {
    addLight(material, open, all(1));
    return;
  }
  const share1 = v128.load(shares);
  const share2 = v128.load(shares, 16);
  for (let corner = 0; corner < 3; corner++) {
    v128.store(shares, all(f32(corner === 1)));
    v128.store(shares, all(f32(corner === 2)), 16);
    placeAt(lightingPoint, v128.load(shares), v128.load(shares, 16));
    smoothNormals(instance);
    addLight(material, open, corner === 0 ? sub(all(1), add(share1, share2)) : corner === 1 ? share1 : share2);
  }
}
