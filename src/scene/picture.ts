// A production as a picture: for each frame, panel and eye, the shaded world and then the lines and words over it.
import type { Look } from '../../schemas/scene.js';
import { invalid } from '../base/errors.js';
import type { Point } from '../geometry/affine.js';
import type { Box } from '../geometry/box.js';
import { transformPoint } from '../geometry/mat4.js';
import type { Vec3 } from '../geometry/vec3.js';
import { Output } from '../kernels/constants.js';
import { Depot } from '../pipeline/depot.js';
import { render } from '../pipeline/render.js';
import { Framebuffer } from '../raster/framebuffer.js';
import { backgroundOf, type Picture, scaledSide } from '../raster/picture.js';
import { type Annotations, annotationsAsSvg, paintAnnotations } from './annotations.js';
import { Director } from './director.js';
import { movedLight } from './lights.js';
import { edgeStrokes, inkOn, labelsOf, projectorOf } from './linework.js';
import { type Production, sizeOfPicture } from './production.js';
import { dimensionsOf, panelsOf, titleOf } from './sheet.js';
import { eyesOf, isAnaglyph, mergeAnaglyph } from './stereo.js';

type Style = NonNullable<Look['style']>;

const SECONDS_A_TURN = 3;
const LIT: Style[] = ['shaded', 'edges'];
const SAMPLED: Style[] = [...LIT, 'depth', 'normals'];
const LINED: Style[] = ['edges', 'wireframe', 'hidden-line'];
/** The styles that each option applies to. */
const APPLIES: Partial<Record<keyof Look, Style[]>> = {
  shadow: LIT,
  occlusion: LIT,
  visibility: SAMPLED,
  samples: SAMPLED,
  filter: SAMPLED,
  creaseAngle: LINED,
  lineColor: LINED,
  lineWidth: LINED,
  hiddenEdges: ['edges', 'hidden-line'],
};

function warnOfUnused({ look, animation, context: { warnings } }: Production, style: Style): void {
  for (const [key, styles] of Object.entries(APPLIES)) {
    if (look[key as keyof Look] && !styles.includes(style))
      warnings.add('unused_option', `${key} has no effect on the ${style} style.`);
  }
  if (look.fps && animation) warnings.add('unused_option', 'fps has no effect on an animation, which has its own.');
  else if (look.fps && !look.turntable) warnings.add('unused_option', 'fps has no effect without turntable.');
}

function motionOf({ animation, look: { turntable, fps } }: Production): Picture['motion'] {
  if (animation && turntable && turntable !== animation.frames)
    throw invalid('/turntable', `Must be the animation's number of frames, ${animation.frames}.`);
  return (
    animation ??
    (turntable ? { frames: turntable, fps: fps ?? Math.min(50, turntable / SECONDS_A_TURN), loops: true } : undefined)
  );
}

export function productionPicture(production: Production): Picture {
  const { look, scale, context, camera, overlay, fonts } = production;
  const { style = 'shaded', visibility = 'z-buffer', samples = 4, filter = 'box', occlusion = false } = look;
  warnOfUnused(production, style);
  const [width, height] = sizeOfPicture(look);
  const background = backgroundOf(look.background);
  const motion = motionOf(production);
  const panels = panelsOf(look, camera, width, height);
  const hasShadow = Boolean(look.shadow) && LIT.includes(style);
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
  let director: Director;
  let drawOverlay: ((buffer: Framebuffer) => Promise<void>) | undefined;

  /** Shades one frame into the buffer, if there is one, and returns what goes over it. */
  const film = (frame: number, buffer: Framebuffer | undefined, isRed: boolean): Promise<Annotations> =>
    director.withSubject(frame, (subject) => {
      const props = director.propsFor(subject, hasShadow);
      const turnBack = director.turnAt(-frame);
      const lights = production.lights?.map((light) => movedLight(light, turnBack));
      const measured = look.views === 'sheet' && director.turnedBounds(subject, frame);
      const labels = [...(production.labels ?? []), ...director.guides.labels];
      const parts = panels.flatMap((panel, i) =>
        eyesOf(panel.camera, director.shot(i, frame, [subject, props]), panel.box)
          .filter((eye) => Boolean(eye.isRed) === isRed)
          .flatMap((eye): Annotations[] => {
            if (buffer && SAMPLED.includes(style)) {
              render(subject, props, eye.shot, onDevice(eye.box), buffer, {
                lights,
                hasShadow,
                visibility,
                samples,
                filter,
                occlusion: occlusion && LIT.includes(style),
                output,
                scale,
                background,
              });
            }
            const strokes = LINED.includes(style)
              ? edgeStrokes([...director.guides.instances, ...subject.instances], eye, look, background)
              : [];
            const project = (point: Vec3): Point => projectorOf(eye)(transformPoint(turnBack, point));
            const dimensions = measured
              ? dimensionsOf(panel, measured, project, production.unit, inkOn(background))
              : [];
            return [
              { strokes, captions: panel.view ? [titleOf(panel, inkOn(background))] : [] },
              ...dimensions,
              labelsOf(labels, eye, background),
            ];
          }),
      );
      return { strokes: parts.flatMap((part) => part.strokes), captions: parts.flatMap((part) => part.captions) };
    });

  const toSvg = async (): Promise<string> => {
    if (overlay?.length) context.warnings.add('unused_option', 'The overlay is not written to SVG.');
    const annotations = await film(0, undefined, false);
    if (!annotations.strokes.some(({ polylines }) => polylines.length))
      context.warnings.add('blank_image', 'Nothing shows: there are no lines in view.');
    return annotationsAsSvg(annotations, width, height, scale, background);
  };

  return {
    width: scaledSide(width, scale),
    height: scaledSide(height, scale),
    background,
    motion,
    async prepare(workspace) {
      if (overlay?.length) {
        const { elementPainter } = await import('../drawing/picture.js');
        drawOverlay = elementPainter({ width, height, elements: overlay }, scale, await fonts(), '/overlay');
      }
      director = new Director(production, panels, new Depot(workspace), motion?.frames ?? 1);
      await director.prepare(hasShadow);
    },
    async draw(buffer, frame) {
      await paintAnnotations(await film(frame, buffer, false), buffer, scale, context, fonts);
      if (isAnaglyph(camera)) {
        const left = new Framebuffer(buffer.workspace, buffer.box, background);
        await paintAnnotations(await film(frame, left, true), left, scale, context, fonts);
        mergeAnaglyph(buffer, left);
      }
      await drawOverlay?.(buffer);
    },
    toSvg: SAMPLED.includes(style) || motion || isAnaglyph(camera) ? undefined : toSvg,
  };
}
