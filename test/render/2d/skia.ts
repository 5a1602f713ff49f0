// The same drawing in Skia, which is a peer at its own size and the reference when it is drawn much larger.
import { createCanvas, Path2D } from '@napi-rs/canvas';

export function withSkia(paint, scale = 1, side = 96) {
  const context = createCanvas(side * scale, side * scale).getContext('2d');
  context.scale(scale, scale);
  paint(context);
  return context.getImageData(0, 0, side * scale, side * scale).data;
}

export function paintPath(context, element) {
  const path = new Path2D(element.d);
  if (element.transform) context.transform(...element.transform[0].matrix);
  if (!element.stroke) return context.fill(path, element.fillRule ?? 'nonzero');
  const {
    strokeWidth = 1,
    strokeLinecap = 'butt',
    strokeLinejoin = 'miter',
    strokeMiterlimit = 4,
    strokeDashoffset = 0,
  } = element;
  Object.assign(context, {
    lineWidth: strokeWidth,
    lineCap: strokeLinecap,
    lineJoin: strokeLinejoin,
    miterLimit: strokeMiterlimit,
    lineDashOffset: strokeDashoffset,
  });
  context.setLineDash(element.strokeDasharray ?? []);
  context.stroke(path);
}

export const alphasOf = (data) => Array.from({ length: data.length / 4 }, (_, i) => data[i * 4 + 3]);

export function referenceAlphas(element, scale = 16) {
  const data = withSkia((context) => paintPath(context, element), scale);
  const alphas = Array(96 * 96).fill(0);
  for (let y = 0, at = 3; y < 96 * scale; y++)
    for (let x = 0; x < 96 * scale; x++, at += 4)
      alphas[Math.floor(y / scale) * 96 + Math.floor(x / scale)] += data[at] / scale ** 2;
  return alphas;
}
