import type { Static } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { BOLD, INK, short } from '../figures/style.js';
import { PointField } from '../inputs.js';
import { type Method, method } from '../method.js';
import { samePoint, turnOf } from '../plane.js';
import { angleOn, arcOf, EllipseField, ontoCircle, pointOn, segmentArea, TURN } from './ellipse.js';

const Input = record({
  ellipse: required(EllipseField, 'The ellipse.'),
  from: required(PointField, 'The first point.'),
  to: required(PointField, 'The second point.'),
});
/** Points typed to a few digits are a little off the curve. */
const OFF_CURVE = 0.01;

function arcFigure(
  { ellipse, from, to }: Static<typeof Input>,
  { area, start, sweep }: { area: number; start: number; sweep: number },
  apex: Point[] = [],
): Figure {
  const figure = new Figure(`The area is ${short(area)}`)
    .areas([arcOf(ellipse)], INK.input, 'ellipse')
    .areas([[...arcOf(ellipse, start, sweep), ...apex]], INK.result, 'area', BOLD);
  return figure.dots([from, to], INK.ideal).label(from, 'from').label(to, 'to');
}

function arcMethod(summary: string, isSector: boolean): Method {
  return method({
    summary,
    input: Input,
    example: { ellipse: { rx: 5, ry: 2.5 }, from: [4, 1.5], to: [-3, 2] },
    run(input, steps) {
      const { ellipse } = input;
      const [start, end] = (['from', 'to'] as const).map((key) => {
        if (Math.abs(Math.hypot(...ontoCircle(ellipse, input[key])) - 1) > OFF_CURVE)
          throw invalid(`/${key}`, 'Does not lie on the ellipse. ellipse-cut takes any two points of a line.');
        return angleOn(ellipse, input[key]);
      });
      const sweep = (end - start + TURN) % TURN;
      const [sector, segment] = [(ellipse.rx * ellipse.ry * sweep) / 2, segmentArea(ellipse, sweep)];
      steps.add({ theta1: start, theta2: end, sweep, sector, triangle: Math.abs(sector - segment), segment });
      return { area: isSector ? sector : segment, start, sweep };
    },
    figure: (input, result) =>
      arcFigure(input, result, isSector ? [[input.ellipse.cx ?? 0, input.ellipse.cy ?? 0]] : []),
  });
}

export const ellipseSector = arcMethod(
  'The area swept from the centre, counter-clockwise between two points on an ellipse.',
  true,
);
export const ellipseSegment = arcMethod(
  'The area between a chord and the arc that runs counter-clockwise between its ends.',
  false,
);

export const ellipseCut = method({
  summary: 'The area of the part of an ellipse that lies to the right of a directed line.',
  input: Input,
  example: { ellipse: { cx: -6, cy: 3, rx: 4, ry: 2, rotation: 67.5 }, from: [-3, 3], to: [-7, 7] },
  run({ ellipse, from, to }, steps) {
    if (samePoint(from, to)) throw invalid('/to', 'Must differ from from, or the line has no direction.');
    const [a, b] = [ontoCircle(ellipse, from), ontoCircle(ellipse, to)];
    const centerOnLeft = turnOf(a, b, [0, 0]) / Math.hypot(b[0] - a[0], b[1] - a[1]);
    const sweep = 2 * Math.acos(Math.min(1, Math.max(-1, centerOnLeft)));
    const start = Math.atan2(a[0] - b[0], b[1] - a[1]) - sweep / 2;
    const points =
      Math.abs(centerOnLeft) > 1
        ? []
        : [start, start + sweep].slice(Math.abs(centerOnLeft) === 1 ? 1 : 0).map((angle) => pointOn(ellipse, angle));
    steps.add({ onUnitCircle: [a, b], centerOnLeft, sweep });
    return { area: segmentArea(ellipse, sweep), points, start, sweep };
  },
  figure: (input, result) =>
    arcFigure(input, result).lines([[input.from, input.to]], INK.ideal, 'line', { markerEnd: 'arrow' }),
});
