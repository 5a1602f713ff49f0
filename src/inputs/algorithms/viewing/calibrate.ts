import { Type } from '@sinclair/typebox';
import { record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { add, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { Figure } from '../figures/figure.js';
import { INK, named, SERIES } from '../figures/style.js';
import { inner, leastSquares, minus } from '../geometry/least-squares.js';
import { PointField, SpaceField } from '../inputs.js';
import { method } from '../method.js';
import { cameraFigure, MOST_NUMBERED } from './camera-figure.js';
import { eyeOfMatrix, imageOf } from './matrices.js';

const SEEN = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
].map(([x, y, z]) => ({ world: [x, y, z], image: [(4 * x - 2 * z) / (4 - x - z), (4 * y - x - 1) / (4 - x - z)] }));

export const calibrate = method({
  summary: 'Finds a camera matrix from six or more points and their images, by least squares.',
  input: record({
    pairs: required(
      Type.Array(
        record({ world: required(SpaceField, 'A point in space.'), image: required(PointField, 'Its image.') }),
        { minItems: 6, maxItems: 1000 },
      ),
      'Not all in one plane.',
    ),
  }),
  example: { pairs: SEEN as { world: [number, number, number]; image: [number, number] }[] },
  run({ pairs }, steps) {
    // The matrix is fixed only up to a factor. The w of the points' middle is set to 1, since it cannot be 0.
    const middle = times(
      pairs.reduce((sum: Vec3, { world }) => add(sum, world), [0, 0, 0]),
      1 / pairs.length,
    );
    const equations = pairs.flatMap(({ world, image }) => {
      const [point, none] = [
        [...subtract(world, middle), 1],
        [0, 0, 0, 0],
      ];
      return image.map((value, k) => [
        ...(k ? [...none, ...point] : [...point, ...none]),
        ...times(subtract(world, middle), -value),
      ]);
    });
    const values = pairs.flatMap(({ image }) => image);
    for (const [i, coefficients] of equations.entries()) steps.add({ pair: i >> 1, coefficients, value: values[i] });
    const solution = leastSquares(equations, values);
    if (!solution) throw invalid('/pairs', 'The points do not fix a camera: they must not all lie in one plane.');
    const centred = [solution.slice(0, 4), solution.slice(4, 8), [...solution.slice(8), 1]].map((values) =>
      values.with(3, values[3] - inner(middle, values)),
    );
    const factor = Math.abs(centred[2][3]) > 1e-9 ? centred[2][3] : 1;
    const matrix = centred.map((values) => values.map((value) => value / factor));
    const error = Math.sqrt(
      pairs.reduce((sum, { world, image }) => sum + Math.hypot(...minus(imageOf(matrix, world), image)) ** 2, 0) /
        pairs.length,
    );
    return { matrix, position: eyeOfMatrix(matrix) ?? null, error };
  },
  figure({ pairs }, { matrix, position }) {
    const picture = new Figure('Its picture')
      .dots(
        pairs.map(({ image }) => image),
        SERIES[1],
        'given images',
        18,
      )
      .dots(
        pairs.map(({ world }) => imageOf(matrix, world)).filter((point) => point.every(Number.isFinite)),
        INK.result,
        'projected by the matrix',
        7,
      );
    for (const [i, { image }] of pairs.slice(0, MOST_NUMBERED).entries()) picture.label(image, `${i}`);
    const caption = position ? `The camera is at ${named(position)}` : 'The camera is parallel';
    return new Figure(caption).showing(cameraFigure(matrix, pairs), picture);
  },
});
