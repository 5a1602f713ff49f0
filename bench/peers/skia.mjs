// Skia, called in this process on a canvas that is kept.
import { createRequire } from 'node:module';
import { createCanvas, GlobalFonts, Path2D } from '@napi-rs/canvas';
import { timed } from '../figures.mjs';
import { encode } from './encode.mjs';

function drawElement(context, element) {
  if (element.fill !== 'none') context.fillStyle = element.fill;
  if (element.type === 'text') {
    context.font = `${element.fontSize}px "DejaVu Sans"`;
    context.fillText(element.text, element.x, element.y);
    return;
  }
  const path = new Path2D(element.d);
  if (element.type === 'rect') path.roundRect(element.x, element.y, element.width, element.height, element.rx);
  if (element.type === 'circle') path.arc(element.cx, element.cy, element.r, 0, 2 * Math.PI);
  if (element.fill !== 'none') context.fill(path);
  if (!element.stroke) return;
  context.strokeStyle = element.stroke;
  context.lineWidth = element.strokeWidth;
  context.stroke(path);
}

export function openSkia() {
  GlobalFonts.registerFromPath(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'));
  const canvas = createCanvas(1200, 630);
  const draw = (body) =>
    timed(() => {
      const { width, height, background, elements } = JSON.parse(body);
      const context = canvas.getContext('2d');
      context.reset();
      context.fillStyle = background;
      context.fillRect(0, 0, width, height);
      for (const element of elements) drawElement(context, element);
      return encode(canvas.data(), width, height);
    });
  return { draw, close() {} };
}
