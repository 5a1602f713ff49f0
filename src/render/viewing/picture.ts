// A world and its view as a picture: for each frame, panel and eye, the shaded world and then the lines and words over it.
import type { ViewOptions } from '../../../schemas/scene.js';
import { invalid } from '../../base/errors.js';
import type { Divide } from '../../base/work-sharing.js';
import type { Point } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { transformPoint } from '../../geometry/3d/mat4.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import { paintDisplayList } from '../2d/painter.js';
import type { Environment } from '../3d/environment/environment.js';
import { drawFloor } from '../3d/floor.js';
import { type RenderOptions, render } from '../3d/render.js';
import { ResourceCache } from '../3d/resource-cache.js';
import { movedLight } from '../3d/world.js';
import { Framebuffer } from '../framebuffer.js';
import { warnOfBlank } from '../frames.js';
import { Output } from '../kernels/constants.js';
import { type Motion, type Picture, scaledSide } from '../picture.js';
import { type Annotations, annotationList } from './annotations.js';
import { backgroundList, groundColorsOf } from './background.js';
import { isInView } from './framing.js';
import { edgeStrokes, inkOn, labelsOf, measuresOf, projectorOf } from './linework.js';
import { dimensionsOf, panelsOf, titleOf } from './sheet.js';
import { type Eye, eyesOf, isAnaglyph, mergeAnaglyph } from './stereo.js';
import { environmentOf } from './surroundings.js';
import { ViewFitter } from './view-fitter.js';
import { castsShadows, sizeOfPicture, type WorldView } from './world-view.js';

type Style = NonNullable<ViewOptions['style']>;

const SECONDS_A_TURN = 3;
const MS_A_SAMPLE = { raster: 1e-5, traced: 3e-4 };
const LIT: Style[] = ['shaded', 'edges'];
const SAMPLED: Style[] = [...LIT, 'depth', 'normals'];
const LINED: Style[] = ['edges', 'wireframe', 'hidden-line'];
/** The styles that each option applies to. */
const APPLIES: Partial<Record<keyof ViewOptions, Style[]>> = {
  shadow: LIT,
  occlusion: LIT,
  floor: LIT,
  floorReflectivity: LIT,
  environment: LIT,
  environmentRotation: LIT,
  exposure: LIT,
  toneMapping: LIT,
  visibility: SAMPLED,
  samples: SAMPLED,
  filter: SAMPLED,
  creaseAngle: LINED,
  lineColor: LINED,
  lineWidth: LINED,
  hiddenEdges: ['edges', 'hidden-line'],
};

function warnOfUnused({ viewOptions, animation, context: { warnings } }: WorldView, style: Style): void {
  for (const [key, styles] of Object.entries(APPLIES)) {
    if (viewOptions[key as keyof ViewOptions] && !styles.includes(style))
      warnings.add('unused_option', `${key} has no effect on the ${style} style.`);
  }
  if (viewOptions.floorReflectivity && viewOptions.floor === undefined)
    warnings.add('unused_option', 'floorReflectivity has no effect without floor.');
  if (viewOptions.fps && animation)
    warnings.add('unused_option', 'fps has no effect on an animation, which has its own.');
  else if (viewOptions.fps && !viewOptions.turntable)
    warnings.add('unused_option', 'fps has no effect without turntable or a played animation.');
}

function motionOf({ animation, viewOptions: { turntable, fps } }: WorldView): Motion | undefined {
  if (animation && turntable && turntable !== animation.frames)
    throw invalid('/turntable', `Must be the animation's number of frames, ${animation.frames}.`);
  return (
    animation ??
    (turntable ? { frames: turntable, fps: fps ?? Math.min(50, turntable / SECONDS_A_TURN), loops: true } : undefined)
  );
}

