// What lights the world, as the host sets it. A lamp of strength 1 makes a matte surface that faces it show its own
// colour, so no formula has a pi.
import type { ToneMapping } from '../../constants';
import type { Matrix } from '../matrix';
import type { ShadowMap } from '../shadows/shadow-map';

/** The shadow of all that lets through one share of each channel. */
// @shared
@unmanaged
export class ShadowLayer {
  transmittance: v128;
  map: ShadowMap;
}

// @shared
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
  shadowLayers: usize;
  shadowLayerCount: i32;
  /** Whether rays find its shadows instead. */
  tracesShadows: i32;

  // @inline
  shadowLayer(index: i32): ShadowLayer {
    return changetype<ShadowLayer>(this.shadowLayers + index * offsetof<ShadowLayer>());
  }
}

/** The environment at one level of roughness. */
// @shared
@unmanaged
export class EnvironmentLevel {
  texels: usize;
  side: i32;
}

// @shared
@unmanaged
export class Lighting {
  /** Ambient light is this, plus a part for each axis of the normal. */
  even: v128;
  perX: v128;
  perY: v128;
  perZ: v128;
  /** Multiplies the environment. */
  tint: v128;
  /** If there is a floor: its colour, linear and premultiplied, and the way up from it. */
  floorColor: v128;
  up: v128;
  hasFloor: i32;
  /** The Grounds that have maps of their own occlusion. */
  grounds: usize;
  groundCount: i32;
  environmentFromStage: Matrix;
  /** An EnvironmentLevel for each roughness. */
  reflections: usize;
  /** The same for the light on a matte surface; or 0 if the environment is only there to be mirrored. */
  irradiance: usize;
  lamps: usize;
  lampCount: i32;
  /** The lamps stand for lights that the environment shows, so they make no highlights of their own. */
  isStudio: i32;
  hasShadows: i32;
  /** Whether any lamp does. */
  tracesShadows: i32;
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

export const lighting = changetype<Lighting>(memory.data(offsetof<Lighting>(), 16));

export function setLighting(address: usize): void {
  memory.copy(changetype<usize>(lighting), address, offsetof<Lighting>());
}
