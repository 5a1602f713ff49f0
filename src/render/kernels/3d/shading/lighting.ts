// What lights the world, as the host sets it. A lamp of strength 1 makes a matte surface that faces it show its own
// colour, so no formula has a pi.
import type { ToneMapping } from '../../constants';
import type { Matrix } from '../matrix';

@unmanaged
export class Lamp {
  /** A position, with 1 in the last lane; or the way towards a directional light, with 0. */
  place: v128;
  color: v128;
  /** Towards a spot light along its axis. The cosine to it, scaled and offset, fades from 0 to 1. */
  axis: v128;
  coneScale: f32;
  coneOffset: f32;
  decay: f32;
  /** The address of a ShadowMap, or 1 if shadow rays are traced, or 0. */
  shadow: usize;
}

@unmanaged
export class Lighting {
  /** Ambient light is this, plus a part for each axis of the normal. */
  even: v128;
  perX: v128;
  perY: v128;
  perZ: v128;
  /** Multiplies the environment. */
  tint: v128;
  environmentFromStage: Matrix;
  /** For each level of roughness, the address of a map and its side. */
  reflections: usize;
  /** The same pair for the light on a matte surface; or 0 if the environment is only there to be mirrored. */
  irradiance: usize;
  lamps: usize;
  lampCount: i32;
  /** The lamps stand for lights that the environment shows, so they make no highlights of their own. */
  isStudio: i32;
  hasShadows: i32;
  /** Whether a point's light depends only on how it faces, and not on where it is. */
  isEven: i32;
  /** Whether that is so but for occlusion, which changes slowly, and for shadows. */
  isParallel: i32;
  toneMapping: ToneMapping;
  exposure: f32;
  /** Lengths in the world for one in stage space. */
  worldUnit: f32;

  // @inline
  lamp(index: i32): Lamp {
    return changetype<Lamp>(this.lamps + index * offsetof<Lamp>());
  }
}

export let lighting = changetype<Lighting>(0);

export function setLighting(address: usize): void {
  lighting = changetype<Lighting>(address);
}
