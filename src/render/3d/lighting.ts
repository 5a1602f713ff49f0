// Lights and the environment as the kernels' `shading/lighting.ts` holds them.
import { type Rgb, type Rgba, toLinear } from '../../base/color.js';
import {
  IDENTITY,
  invert,
  type Mat4,
  multiply,
  rotation,
  scaling,
  transformDirection,
  transformPoint,
} from '../../geometry/3d/mat4.js';
import { add, lerp, normalize, subtract, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { radians } from '../../geometry/angle.js';
import { ROUGHNESS_LEVELS, ToneMapping } from '../kernels/constants.js';
import { type KernelRecord, storeRecords } from '../kernels/host/records.js';
import { LAYOUTS } from '../kernels/layouts.js';
import type { Environment, EnvironmentMap } from './environment/environment.js';
import { STUDIO_LAMPS, studioNamed } from './environment/studios.js';
import { mapGrounds } from './ground-occlusion.js';
import { type Lamp, type LampShadows, shadowsOf } from './lamp-shadows.js';
import type { Material } from './material.js';
import type { Stage } from './stage.js';
import type { Light } from './world.js';

export interface LightingOptions {
  /** With neither, the studio lights the world. */
  lights: Light[] | undefined;
  environment: Environment | undefined;
  /** Degrees about the upward axis. */
  environmentRotation: number;
  /** How a turntable has turned the world under an environment that does not turn with the camera. */
  turn: Mat4;
  exposure: number;
  toneMapping: keyof typeof TONE_MAPPINGS;
  /** Whether the studio's key light casts one, and the ground has the sky's. */
  hasShadow: boolean;
  occlusion: boolean;
  /** Of the floor, which glossy things mirror and which lights the world from below. */
  floorColor: Rgba | undefined;
}

const TONE_MAPPINGS = { neutral: ToneMapping.Neutral, aces: ToneMapping.Aces, none: ToneMapping.None };

/** Half the angle that the key light's soft box spans. */
const KEY_SOFTNESS = radians(11);

/** The studio is fixed to the camera, and not to its image in a floor. */
function worldFromCamera({ stageFromWorld, isReflected }: Stage): Mat4 {
  const worldFromStage = invert(stageFromWorld) ?? IDENTITY;
  return isReflected ? multiply(scaling([1, -1, 1]), worldFromStage) : worldFromStage;
}

/**
 * A key from the upper left, a cool fill from the right and a rim from behind, fixed to the camera. The three faces that
 * a three-quarter view shows of a box get clearly different tones, and none goes to black or to white.
 */
function studioLights(stage: Stage, { hasShadow, environmentRotation, floorColor }: LightingOptions): Light[] {
  const worldFromStudio = multiply(worldFromCamera(stage), rotation([0, 1, 0], environmentRotation));
  const inWorld = (direction: Vec3): Vec3 => normalize(transformDirection(worldFromStudio, direction));
  const lamps = STUDIO_LAMPS.map(
    ({ towards, color }, i): Light => ({
      type: 'directional',
      color,
      direction: inWorld(times(towards, -1)),
      castsShadow: i ? false : hasShadow || undefined,
      softness: KEY_SOFTNESS,
    }),
  );
  const [r, g, b, a] = toLinear(floorColor ?? [0, 0, 0, 0]);
  const ground = lerp([0.155, 0.15, 0.145], [r * 0.5, g * 0.5, b * 0.5], a * 0.5);
  return [{ type: 'hemisphere', sky: [0.41, 0.42, 0.45], ground, up: inWorld([0, 1, 0]) }, ...lamps];
}

function ambientOf(lights: Light[], stage: Stage): Vec3[] {
  const terms: Vec3[] = Array(4).fill([0, 0, 0]);
  for (const light of lights) {
    if (light.type !== 'hemisphere') continue;
    const up = normalize(transformDirection(stage.stageFromWorld, light.up));
    terms[0] = add(terms[0], times(add(light.sky, light.ground), 0.5));
    for (const axis of [0, 1, 2])
      terms[axis + 1] = add(terms[axis + 1], times(subtract(light.sky, light.ground), up[axis] / 2));
  }
  return terms;
}

function lampRecord(lamp: Lamp, shadows: LampShadows, { stageFromWorld }: Stage): KernelRecord<'Lamp'> {
  const back: Vec3 =
    lamp.type === 'point' ? [0, 0, 0] : normalize(transformDirection(stageFromWorld, times(lamp.direction, -1)));
  const place = lamp.type === 'directional' ? [...back, 0] : [...transformPoint(stageFromWorld, lamp.position), 1];
  const fade = lamp.type === 'spot' ? 1 / Math.max(1e-4, Math.cos(lamp.innerAngle) - Math.cos(lamp.outerAngle)) : 0;
  const coneOffset = lamp.type === 'spot' ? -Math.cos(lamp.outerAngle) * fade : 1;
  const decay = lamp.type === 'directional' ? 0 : lamp.decay;
  return { place, color: lamp.color, axis: back, coneScale: fade, coneOffset, decay, ...shadows };
}

/** Under lamps alone, metal mirrors the studio about as brightly as they light the world's middle. */
function glowOf(lamps: Lamp[], { stageFromWorld, unit }: Stage): Rgb {
  const sum = lamps.reduce<Vec3>(
    (total, lamp) => {
      const distance =
        lamp.type === 'directional'
          ? 1
          : (Math.max(0.5, Math.hypot(...transformPoint(stageFromWorld, lamp.position))) * unit) ** lamp.decay;
      return add(total, times(lamp.color, 0.8 / distance));
    },
    [0, 0, 0],
  );
  return times(sum, 1 / Math.max(1, ...sum));
}

/** The levels of roughness that a material can read. */
function levelsOf(m: Material): number[] {
  const between = (roughness: number, isMapped: unknown): number[] => {
    const level = roughness * (ROUGHNESS_LEVELS - 1);
    const [first, last] = [
      isMapped ? 0 : Math.max(0, Math.floor(level - 0.01)),
      Math.min(ROUGHNESS_LEVELS - 1, Math.ceil(level - 0.05)),
    ];
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  return [
    ...(m.shading === 'pbr' || m.transmission
      ? between(m.roughness, m.metallicRoughnessTexture || m.transmission)
      : []),
    ...(m.clearcoat ? between(m.clearcoatRoughness, m.clearcoatRoughnessTexture) : []),
    ...(m.reflectivity ? [0] : []),
  ];
}

/** Gives the address of the maps' records: one for each level, and then the irradiance. */
function storeEnvironment(environment: Environment, givesLight: boolean, stage: Stage, isTraced: boolean): number {
  const materials = [...new Set(stage.instances.map(({ material }) => material))];
  const needed = new Set(materials.flatMap(levelsOf));
  // What rays see once they have left the world.
  if (isTraced && materials.some((m) => m.metallic || m.transmission)) for (const level of [0, 1, 2]) needed.add(level);
  const recordOf = ({ texels, side }: EnvironmentMap): KernelRecord<'EnvironmentLevel'> => ({
    texels: stage.world.resources.table(texels),
    side,
  });
  // A level that no material needs may still be read, with no weight.
  const standIn = { texels: stage.workspace.kernels.allocateZeroed(64), side: 2 };
  const levels = Array.from({ length: ROUGHNESS_LEVELS }, (_, level) =>
    needed.has(level) ? recordOf(environment.reflections(level)) : standIn,
  );
  return storeRecords(stage.workspace, 'EnvironmentLevel', [
    ...levels,
    givesLight ? recordOf(environment.irradiance) : standIn,
  ]);
}

/** `mapSide` is that of a shadow map. */
export function prepareLighting(
  stage: Stage,
  options: LightingOptions,
  mapSide: number,
  isTraced: boolean,
  showsDepth: boolean,
): void {
  const { workspace, stageFromWorld } = stage;
  const isStudio = !options.lights && (options.environment ?? studioNamed('studio')) === studioNamed('studio');
  const lights = isStudio ? studioLights(stage, options) : (options.lights ?? []);
  const lamps = lights.filter((light) => light.type !== 'hemisphere');
  const shadows = lamps.map((lamp) => shadowsOf(lamp, stage, mapSide, isTraced));
  const grounds = options.hasShadow || options.occlusion ? mapGrounds(stage, options.occlusion) : [];
  const environment = options.environment ?? studioNamed('studio');
  const givesLight = !isStudio && options.environment !== undefined;
  const maps = storeEnvironment(environment, givesLight, stage, isTraced);
  const worldFromStage = invert(stageFromWorld) ?? IDENTITY;
  const unturned = environment.turnsWithCamera
    ? stage.isReflected
      ? multiply(stageFromWorld, worldFromCamera(stage))
      : IDENTITY
    : multiply(options.turn, worldFromStage).map((entry) => entry / stage.unit);
  const hasShadows = shadows.some(({ shadowLayerCount, tracesShadows }) => shadowLayerCount || tracesShadows);
  const isParallel = !showsDepth && lamps.every(({ type }) => type === 'directional');
  const isEven = isParallel && !hasShadows && !options.occlusion && !grounds.length;
  const [even, perX, perY, perZ] = ambientOf(lights, stage);
  const environmentFromStage = multiply(rotation([0, 1, 0], -options.environmentRotation), unturned);
  const lampRecords = lamps.map((lamp, i) => lampRecord(lamp, shadows[i], stage));
  const [red, green, blue, alpha] = toLinear(options.floorColor ?? [0, 0, 0, 0]);
  const record: KernelRecord<'Lighting'> = {
    even,
    perX,
    perY,
    perZ,
    tint: isStudio || givesLight ? [1, 1, 1] : glowOf(lamps, stage),
    floorColor: [red * alpha, green * alpha, blue * alpha, alpha],
    up: normalize(transformDirection(stageFromWorld, [0, 1, 0])),
    hasFloor: alpha > 0,
    grounds: storeRecords(workspace, 'Ground', grounds),
    groundCount: grounds.length,
    environmentFromStage: workspace.upload(Float32Array.from(environmentFromStage)),
    reflections: maps,
    irradiance: givesLight ? maps + ROUGHNESS_LEVELS * LAYOUTS.EnvironmentLevel.bytes : 0,
    lamps: storeRecords(workspace, 'Lamp', lampRecords),
    lampCount: lamps.length,
    isStudio,
    hasShadows,
    tracesShadows: shadows.some(({ tracesShadows }) => tracesShadows),
    isEven,
    isParallel,
    toneMapping: TONE_MAPPINGS[options.toneMapping],
    exposure: options.exposure,
    worldUnit: stage.unit,
  };
  workspace.kernels.setLighting(storeRecords(workspace, 'Lighting', [record]));
}
