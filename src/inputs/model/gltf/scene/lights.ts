import { quote } from '../../../../base/errors.js';
import type { Warnings } from '../../../../base/warnings.js';
import { transformDirection, transformPoint } from '../../../../geometry/3d/mat4.js';
import { length, normalize, times } from '../../../../geometry/3d/vec3.js';
import type { Light } from '../../../../render/3d/world.js';
import type { Entry } from '../file/entry.js';
import { factorOf, rgbOf } from '../materials/factors.js';
import type { PlacedNode } from './hierarchy.js';

const EXTENSION = 'KHR_lights_punctual';
/** As many as a scene may have. */
const MOST_LIGHTS = 32;
/** In lux or candela: ten thousand suns. */
const BRIGHTEST = 1e9;

export const lightsOf = (root: Entry): Entry[] => root.extension(EXTENSION)?.list('lights') ?? [];

/** The lights that these nodes hold. */
export function placeLights(root: Entry, nodes: PlacedNode[], warnings: Warnings): Light[] {
  const defined = lightsOf(root);
  const lights = nodes.flatMap((placed) => {
    const reference = placed.node.extension(EXTENSION);
    if (!reference) return [];
    const light = defined[reference.count('light') ?? reference.missing('light')];
    if (!light) throw reference.damaged('refers to a light that does not exist', 'light');
    return readLight(light, placed, warnings) ?? [];
  });
  if (lights.length > MOST_LIGHTS)
    warnings.add('unsupported_feature', `Only the first ${MOST_LIGHTS} of the file's ${lights.length} lights shine.`);
  return lights.slice(0, MOST_LIGHTS);
}

function readLight(light: Entry, { worldFromNode }: PlacedNode, warnings: Warnings): Light | undefined {
  const label = quote(light.name() ?? light.pointer);
  const type = light.text('type') ?? light.missing('type');
  // A strength of 1 makes a white surface that faces it white, which takes pi lux.
  const color = times(rgbOf(light, 'color', 1), factorOf(light, 'intensity', 1, 0, BRIGHTEST) / Math.PI);
  const position = transformPoint(worldFromNode, [0, 0, 0]);
  const beam = transformDirection(worldFromNode, [0, 0, -1]);
  const direction = length(beam) > 0 ? normalize(beam) : ([0, 0, -1] as const);
  if (type === 'directional') return { type, color, direction };
  if (light.number('range'))
    warnings.add('unsupported_feature', `The light ${label} fades with distance, but does not end at its range.`);
  if (type === 'point') return { type, color, position, decay: 2 };
  if (type === 'spot') {
    const cone = light.child('spot');
    const outerAngle = factorOf(cone, 'outerConeAngle', Math.PI / 4, 1e-3, Math.PI / 2);
    const innerAngle = factorOf(cone, 'innerConeAngle', 0, 0, outerAngle);
    return { type, color, position, decay: 2, direction, innerAngle, outerAngle };
  }
  warnings.add('unsupported_feature', `The light ${label} is of the unknown type ${quote(type)}, and is left out.`);
  return undefined;
}
