import { type Static, Type } from '@sinclair/typebox';
import { Fraction, listOf, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { fromAxisAngle, type Quaternion, rotationOf, slerp, unitQuaternion } from '../../../geometry/3d/quaternion.js';
import { onPage, spaceFigure } from '../figures/families.js';
import { BOLD, DASHED, INK, named, short } from '../figures/style.js';
import { Coordinate, SpaceField } from '../inputs.js';
import { method } from '../method.js';
import { drawFrame, rowsOf } from './matrices.js';

const Rotation = Type.Union([
  listOf<[number, number, number, number], typeof Coordinate>(Coordinate, 4),
  record({
    axis: required(SpaceField, 'Its direction.'),
    angle: required(Coordinate, 'In degrees, counter-clockwise seen from its tip.'),
  }),
]);

function quaternionOf(given: Static<typeof Rotation>, pointer: string): Quaternion {
  if (!Math.hypot(...(Array.isArray(given) ? given : given.axis)))
    throw invalid(Array.isArray(given) ? pointer : `${pointer}/axis`, 'Must not be zero.');
  return Array.isArray(given) ? unitQuaternion(given) : fromAxisAngle(given.axis, given.angle);
}

export const sphericalInterpolation = method({
  summary: 'The rotation a share of the way between two, at constant speed and the short way round.',
  input: record({
    from: required(Rotation, 'A quaternion [x, y, z, w], or an axis and an angle.'),
    to: required(Rotation, 'The same.'),
    t: required(Fraction, 'From 0 to 1.'),
  }),
  example: { from: { axis: [1, 0, 0], angle: 60 }, to: { axis: [0, 1, 0], angle: 60 }, t: 0.5 },
  run({ from, to, t }, steps) {
    const [first, second] = [quaternionOf(from, '/from'), quaternionOf(to, '/to')];
    const quaternion = slerp(first, second, t, (cosine, ...weights) =>
      steps.add({ from: first, to: second, cosine, weights }),
    );
    return { quaternion, matrix: rowsOf(rotationOf(quaternion), 3) };
  },
  figure({ from, to, t }, { quaternion, matrix }) {
    const turns = Array.from({ length: 41 }, (_, i) =>
      rotationOf(slerp(quaternionOf(from, ''), quaternionOf(to, ''), i / 40)),
    );
    const figure = spaceFigure(`At t = ${short(t)} the quaternion is ${named(quaternion)}`, [[1.2, 0, 0]]);
    figure.lines(
      [0, 4, 8].map((at) => turns.map((turn) => onPage(turn.slice(at, at + 3)))),
      INK.text,
      'paths of the axes',
      { strokeWidth: 1.25 },
    );
    for (const end of [turns[0], turns[40]]) drawFrame(figure, rowsOf(end, 3), 1, { ...DASHED, strokeOpacity: 0.5 });
    return drawFrame(figure, matrix, 1, BOLD);
  },
});
