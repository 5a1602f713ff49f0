import type { Drawing } from '../../schemas/drawing.js';
import type { Transform } from '../../schemas/drawing-style.js';
import { choreograph, type Fields, mixAlike, mixCssColors, nodesById, timingOf } from '../animation/keyframes.js';
import type { Framebuffer } from '../raster/framebuffer.js';
import { itemPainter } from '../raster/painter.js';
import { backgroundOf, type Picture, scaledSide } from '../raster/picture.js';
import type { FontBook } from '../text/font-book.js';
import { Images } from './images.js';
import { resolveDrawing } from './resolve.js';
import { stepsOf } from './transform.js';

function poser(drawing: Drawing): (frame: number) => void {
  if (!drawing.animation) return () => {};
  const nodes = nodesById([drawing.elements, drawing.defs]);
  if (drawing.view && !nodes.has('view')) nodes.set('view', [{ view: drawing.view }]);
  const transform = (from: Transform, to: Transform, t: number, pointer: string): unknown =>
    mixAlike(stepsOf(from, pointer), stepsOf(to, pointer), t, pointer);
  return choreograph(drawing.animation, {
    nodes,
    holderOf: (node, field) => (field === 'window' ? (node.view as Fields | undefined) : node.type ? node : undefined),
    mixers: { fill: mixCssColors, stroke: mixCssColors, transform },
  });
}

/** `pointer` is where the elements are in the request. Images are decoded once, however often it paints. */
export function elementPainter(
  drawing: Drawing,
  scale: number,
  fonts: FontBook,
  pointer: string,
): (buffer: Framebuffer) => Promise<void> {
  const images = new Images();
  const { context } = fonts;
  return async (buffer) => {
    const { kernels } = buffer.workspace;
    const [mark, refund] = [kernels.mark(), context.budget.loan(['elements', 'textLength', 'dashes'])];
    const paint = itemPainter(buffer, context);
    for await (const items of resolveDrawing(drawing, scale, images, fonts, pointer)) paint(items);
    kernels.release(mark);
    refund();
  };
}

export async function drawingPicture(drawing: Drawing, scale: number, fonts: FontBook): Promise<Picture> {
  const { background, animation } = drawing;
  await fonts.add(drawing.fonts);
  const paint = elementPainter(drawing, scale, fonts, '/elements');
  const pose = poser(drawing);
  return {
    width: scaledSide(drawing.width, scale),
    height: scaledSide(drawing.height, scale),
    background: backgroundOf(background),
    motion: animation && timingOf(animation),
    draw(buffer, frame) {
      pose(frame);
      return paint(buffer);
    },
  };
}
