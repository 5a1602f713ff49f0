// Lights and the environment as the kernels' `shading/lighting.ts` holds them.
import type { Rgb } from '../../base/color.js';
import {
  IDENTITY,
  invert,
  type Mat4,
  multiply,
  rotation,
  transformDirection,
  transformPoint,
} from '../../geometry/3d/mat4.js';
import { add, normalize, subtract, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { ROUGHNESS_LEVELS, ToneMapping } from '../kernels/constants.js';
import { LAYOUTS } from '../kernels/layouts.js';
import { type KernelRecord, storeRecords } from '../records.js';
import type { Environment, EnvironmentMap } from './environment/environment.js';
import { STUDIO_LAMPS, studioNamed } from './environment/studios.js';
import type { Material } from './material.js';
import { cropped, drawDepths, spotShot, sunShot } from './shadows.js';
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
  /** Whether the studio's key light casts one. */
  hasShadow: boolean;
  occlusion: boolean;
}

type Lamp = Exclude<Light, { type: 'hemisphere' }>;

const TONE_MAPPINGS = { neutral: ToneMapping.Neutral, aces: ToneMapping.Aces, none: ToneMapping.None };

/**
 * A key from the upper left, a cool fill from the right and a rim from behind, fixed to the camera. The three faces that
 * a three-quarter view shows of a box get clearly different tones, and none goes to black or to white.
 */
function studioLights(stage: Stage, { hasShadow, environmentRotation }: LightingOptions): Light[] {
  const worldFromStudio = multiply(invert(stage.stageFromWorld) ?? IDENTITY, rotation([0, 1, 0], environmentRotation));
  const inWorld = (direction: Vec3): Vec3 => normalize(transformDirection(worldFromStudio, direction));
  const lamps = STUDIO_LAMPS.map(
    ({ towards, color }, i): Light => ({
      type: 'directional',
      color,
      direction: inWorld(times(towards, -1)),
      castsShadow: i ? false : hasShadow || undefined,
    }),
  );
  return [
    { type: 'hemisphere', sky: [0.41, 0.42, 0.45], ground: [0.155, 0.15, 0.145], up: inWorld([0, 1, 0]) },
    ...lamps,
  ];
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

function shadowOf(lamp: Lamp, stage: Stage, mapSide: number): number {
  if (!mapSide) return Number(lamp.castsShadow ?? true);
  if (!lamp.castsShadow || lamp.type === 'point') return 0;
  if (lamp.type === 'spot')
    return drawDepths(stage, spotShot(stage, lamp.position, lamp.direction, lamp.outerAngle), mapSide).map;
  return drawDepths(stage, ...cropped(stage, sunShot(stage, lamp.direction), mapSide)).map;
}

function lampRecord(lamp: Lamp, shadow: number, { stageFromWorld }: Stage): KernelRecord<'Lamp'> {
  const back: Vec3 =
    lamp.type === 'point' ? [0, 0, 0] : normalize(transformDirection(stageFromWorld, times(lamp.direction, -1)));
  const place = lamp.type === 'directional' ? [...back, 0] : [...transformPoint(stageFromWorld, lamp.position), 1];
  const fade = lamp.type === 'spot' ? 1 / Math.max(1e-4, Math.cos(lamp.innerAngle) - Math.cos(lamp.outerAngle)) : 0;
  const coneOffset = lamp.type === 'spot' ? -Math.cos(lamp.outerAngle) * fade : 1;
  const decay = lamp.type === 'directional' ? 0 : lamp.decay;
  return { place, color: lamp.color, axis: back, coneScale: fade, coneOffset, decay, shadow };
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
  if (isTraced && materials.some(({ metallic }) => metallic)) needed.add(0);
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

/** `mapSide` is that of a shadow map, or 0 where shadow rays are traced instead. */
export function prepareLighting(stage: Stage, options: LightingOptions, mapSide: number, showsDepth: boolean): void {
  const { workspace, stageFromWorld } = stage;
  const isStudio = !options.lights && (options.environment ?? studioNamed('studio')) === studioNamed('studio');
  const lights = isStudio ? studioLights(stage, options) : (options.lights ?? []);
  const lamps = lights.filter((light) => light.type !== 'hemisphere');
  const shadows = lamps.map((lamp) => shadowOf(lamp, stage, mapSide));
  const environment = options.environment ?? studioNamed('studio');
  const givesLight = !isStudio && options.environment !== undefined;
  const maps = storeEnvironment(environment, givesLight, stage, !mapSide);
  const worldFromStage = invert(stageFromWorld) ?? IDENTITY;
  const unturned = environment.turnsWithCamera
    ? IDENTITY
    : multiply(options.turn, worldFromStage).map((entry) => entry / stage.unit);
  const hasShadows = shadows.some(Boolean);
  const isParallel = !showsDepth && lamps.every(({ type }) => type === 'directional');
  const isEven = isParallel && !hasShadows && !options.occlusion;
  const [even, perX, perY, perZ] = ambientOf(lights, stage);
  const environmentFromStage = multiply(rotation([0, 1, 0], -options.environmentRotation), unturned);
  const lampRecords = lamps.map((lamp, i) => lampRecord(lamp, shadows[i], stage));
  const record: KernelRecord<'Lighting'> = {
    even,
    perX,
    perY,
    perZ,
    tint: isStudio || givesLight ? [1, 1, 1] : glowOf(lamps, stage),
    environmentFromStage: workspace.upload(Float32Array.from(environmentFromStage)),
    reflections: maps,
    irradiance: givesLight ? maps + ROUGHNESS_LEVELS * LAYOUTS.EnvironmentLevel.bytes : 0,
    lamps: storeRecords(workspace, 'Lamp', lampRecords),
    lampCount: lamps.length,
    isStudio,
    hasShadows,
    isEven,
    isParallel,
    toneMapping: TONE_MAPPINGS[options.toneMapping],
    exposure: options.exposure,
    worldUnit: stage.unit,
  };
  workspace.kernels.setLighting(storeRecords(workspace, 'Lighting', [record]));
}