export function worldPicture(worldView: WorldView): Picture {
  const { viewOptions, scale, context, camera, overlay, fonts, backgroundLayers } = worldView;
  const { style = 'shaded', visibility = 'z-buffer', samples = 4, filter = 'box', occlusion = false } = viewOptions;
  const { environmentRotation = 0, exposure = 1, toneMapping = 'neutral' } = viewOptions;
  warnOfUnused(worldView, style);
  const [width, height] = sizeOfPicture(viewOptions);
  const [deviceWidth, deviceHeight] = [scaledSide(width, scale), scaledSide(height, scale)];
  const { clearColor, floorColor, background } = groundColorsOf(worldView, LIT.includes(style));
  const motion = motionOf(worldView);
  const panels = panelsOf(viewOptions, camera, width, height);
  const hasShadow = Boolean(castsShadows(viewOptions)) && LIT.includes(style);
  const output = style === 'depth' ? Output.Depth : style === 'normals' ? Output.Normals : Output.Color;
  const onDevice = ({ left, top, right, bottom }: Box): Box => {
    const [x, y] = [Math.round(left * scale), Math.round(top * scale)];
    return {
      left: x,
      top: y,
      right: Math.max(x + 1, Math.round(right * scale)),
      bottom: Math.max(y + 1, Math.round(bottom * scale)),
    };
  };
  let fitter: ViewFitter;
  let environment: Environment | undefined;
  /** For the last pass of the frame that is being shaded. */
  let divide: Divide | undefined;

  const shadeWorld: typeof render = (world, helpers, shot, viewport, buffer, options) => {
    const { floorReflectivity: reflectivity = 0 } = viewOptions;
    const fades = Boolean(backgroundLayers || clearColor[3]);
    const floor = floorColor && { color: floorColor, reflectivity, fades, bounds: fitter.standing };
    if (floor && !drawFloor(floor, world, shot, viewport, buffer, options) && panels.length === 1)
      context.warnings.add(
        'unused_option',
        'The floor does not show, since the camera does not look at it from above.',
      );
    render(world, helpers, shot, viewport, buffer, options, divide);
    // Pixels cannot tell that a picture is blank, where its background is not one colour.
    const isAlone = !motion && !overlay && !worldView.labels?.length && !fitter.guides.instances.length;
    if (options.hasPaintedBackground && isAlone && !isInView(world, shot)) warnOfBlank(context);
  };

  /** Shades one frame into the buffer, if there is one, and returns what goes over it. */
  const renderFrame = (frame: number, buffer: Framebuffer | undefined, isRed: boolean): Promise<Annotations> =>
    fitter.withWorld(frame, (world) => {
      const helpers = fitter.helpersFor(world, hasShadow);
      const turnBack = fitter.turnAt(-frame);
      const lights = worldView.lights?.map((light) => (worldView.hasFixedLights ? light : movedLight(light, turnBack)));
      const measured = viewOptions.views === 'sheet' && fitter.turnedBounds(world, frame);
      const labels = [...(worldView.labels ?? []), ...fitter.guides.labels];
      const parts = panels.flatMap((panel, i) =>
        eyesOf(panel.camera, fitter.shot(i, frame, [world, helpers]), panel.box)
          .filter((eye) => Boolean(eye.isRed) === isRed)
          .flatMap((eye): Annotations[] => {
            if (buffer && SAMPLED.includes(style)) {
              const options: RenderOptions = {
                lights,
                environment,
                environmentRotation,
                turn: fitter.turnAt(frame),
                exposure,
                toneMapping,
                hasShadow,
                visibility,
                samples,
                filter,
                occlusion: occlusion && LIT.includes(style),
                output,
                scale,
                background: clearColor,
                hasPaintedBackground: Boolean(backgroundLayers || floorColor),
                floorColor,
              };
              shadeWorld(world, helpers, eye.shot, onDevice(eye.box), buffer, options);
            }
            const strokes = LINED.includes(style)
              ? edgeStrokes([...fitter.guides.instances, ...world.instances], eye, worldView, background)
              : [];
            const project = (point: Vec3): Point => projectorOf(eye)(transformPoint(turnBack, point));
            const dimensions = measured ? dimensionsOf(panel, measured, project, worldView, inkOn(background)) : [];
            return [
              { strokes, captions: panel.view ? [titleOf(panel, inkOn(background))] : [] },
              ...dimensions,
              labelsOf(labels, eye, background),
            ];
          }),
      );
      return { strokes: parts.flatMap((part) => part.strokes), captions: parts.flatMap((part) => part.captions) };
    });

  const shadeEye = async (buffer: Framebuffer, frame: number, isRed: boolean): Promise<void> => {
    if (backgroundLayers)
      await paintDisplayList(backgroundList(backgroundLayers, deviceWidth, deviceHeight), buffer, context);
    await paintDisplayList(
      annotationList(await renderFrame(frame, buffer, isRed), scale, context, fonts),
      buffer,
      context,
    );
  };

  const shade = async (buffer: Framebuffer, frame: number, given?: Divide): Promise<void> => {
    divide = given;
    await shadeEye(buffer, frame, false);
    if (!isAnaglyph(camera)) return;
    const left = new Framebuffer(buffer.workspace, buffer.box, clearColor);
    await shadeEye(left, frame, true);
    mergeAnaglyph(buffer, left);
  };

  const firstEye = (): Eye => eyesOf(panels[0].camera, fitter.shot(0, 0, []), panels[0].box)[0];
  const isAllLines = !SAMPLED.includes(style) && !isAnaglyph(camera);
  return {
    width: deviceWidth,
    height: deviceHeight,
    background: clearColor,
    motion,
    async prepare(workspace) {
      environment = await environmentOf(worldView);
      fitter = new ViewFitter(worldView, panels, new ResourceCache(workspace), motion?.frames ?? 1);
      // The shadows that a floor brings with it are given no room, so that it changes no framing.
      await fitter.prepare(hasShadow && Boolean(viewOptions.shadow));
    },
    shade: isAllLines ? undefined : shade,
    shadingMs: width * height * scale ** 2 * samples * MS_A_SAMPLE[visibility === 'raytrace' ? 'traced' : 'raster'],
    isDivisible: SAMPLED.includes(style) && panels.length === 1 && !camera.stereo,
    async *displayList(frame) {
      if (isAllLines && backgroundLayers) yield* backgroundList(backgroundLayers, deviceWidth, deviceHeight);
      if (isAllLines) yield* annotationList(await renderFrame(frame, undefined, false), scale, context, fonts);
      if (overlay) yield* overlay();
    },
    isLinework: isAllLines && !motion,
    measures: isAllLines ? () => measuresOf(firstEye(), worldView) : undefined,
  };
}
