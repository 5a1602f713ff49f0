// The shadows of one lamp: a map of what is opaque, and one for each colour of what lets light through.
import { cached } from '../../base/cached.js';
import type { Rgb } from '../../base/color.js';
import { centerOf } from '../../geometry/3d/bounds.js';
import { transformPoint } from '../../geometry/3d/mat4.js';
import { add, times } from '../../geometry/3d/vec3.js';
import { radians } from '../../geometry/angle.js';
import { type KernelRecord, storeRecords } from '../kernels/host/records.js';
import { cropped, drawDepths, isCaster, isCutOut, spotShot, sunShot } from './shadows.js';
import type { Stage, StagedInstance } from './stage.js';
import type { Light } from './world.js';

export type Lamp = Exclude<Light, { type: 'hemisphere' }>;
export type LampShadows = Pick<KernelRecord<'Lamp'>, 'shadowLayers' | 'shadowLayerCount' | 'tracesShadows'>;

/** Of a lamp that is told to cast shadows. */
const USUAL_SOFTNESS = radians(2);
/** Glass bends light away, so even clear glass has a shadow. */
const THROUGH_GLASS = 0.62;
const MOST_TINTS = 3;

/** The share of each channel that is left in its shadow. */
function transmittanceOf(instance: StagedInstance): Rgb {
  const { color, transmission, metallic, alphaMode } = instance.material;
  const opacity = alphaMode === 'blend' ? color[3] : 1;
  const left = (channel: number): number => 1 - opacity * (1 - channel * transmission * (1 - metallic) * THROUGH_GLASS);
  return isCutOut(instance) && !transmission ? [0, 0, 0] : [left(color[0]), left(color[1]), left(color[2])];
}

/** Past a few colours, all that is not opaque shares their mean. */
function byTransmittance(casters: StagedInstance[]): StagedInstance[][] {
  const tints = new Map<string, StagedInstance[]>();
  const opaque: StagedInstance[] = [];
  for (const caster of casters) {
    const steps = transmittanceOf(caster).map((share) => Math.round(share * 8));
    (steps.some(Boolean) ? cached(tints, `${steps}`, () => []) : opaque).push(caster);
  }
  const groups = [...tints.values()];
  return [opaque, ...(groups.length > MOST_TINTS ? [groups.flat()] : groups)].filter((group) => group.length);
}

/** Soft shadows come from maps even in the ray tracer, since rays would leave noise. */
export function shadowsOf(lamp: Lamp, stage: Stage, mapSide: number, isTraced: boolean): LampShadows {
  const { castsShadow = isTraced, softness = lamp.castsShadow ? USUAL_SOFTNESS : 0 } = lamp;
  if (!castsShadow || lamp.type === 'point' || (isTraced && !softness))
    return { shadowLayers: 0, shadowLayerCount: 0, tracesShadows: castsShadow && isTraced };
  const [shot, side] =
    lamp.type === 'spot'
      ? [spotShot(stage, lamp.position, lamp.direction, lamp.outerAngle), mapSide]
      : cropped(stage, sunShot(stage, lamp.direction), mapSide);
  const { near, far, viewFromWorld } = shot;
  // A perspective's depth goes as one over the distance, and so does the penumbra on its view plane.
  const distance = Math.hypot(...transformPoint(viewFromWorld, centerOf(stage.world.bounds)));
  const spread = Math.tan(softness) * (far - near) * (shot.isPerspective ? distance / (near * far) : 1);
  const layers = byTransmittance(stage.instances.filter(isCaster)).map((casters) => {
    const transmittance = times(casters.map(transmittanceOf).reduce(add), 1 / casters.length);
    // A faint shadow needs less detail.
    const ownSide = Math.max(...transmittance) > 0.1 ? Math.ceil(side / 8) * 4 : side;
    return { transmittance, map: drawDepths(stage, shot, ownSide, casters, spread).map };
  });
  const shadowLayers = storeRecords(stage.workspace, 'ShadowLayer', layers);
  return { shadowLayers, shadowLayerCount: layers.length, tracesShadows: false };
}
