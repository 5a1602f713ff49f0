import type { Element } from '../../../schemas/drawing.js';
import type { SceneQuery } from '../../../schemas/query.js';
import type { Scene, ViewOptions } from '../../../schemas/scene.js';
import type { Context } from '../../base/context.js';
import type { DisplayList } from '../../render/2d/display-list.js';
import { castsShadows, lazyFonts, sizeOfPicture, steered, type WorldView } from '../../render/viewing/world-view.js';
import type { FontBook } from '../../text/font-book.js';
import { animator, type Fields, mixCssColors, nodesById, timingOf } from '../animation/keyframes.js';
import { gradientLayersOf } from '../background.js';
import { lightOf } from './lights.js';
import { SceneResolver } from './resolve.js';
import { mixTransforms } from './transform.js';

const MATERIAL_FIELDS = ['color', 'emissive', 'opacity'];

function poser(
  { animation, objects, defs, views }: Scene,
  camera: Fields,
  { warnings }: Context,
): (frame: number) => void {
  if (!animation) return () => {};
  const holderOf = (node: Fields, field: string): Fields | undefined => {
    if (field === 'progress') return node.follow as Fields | undefined;
    const isForObjects = field === 'transform' || MATERIAL_FIELDS.includes(field);
    if (isForObjects === (node === camera)) return undefined;
    if (views && node === camera && field !== 'zoom')
      warnings.add(
        'unused_option',
        `A track of the camera's ${field} has no effect with views, which set their own cameras.`,
      );
    if (!MATERIAL_FIELDS.includes(field)) return node;
    node.material ??= {};
    return node.material as Fields;
  };
  const nodes = nodesById([objects, defs]);
  if (!nodes.has('camera')) nodes.set('camera', [camera]);
  return animator(animation, {
    nodes,
    holderOf,
    mixers: { transform: mixTransforms, color: mixCssColors, emissive: mixCssColors },
  });
}

async function overlayOf(
  elements: Element[],
  options: ViewOptions,
  scale: number,
  fonts: FontBook,
): Promise<() => DisplayList> {
  const [width, height] = sizeOfPicture(options);
  const walks = new (await import('../drawing/display-list.js')).DrawingWalks(
    { width, height, elements },
    fonts,
    '/overlay',
  );
  return () => walks.displayList(scale);
}

/** `options` are those of the query, which take the place of the scene's own. */
export async function sceneView(scene: Scene, options: SceneQuery, context: Context): Promise<WorldView> {
  const { animation, labels, overlay, sections } = scene;
  const { scale = 1 } = options;
  const camera = steered(options.camera ?? (options.views || options.sheet ? {} : scene.camera), options);
  const viewOptions = { ...scene, ...options };
  const lamps = scene.lights?.filter(({ type }) => type !== 'ambient' && type !== 'hemisphere') ?? [];
  const isTraced = viewOptions.visibility === 'raytrace';
  if (!isTraced && lamps.some((lamp) => 'softness' in lamp && !(lamp.shadow ?? castsShadows(viewOptions))))
    context.warnings.add('unused_option', "A light's softness has no effect without shadow.");
  if (viewOptions.shadow && !isTraced && lamps.length && lamps.every(({ type }) => type === 'point'))
    context.warnings.add('unused_option', 'Point lights cast shadows only with the raytrace visibility.');
  const fonts = lazyFonts(context, scene.fonts);
  const resolver = new SceneResolver(scene, context, fonts);
  const setFrame = poser(viewOptions, camera, context);
  context.budget.check('textLength', labels?.reduce((sum, label) => sum + label.text.length, 0) ?? 0);
  return {
    context,
    viewOptions,
    scale,
    format: options.format,
    camera,
    lights: scene.lights?.map((light, i) => lightOf(light, `/lights/${i}`, castsShadows(viewOptions))),
    backgroundLayers: await gradientLayersOf(viewOptions.background, ...sizeOfPicture(viewOptions), scale),
    sections,
    labels,
    overlay: overlay?.length ? await overlayOf(overlay, viewOptions, scale, await fonts()) : undefined,
    fonts,
    animation: animation && timingOf(animation),
    async pose(frame) {
      setFrame(frame);
      const refund = context.budget.loan(['triangles']);
      const instances = await resolver.instances();
      refund();
      if (!isTraced && instances.some(({ material }) => material.reflectivity > 0))
        context.warnings.add('unused_option', 'reflectivity has no effect without the raytrace visibility.');
      return instances;
    },
  };
}
