import type { Light as Fields } from '../../../schemas/scene.js';
import { invalid } from '../../base/errors.js';
import { unitVector } from '../../geometry/3d/direction.js';
import { subtract, type Vec3 } from '../../geometry/3d/vec3.js';
import { radians } from '../../geometry/angle.js';
import type { Light } from '../../render/3d/world.js';
import { linearRgb } from './materials.js';

function beamOf(
  { type, direction, position, target }: Extract<Fields, { type: 'directional' | 'spot' }>,
  pointer: string,
): Vec3 {
  if (!direction)
    return unitVector(
      subtract(target ?? [0, 0, 0], position ?? [1, 2, 1.5]),
      `${pointer}/${target ? 'target' : 'position'}`,
    );
  if (target || (position && type === 'directional'))
    throw invalid(`${pointer}/${target ? 'target' : 'position'}`, 'Cannot be given with direction.');
  return unitVector(direction, `${pointer}/direction`);
}

export function lightOf(fields: Fields, pointer: string, sceneShadow: boolean | undefined): Light {
  const color = linearRgb(fields.color ?? 'white', `${pointer}/color`, fields.intensity);
  const softness = 'softness' in fields && fields.softness !== undefined ? radians(fields.softness) : undefined;
  switch (fields.type) {
    case 'ambient':
      return { type: 'hemisphere', sky: color, ground: color, up: [0, 1, 0] };
    case 'hemisphere': {
      const ground = linearRgb(fields.groundColor ?? '#444', `${pointer}/groundColor`, fields.intensity);
      return { type: 'hemisphere', sky: color, ground, up: unitVector(fields.up ?? 'y', `${pointer}/up`) };
    }
    case 'directional':
      return {
        type: 'directional',
        color,
        direction: beamOf(fields, pointer),
        castsShadow: fields.shadow ?? sceneShadow,
        softness,
      };
    case 'point':
      return { type: 'point', color, position: fields.position, decay: fields.decay ?? 0, castsShadow: sceneShadow };
    case 'spot': {
      const { position, decay = 0, angle = 30, penumbra = 0.2, shadow = sceneShadow } = fields;
      return {
        type: 'spot',
        color,
        position,
        decay,
        direction: beamOf(fields, pointer),
        innerAngle: radians(angle * (1 - penumbra)),
        outerAngle: radians(angle),
        castsShadow: shadow,
        softness,
      };
    }
  }
}
