// Hands the lights to the kernels, in the layout that their `lights.ts` describes.
import type { Rgb } from '../../base/color.js';
import { IDENTITY, invert, transformDirection, transformPoint } from '../../geometry/3d/mat4.js';
import { add, normalize, subtract, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { drawDepths, spotShot, sunShot } from './shadows.js';
import type { Stage } from './stage.js';
import type { Light } from './world.js';

const GROUP_FLOATS = 60;
const SHADOW_ROW = 10;

/**
 * A key from the upper left, a cool fill from the right and a rim from behind, fixed to the camera. The three faces that
 * a three-quarter view shows of a box get clearly different tones, and none goes to black or to white.
 */
function studio(stage: Stage, hasShadow: boolean): Light[] {
  const worldFromStage = invert(stage.stageFromWorld) ?? IDENTITY;
  const inWorld = (direction: Vec3): Vec3 => normalize(transformDirection(worldFromStage, direction));
  const lamp = (color: Rgb, from: Vec3, castsShadow?: boolean): Light => ({
    type: 'directional',
    color,
    direction: inWorld(times(from, -1)),
    castsShadow,
  });
  return [
    { type: 'hemisphere', sky: [0.4, 0.41, 0.44], ground: [0.15, 0.145, 0.14], up: inWorld([0, 1, 0]) },
    lamp([0.94, 0.91, 0.86], [-0.56, 0.64, 0.53], hasShadow || undefined),
    lamp([0.12, 0.13, 0.155], [0.8, -0.05, 0.6], false),
    lamp([0.34, 0.35, 0.37], [0.55, 0.5, -0.67], false),
  ];
}

function ambientOf(lights: Light[], stage: Stage): Float32Array {
  const terms: Vec3[] = Array(4).fill([0, 0, 0]);
  for (const light of lights) {
    if (light.type !== 'hemisphere') continue;
    const up = normalize(transformDirection(stage.stageFromWorld, light.up));
    terms[0] = add(terms[0], times(add(light.sky, light.ground), 0.5));
    for (const axis of [0, 1, 2])
      terms[axis + 1] = add(terms[axis + 1], times(subtract(light.sky, light.ground), up[axis] / 2));
  }
  return Float32Array.from(terms.flatMap((term) => [...term, 0]));
}

/** `mapSide` is that of a shadow map, or 0 where shadow rays are traced instead. */
export function prepareLights(stage: Stage, given: Light[] | undefined, mapSide: number, hasShadow: boolean): void {
  const { workspace, stageFromWorld } = stage;
  const lights = given ?? studio(stage, hasShadow);
  const lamps = lights.filter((light) => light.type !== 'hemisphere');
  const groupCount = Math.ceil(lamps.length / 4);
  const floats = new Float32Array(groupCount * GROUP_FLOATS);
  const words = new Int32Array(floats.buffer);
  for (const [i, lamp] of lamps.entries()) {
    const [group, lane] = [(i >> 2) * GROUP_FLOATS, i & 3];
    const back: Vec3 =
      lamp.type === 'point' ? [0, 0, 0] : normalize(transformDirection(stageFromWorld, times(lamp.direction, -1)));
    const place = lamp.type === 'directional' ? [...back, 0] : [...transformPoint(stageFromWorld, lamp.position), 1];
    const fade = lamp.type === 'spot' ? 1 / Math.max(1e-4, Math.cos(lamp.innerAngle) - Math.cos(lamp.outerAngle)) : 0;
    const cone = [fade, lamp.type === 'spot' ? -Math.cos(lamp.outerAngle) * fade : 1];
    for (const [row, value] of [...place, ...back, ...cone, lamp.type === 'directional' ? 0 : lamp.decay].entries())
      floats[group + row * 4 + lane] = value;
    floats.set(lamp.color, group + (SHADOW_ROW + 1 + lane) * 4);
    const shadow = group + SHADOW_ROW * 4 + lane;
    if (!mapSide) words[shadow] = Number(lamp.castsShadow ?? true);
    else if (lamp.castsShadow && lamp.type !== 'point') {
      const shot =
        lamp.type === 'spot'
          ? spotShot(stage, lamp.position, lamp.direction, lamp.outerAngle)
          : sunShot(stage, lamp.direction);
      words[shadow] = drawDepths(stage, shot, mapSide).map;
    }
  }
  workspace.kernels.setLights(
    workspace.upload(floats),
    groupCount,
    workspace.upload(ambientOf(lights, stage)),
    stage.unit,
    !given,
  );
}
