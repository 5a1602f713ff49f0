import type { Drawing } from '../../../schemas/drawing.js';
import type { Transform } from '../../../schemas/drawing-style.js';
import { backgroundOf, type Picture, scaledSide } from '../../render/picture.js';
import type { FontBook } from '../../text/font-book.js';
import { animator, type Fields, mixAlike, mixCssColors, nodesById, timingOf } from '../animation/keyframes.js';
import { DrawingWalks } from './display-list.js';
import { stepsOf } from './transform.js';

function poser(drawing: Drawing): (frame: number) => void {
  if (!drawing.animation) return () => {};
  const nodes = nodesById([drawing.elements, drawing.defs]);
  if (drawing.view && !nodes.has('view')) nodes.set('view', [{ view: drawing.view }]);
  const transform = (from: Transform, to: Transform, t: number, pointer: string): unknown =>
    mixAlike(stepsOf(from, pointer), stepsOf(to, pointer), t, pointer);
  return animator(drawing.animation, {
    nodes,
    holderOf: (node, field) => (field === 'window' ? (node.view as Fields | undefined) : node.type ? node : undefined),
    mixers: { fill: mixCssColors, stroke: mixCssColors, transform },
  });
}

export async function drawingPicture(drawing: Drawing, scale: number, fonts: FontBook): Promise<Picture> {
  const { background, animation } = drawing;
  await fonts.add(drawing.fonts);
  const walks = new DrawingWalks(drawing, fonts, '/elements');
  const pose = poser(drawing);
  return {
    width: scaledSide(drawing.width, scale),
    height: scaledSide(await walks.height(), scale),
    background: backgroundOf(background),
    motion: animation && timingOf(animation),
    displayList(frame) {
      pose(frame);
      return walks.displayList(scale);
    },
  };
}
