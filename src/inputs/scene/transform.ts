import type { SceneObject, Transform3d } from '../../../schemas/objects.js';
import { invalid } from '../../base/errors.js';
import type { Budget } from '../../base/limits.js';
import { unitVector } from '../../geometry/3d/direction.js';
import { fromRows, IDENTITY, type Mat4, multiply, rotation, scaling, translation } from '../../geometry/3d/mat4.js';
import { fromAxisAngle, type Quaternion, rotationOf, slerp } from '../../geometry/3d/quaternion.js';
import { Route } from '../../geometry/3d/route.js';
import { times } from '../../geometry/3d/vec3.js';
import { degrees } from '../../geometry/angle.js';
import { type Instance, moved } from '../../render/3d/world.js';
import { mixAlike } from '../animation/keyframes.js';
import { twisted } from './twist.js';

type Step = Transform3d[number];

function quaternionOf(step: Extract<Step, { rotate: number } | { quaternion: unknown }>, pointer: string): Quaternion {
  if ('rotate' in step) return fromAxisAngle(unitVector(step.axis ?? 'y', `${pointer}/axis`), step.rotate);
  if (!Math.hypot(...step.quaternion)) throw invalid(`${pointer}/quaternion`, 'Must not be zero.');
  return step.quaternion;
}

function stepMatrix(step: Exclude<Step, { twist: number }>, pointer: string): Mat4 {
  if ('translate' in step) return translation(step.translate);
  if ('scale' in step)
    return scaling(typeof step.scale === 'number' ? [step.scale, step.scale, step.scale] : step.scale);
  if ('rotate' in step) return rotation(unitVector(step.axis ?? 'y', `${pointer}/axis`), step.rotate);
  if ('quaternion' in step) return rotationOf(quaternionOf(step, pointer));
  if ('shear' in step) {
    const { xy = 0, xz = 0, yx = 0, yz = 0, zx = 0, zy = 0 } = step.shear;
    return fromRows([1, xy, xz, 0], [yx, 1, yz, 0], [zx, zy, 1, 0], [0, 0, 0, 1]);
  }
  if ('reflect' in step) {
    if (step.reflect === 'origin') return scaling([-1, -1, -1]);
    const normal = [...unitVector(step.reflect, `${pointer}/reflect`), 0];
    return IDENTITY.map((entry, i) => entry - 2 * normal[i & 3] * normal[i >> 2]);
  }
  const { matrix } = step;
  if (matrix[3] || matrix[7] || matrix[11] || !matrix[15]) {
    throw invalid(
      `${pointer}/matrix`,
      'Must be affine, and listed column by column: the translation is at 12, 13 and 14.',
    );
  }
  return matrix.map((entry) => entry / matrix[15]);
}

function matrixAbout(step: Exclude<Step, { twist: number }>, pointer: string): Mat4 {
  const own = stepMatrix(step, pointer);
  return step.about ? multiply(translation(step.about), own, translation(times(step.about, -1))) : own;
}

export function matrixOf(steps: Transform3d, pointer: string): Mat4 {
  const matrices = steps.map((step, i) => {
    if ('twist' in step) throw invalid(`${pointer}/${i}`, 'Cannot be a twist. A rotation that grows gives one.');
    return matrixAbout(step, `${pointer}/${i}`);
  });
  return multiply(IDENTITY, ...matrices);
}

/** Puts the origin on the path, and turns +x along it with +y as near to up as it can be. */
export function placeOnPath({ path, progress = 0, turns = true }: NonNullable<SceneObject['follow']>): Mat4 {
  const route = new Route(path);
  const {
    position,
    heading: [x, y, z],
  } = route.poseAt(progress * route.length);
  const [yaw, pitch] = turns ? [Math.atan2(-z, x), Math.atan2(y, Math.hypot(x, z))].map(degrees) : [0, 0];
  return multiply(translation(position), rotation([0, 1, 0], yaw), rotation([0, 0, 1], pitch));
}

export function transformed(instances: Instance[], steps: Transform3d, pointer: string, budget: Budget): Instance[] {
  let [result, pending] = [instances, IDENTITY];
  for (const [i, step] of [...steps.entries()].reverse()) {
    const { about } = step;
    if ('twist' in step) {
      const axis = unitVector(step.axis ?? 'y', `${pointer}/${i}/axis`);
      [result, pending] = [
        moved(result, pending).map((instance) => twisted(instance, step.twist, axis, about ?? [0, 0, 0], budget)),
        IDENTITY,
      ];
    } else pending = multiply(matrixAbout(step, `${pointer}/${i}`), pending);
  }
  return moved(result, pending);
}

/** An angle about one axis is mixed as a number, so that a joint may turn any distance. Other rotations are slerped. */
export function mixTransforms(from: Transform3d, to: Transform3d, t: number, pointer: string): Transform3d {
  if (from.length !== to.length) throw invalid(pointer, 'Must have as many steps as in the keyframe before.');
  return from.map((a, i) => {
    const [b, at] = [to[i], `${pointer}/${i}`];
    const about =
      a.about || b.about ? { about: mixAlike(a.about ?? [0, 0, 0], b.about ?? [0, 0, 0], t, `${at}/about`) } : {};
    if ('rotate' in a && 'rotate' in b && `${unitVector(a.axis ?? 'y', at)}` === `${unitVector(b.axis ?? 'y', at)}`) {
      return { ...a, rotate: a.rotate + (b.rotate - a.rotate) * t, ...about };
    }
    const areRotations = ('rotate' in a || 'quaternion' in a) && ('rotate' in b || 'quaternion' in b);
    return areRotations
      ? { quaternion: slerp(quaternionOf(a, at), quaternionOf(b, at), t), ...about }
      : mixAlike(a, b, t, at);
  }) as Transform3d;
}
