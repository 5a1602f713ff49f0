// A floor is painted in its own colour, and this lays over it the black by which shadows dim it.
import { add, all, div, mul, saturate, scale, sub } from '../../lanes';
import type { Instance } from '../records';
import { irradianceAt } from './environment';
import { diffuseLight, gatherLamps, unshadowedLight } from './lamps';
import { lighting } from './lighting';
import { normal } from './surface';
import type { Vectors } from './vectors';

const ambient = changetype<Vectors>(memory.data(64, 16));

// @inline
export function isShadowCatcher(owner: Instance): bool {
  return owner.material.isGroundShadow !== 0 && !owner.material.mapCount;
}

// @inline
function strengthOf(light: Vectors): v128 {
  return add(add(light.x, light.y), light.z);
}

/** The black's alpha. `open` is the share of the surroundings that each point sees. */
export function caughtShadow(owner: Instance, open: v128): v128 {
  gatherLamps(owner.material, false);
  irradianceAt(ambient, normal);
  const direct = mul(strengthOf(diffuseLight), lighting.isStudio ? add(scale(open, 0.7), all(0.3)) : all(1));
  const whole = add(strengthOf(ambient), strengthOf(unshadowedLight));
  const left = div(add(add(mul(strengthOf(ambient), open), direct), all(1e-6)), add(whole, all(1e-6)));
  // It is laid over sRGB, whose levels go nearly as the root of the light.
  return sub(all(1), f32x4.sqrt(saturate(left)));
}
