import type { Camera } from '../../../schemas/camera.js';
import type { ModelQuery } from '../../../schemas/query.js';
import { cached } from '../../base/cached.js';
import { parseColor, type Rgba, toLinear } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { centerOf } from '../../geometry/3d/bounds.js';
import { directionOf } from '../../geometry/3d/direction.js';
import { type Mat4, multiply } from '../../geometry/3d/mat4.js';
import type { Material } from '../../render/3d/material.js';
import { withOverrides } from '../../render/3d/material-overrides.js';
import { boundsOf, type Instance, type Light, movedLight } from '../../render/3d/world.js';
import { castsShadows, lazyFonts, sizeOfPicture, steered, type WorldView } from '../../render/viewing/world-view.js';
import { isPlain, packLinear } from './common/colors.js';
import { cameraOf } from './file-camera.js';
import type { Model, ModelInstance, Moment } from './model.js';
import { playbackOf } from './playback.js';
import { standingOf, upright } from './upright.js';

function painted(instances: ModelInstance[], text: string | undefined, { warnings }: Context): Instance[] {
  if (text === undefined) return instances;
  const color = toLinear(parseColor(text, '/color'));
  if (!instances.some(({ material, uncolored }) => uncolored || isPlain(material)))
    warnings.add('unused_option', 'color has no effect: every part of the model has a colour of its own.');
  const materials = new Map<Material, Material>();
  return instances.map(({ uncolored, ...instance }) => {
    const { material } = instance;
    if (uncolored) return withVerticesPainted(instance, uncolored, color);
    if (!isPlain(material)) return instance;
    const overrides = { color, opacity: material.color[3] };
    return { ...instance, material: cached(materials, material, () => withOverrides(material, overrides)) };
  });
}

function withVerticesPainted(instance: Instance, vertices: Uint32Array, color: Rgba): Instance {
  const { mesh, material } = instance;
  const colors = new Uint8Array(mesh.colors ?? []);
  const [words, packed] = [new Uint32Array(colors.buffer), packLinear(color)];
  for (const vertex of vertices) words[vertex] = packed;
  const alphaMode = color[3] < 1 ? 'blend' : material.alphaMode;
  return { ...instance, mesh: { ...mesh, colors }, material: { ...material, alphaMode } };
}

/** The file's lights, if they are asked for and it has some. */
function lightsOf({ lights = [] }: Moment, standing: Mat4, query: ModelQuery): Light[] | undefined {
  return lights.length > 0
    ? lights.map((light) => ({ ...movedLight(light, standing), castsShadow: castsShadows(query) }))
    : undefined;
}

export function modelView(model: Model, query: ModelQuery, context: Context): WorldView {
  const { animation, sideFiles } = model;
  const playback = animation && playbackOf(animation.duration, query, context);
  const momentOf = (frame: number): Moment => {
    const time = playback?.timeOf(frame);
    return animation && time ? animation.at(time) : model;
  };
  const standing = standingOf(model, query.up);
  const instancesOf = (moment: Moment): Instance[] =>
    upright(painted(moment.instances, query.color, context), standing, query.smooth);

  const start = momentOf(0);
  const instances = instancesOf(start);
  const [width, height] = sizeOfPicture(query);
  const subject = start.camera && centerOf(boundsOf(instances));
  const cameraAt = ({ camera }: Moment): Camera => {
    if (!camera || !subject) return steered(typeof query.camera === 'object' ? query.camera : undefined, query);
    const worldFromCamera = multiply(standing, camera.worldFromCamera);
    return steered(cameraOf({ ...camera, worldFromCamera }, width / height, subject), query);
  };
  if (query.lights === 'file' && !start.lights?.length)
    context.warnings.add('unused_option', 'lights has no effect: the model has no glTF lights in its scene.');

  const view: WorldView = {
    context,
    viewOptions: playback?.motion ? { ...query, fps: undefined } : query,
    scale: query.scale ?? 1,
    format: query.format,
    camera: cameraAt(start),
    lights: lightsOf(start, standing, query),
    hasFixedLights: true,
    opensEnclosure:
      !start.camera &&
      !query.camera &&
      !query.section &&
      !query.views &&
      !query.sheet &&
      query.format !== 'dxf' &&
      (query.style ?? 'shaded') === 'shaded',
    sections: query.section && [{ normal: [...directionOf(query.section)] }],
    unit: model.unit,
    animation: playback?.motion,
    fileNamed: sideFiles && ((name) => sideFiles.find(name)),
    async pose(frame) {
      if (!playback?.motion) return instances;
      const moment = momentOf(frame);
      Object.assign(view.camera, cameraAt(moment));
      view.lights = lightsOf(moment, standing, query);
      return instancesOf(moment);
    },
    fonts: lazyFonts(context),
  };
  return view;
}
