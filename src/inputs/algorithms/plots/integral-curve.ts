import { Type } from '@sinclair/typebox';
import { record, required, whole } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { Figure } from '../figures/figure.js';
import { ARROW, counted, GREEN, INK, short } from '../figures/style.js';
import { inner } from '../geometry/least-squares.js';
import { Coordinate, PointField } from '../inputs.js';
import { method } from '../method.js';

const Polynomial = Type.Array(Coordinate, { minItems: 1, maxItems: 6 });

function vectorAt(field: { x: number[]; y: number[] }, [x, y]: Point): Point {
  const terms = [1, x, y, x * x, x * y, y * y];
  return [inner(field.x, terms), inner(field.y, terms)];
}

export const integralCurve = method({
  summary: "Follows a vector field by Euler's method, in which the error builds up.",
  input: record({
    field: required(
      record({
        x: required(Polynomial, 'The coefficients of 1, x, y, x², xy and y².'),
        y: required(Polynomial, 'The same.'),
      }),
      'Its two components.',
    ),
    start: required(PointField, 'The first point.'),
    step: required(Coordinate, "The multiple of the field's vector that is moved each time."),
    count: required(whole(1, 10_000), 'How many steps.'),
  }),
  example: { field: { x: [0, 0, -1], y: [0, 1] }, start: [1, 0], step: 0.25, count: 32 },
  run({ field, start, step, count }, steps) {
    const polyline: Point[] = [start];
    for (let i = 0; i < count; i++) {
      const [point, vector] = [polyline[i], vectorAt(field, polyline[i])];
      const next: Point = [point[0] + vector[0] * step, point[1] + vector[1] * step];
      if (!(Math.hypot(...next) < 1e15))
        throw invalid('/count', `The curve runs off to infinity after ${counted(i, 'step')}.`);
      steps.add({ point, vector, next });
      polyline.push(next);
    }
    return { polyline };
  },
  figure({ field, start, step }, { polyline }) {
    const { left, top, right, bottom } = boxAround(polyline);
    const gap = Math.max(right - left, bottom - top) / 12;
    const arrows = Array.from({ length: 169 }, (_, i): Point[] => {
      const [x, y] = [left + (i % 13) * gap, top + Math.floor(i / 13) * gap];
      const [dx, dy] = vectorAt(field, [x, y]);
      const share = (gap * 0.55) / Math.hypot(dx, dy);
      return Number.isFinite(share) && x < right + gap && y < bottom + gap
        ? [
            [x, y],
            [x + dx * share, y + dy * share],
          ]
        : [];
    });
    return new Figure(`${counted(polyline.length - 1, 'step')} of ${short(step)}`)
      .lines(
        arrows.filter((arrow) => arrow.length),
        '#94a3b8',
        'field',
        { ...ARROW, strokeWidth: 1.25 },
      )
      .lines([polyline], INK.result, "Euler's curve")
      .dots(polyline.slice(0, 200), INK.result, undefined, 7)
      .dots([start], GREEN, 'start');
  },
});
