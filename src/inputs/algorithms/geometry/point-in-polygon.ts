import { oneOf, optional, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { Figure } from '../figures/figure.js';
import { DASHED, INK, named } from '../figures/style.js';
import { PointField, polygonField } from '../inputs.js';
import { method, type Steps } from '../method.js';
import {
  edgesOf,
  isConvex,
  liesOn,
  rayCrosses,
  signedArea,
  turnOf,
  withoutRepeats,
  withoutStraights,
} from '../plane.js';

type Test = (polygon: Point[], point: Point, steps: Steps) => boolean;

const parity: Test = (polygon, point, steps) => {
  let crossings = 0;
  for (const edge of edgesOf(polygon)) {
    const crosses = rayCrosses(point, ...edge);
    crossings += Number(crosses);
    steps.add({ edge, crosses, crossings });
  }
  return crossings % 2 === 1;
};

/** Counts quarter turns: four make one winding. */
const winding: Test = (polygon, point, steps) => {
  const quadrantOf = ([x, y]: Point): number => (x > point[0] ? (y > point[1] ? 0 : 3) : y > point[1] ? 1 : 2);
  let total = 0;
  for (const edge of edgesOf(polygon)) {
    const quadrants = edge.map(quadrantOf);
    const change = [0, 1, turnOf(...edge, point) > 0 ? 2 : -2, -1][(quadrants[1] - quadrants[0] + 4) % 4];
    total += change;
    steps.add({ edge, quadrants, change, total });
  }
  return total !== 0;
};

function counterClockwise(polygon: Point[]): Point[] {
  if (!isConvex(polygon))
    throw invalid(
      '/polygon',
      'Is not convex, which this method needs. The methods parity and winding take any polygon.',
    );
  return signedArea(polygon) < 0 ? polygon.toReversed() : polygon;
}

const normals: Test = (polygon, point, steps) =>
  edgesOf(counterClockwise(polygon)).every(([a, b]) => {
    const product = turnOf(a, b, point);
    steps.add({ edge: [a, b], inwardNormal: [a[1] - b[1], b[0] - a[0]], product });
    return product >= 0;
  });

/** A binary search among the wedges that fan out from one vertex, and then one test against the wedge's far side. */
const wedges: Test = (polygon, point, steps) => {
  const { left, top, right, bottom } = boxAround(polygon);
  // Only what rounding can make of a straight run. It is under 1, so the test is exact for whole coordinates.
  const rounding = 4 * Number.EPSILON * Math.max(-left, -top, right, bottom) * Math.max(right - left, bottom - top);
  const [hub, ...rim] = withoutStraights(counterClockwise(polygon), rounding);
  if (rim.length < 2) return false;
  let [low, high] = [0, rim.length - 1];
  const isInFan = turnOf(hub, rim[low], point) >= 0 && turnOf(hub, rim[high], point) <= 0;
  steps.add({ hub, wedge: [rim[low], rim[high]], isInFan });
  while (isInFan && high - low > 1) {
    const middle = (low + high) >> 1;
    if (turnOf(hub, rim[middle], point) >= 0) low = middle;
    else high = middle;
    steps.add({ hub, wedge: [rim[low], rim[high]] });
  }
  return isInFan && turnOf(rim[low], rim[high], point) >= 0;
};

const TESTS = { parity, winding, normals, convex: normals, wedges, wedge: wedges };

export const pointInPolygon = method({
  summary: 'Whether a point is inside a polygon, by one of four tests. The boundary is inside.',
  input: record({
    polygon: polygonField,
    point: required(PointField, 'The point to test.'),
    method: optional(
      oneOf('parity', 'winding', 'normals', 'convex', 'wedges', 'wedge'),
      'Default parity. normals (or convex) and wedges need a convex polygon.',
    ),
  }),
  example: {
    polygon: [
      [0, 0],
      [8, 0],
      [8, 6],
      [6, 6],
      [5, 2],
      [3, 5],
      [0, 6],
    ],
    point: [2, 3],
  },
  run({ polygon, point, method: name = 'parity' }, steps) {
    const onBoundary = edgesOf(polygon).some((edge) => liesOn(point, ...edge));
    return { inside: TESTS[name](withoutRepeats(polygon), point, steps) || onBoundary, onBoundary };
  },
  figure({ polygon, point, method: name = 'parity' }, { inside, onBoundary }) {
    const figure = new Figure(
      `${named(point)} is ${onBoundary ? 'on the boundary' : inside ? 'inside' : 'outside'}`,
    ).areas([polygon], INK.result, 'polygon');
    const { left, right } = boxAround([...polygon, point]);
    if (name === 'parity')
      figure.lines([[point, [right + (right - left) * 0.1, point[1]]]], INK.ideal, 'ray', {
        ...DASHED,
        markerEnd: 'arrow',
      });
    return figure.dots([point], INK.ideal, 'point').label(point, named(point));
  },
});
