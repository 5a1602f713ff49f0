import { Type } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { onPage, spaceFigure } from '../figures/families.js';
import { DASHED, INK, named } from '../figures/style.js';
import { leastSquares, minus } from '../geometry/least-squares.js';
import { Coordinate, PointField } from '../inputs.js';
import { method } from '../method.js';
import { eyeOfMatrix, imageOf } from './matrices.js';

const CameraMatrix = Type.Array(Type.Array(Coordinate, { minItems: 4, maxItems: 4 }), { minItems: 3, maxItems: 3 });

export const reconstruct = method({
  summary: 'Finds a point in space from its images in two or more views, by least squares.',
  input: record({
    views: required(
      Type.Array(
        record({
          matrix: required(CameraMatrix, 'Three rows of four, which take (x, y, z, 1) to (wu, wv, w).'),
          point: required(PointField, 'The image (u, v).'),
        }),
        { minItems: 2, maxItems: 100 },
      ),
      'The views.',
    ),
  }),
  example: {
    views: [
      {
        matrix: [
          [1, 0, 0, 2],
          [0, 1, 0, 0],
          [0, 0, -1, 6],
        ],
        point: [0.6, 0.4],
      },
      {
        matrix: [
          [0, 0, -1, 0],
          [0, 1, 0, -1],
          [-1, 0, 0, 5],
        ],
        point: [-0.25, 0.25],
      },
    ],
  },
  run({ views }, steps) {
    // Each image coordinate confines the point to a plane.
    const planes = views.flatMap(({ matrix, point }) => point.map((value, k) => minus(matrix[k], matrix[2], value)));
    for (const [i, plane] of planes.entries()) steps.add({ view: i >> 1, coordinate: 'uv'[i & 1], plane });
    const point = leastSquares(
      planes.map((plane) => plane.slice(0, 3)),
      planes.map((plane) => -plane[3]),
    );
    if (!point) throw invalid('/views', 'The lines of sight are parallel or the same, so they fix no point.');
    return { point, errors: views.map((view) => Math.hypot(...minus(imageOf(view.matrix, point), view.point))) };
  },
  figure({ views }, { point }) {
    const eyes = views.map(({ matrix }) => eyeOfMatrix(matrix)).filter((eye) => eye !== undefined);
    const figure = spaceFigure(`The point is ${named(point)}`, [point, ...eyes]).lines(
      eyes.map((eye) => [onPage(eye), onPage(point)]),
      INK.input,
      'lines of sight',
      DASHED,
    );
    return figure
      .dots(eyes.map(onPage), INK.window, 'cameras', 12)
      .dots([onPage(point)], INK.result, 'point', 12)
      .label(onPage(point), named(point));
  },
});
