import { listOf, Real, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { pixelFigure } from '../figures/families.js';
import { AROUND } from '../grid.js';
import { PixelField, WindowField } from '../inputs.js';
import { method } from '../method.js';
import { samePoint } from '../plane.js';

const MOST_PIXELS = 50_000;

function conicOf([a, b, c, d, e, f]: number[]): { value(point: Point): number; gradient(point: Point): Point } {
  return {
    value: ([x, y]) => a * x * x + b * x * y + c * y * y + d * x + e * y + f,
    gradient: ([x, y]) => [2 * a * x + b * y + d, b * x + 2 * c * y + e],
  };
}

export const conicTrace = method({
  summary: 'Follows any conic by moving to the neighbour ahead with the least implicit error.',
  input: record({
    coefficients: required(listOf<number[], typeof Real>(Real, 6), 'A to F of Ax² + Bxy + Cy² + Dx + Ey + F = 0.'),
    start: required(PixelField, 'A pixel on the curve.'),
    window: required(WindowField, 'Tracing stops at its sides.'),
  }),
  example: {
    coefficients: [2, -2, 3, 0, 0, -200],
    start: [10, 0],
    window: { xMin: -20, yMin: -20, xMax: 20, yMax: 20 },
  },
  run({ coefficients, start, window }, steps) {
    const { value, gradient } = conicOf(coefficients);
    const isInWindow = ([x, y]: Point): boolean =>
      x >= window.xMin && x <= window.xMax && y >= window.yMin && y <= window.yMax;
    if (!isInWindow(start)) throw invalid('/start', 'Lies outside the window.');
    if (coefficients.slice(0, 5).every((term) => !term))
      throw invalid('/coefficients', 'A to E are all 0, so there is no curve.');
    if (AROUND.every(([dx, dy]) => value([start[0] + dx, start[1] + dy]) * value(start) > 0))
      throw invalid('/start', 'The curve does not pass within a pixel of it.');
    const seen = new Set([`${start}`]);
    const trace = (sense: number): Point[] => {
      const pixels: Point[] = [];
      for (let here: Point = start, heading: Point = [sense, 0]; ; ) {
        const [gx, gy] = gradient(here);
        // Where two lines cross, the gradient vanishes and then turns round, but the trace keeps straight on.
        const flip =
          pixels.length &&
          (gx * heading[1] - gy * heading[0]) * sense < -0.9 * Math.hypot(gx, gy) * Math.hypot(...heading)
            ? -sense
            : sense;
        if (gx || gy) heading = [-gy * flip, gx * flip];
        const ahead = AROUND.filter(
          ([dx, dy]) => dx * heading[0] + dy * heading[1] > 0.38 * Math.hypot(dx, dy) * Math.hypot(...heading),
        ).map(([dx, dy]): Point => [here[0] + dx, here[1] + dy]);
        const [next] = ahead.toSorted((p, q) => Math.abs(value(p)) - Math.abs(value(q)));
        steps.add({ pixel: here, candidates: ahead, errors: ahead.map(value) });
        if (
          !isInWindow(next) ||
          seen.has(`${next}`) ||
          (pixels.length > 2 && ahead.some((pixel) => samePoint(pixel, start)))
        )
          return pixels;
        if (seen.add(`${next}`).size > MOST_PIXELS)
          throw overFixedLimit('pixels on the curve', seen.size, MOST_PIXELS, 'Make the window smaller.');
        pixels.push(next);
        here = next;
      }
    };
    const forwards = trace(1);
    const [x, y] = forwards.at(-1) ?? start;
    const isClosed = forwards.length > 2 && Math.max(Math.abs(x - start[0]), Math.abs(y - start[1])) <= 1;
    return { pixels: [...(isClosed ? [] : trace(-1).reverse()), start, ...forwards], closed: isClosed };
  },
  figure({ coefficients }, { pixels, closed }) {
    const { value, gradient } = conicOf(coefficients);
    const towardsCurve = (point: Point): Point => {
      const [gx, gy] = gradient(point);
      const step = Math.max(-1, Math.min(1, value(point) / Math.hypot(gx, gy))) / Math.hypot(gx, gy);
      return Number.isFinite(step) ? [point[0] - gx * step, point[1] - gy * step] : point;
    };
    return pixelFigure(
      pixels,
      [[...pixels, ...(closed ? [pixels[0]] : [])].map(towardsCurve).map(towardsCurve)],
      'ideal curve',
    );
  },
});
