import type { TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { between, listOf, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { rotation, transformDirection } from '../../../geometry/3d/mat4.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { add, dot, length, normalize, subtract, times, vec3At } from '../../../geometry/3d/vec3.js';
import { addFaces, onPage, TO_VIEWER } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { BOLD, DASHED, GREEN, INK, named } from '../figures/style.js';
import { Coordinate, SpaceField } from '../inputs.js';
import { method } from '../method.js';
import { facesOfBox } from '../solids/polyhedron.js';

const Distance = between(0, 50);
const EDGE = 1e-9;
const axisOf = (k: number, sign: number): Vec3 => vec3At([0, 0, 0].with(k, sign), 0);

export const turtleOnCube = method({
  summary: 'A turtle on the unit cube. At an edge its heading is folded on to the next face, and at a corner it stops.',
  input: record({
    start: required(listOf<[number, number, number], TSchema>(between(0, 1), 3), 'A point on a face.'),
    heading: required(SpaceField, 'A direction along that face.'),
    commands: required(
      Type.Array(
        Type.Union([
          record({ forward: required(Distance, 'Draws this far ahead.') }),
          record({ turn: required(Coordinate, 'Degrees to the left.') }),
        ]),
        { maxItems: 100 },
      ),
      'In order.',
    ),
  }),
  example: { start: [0.3, 0.2, 1], heading: [3, 1, 0], commands: [{ forward: 5.2 }, { turn: 70 }, { forward: 1.2 }] },
  run({ start, commands, heading: given }, steps) {
    const face = start.findIndex((value, k) => value % 1 === 0 && !given[k]);
    if (face < 0 || !length(given)) throw invalid('/heading', 'Must lie along a face that the start is on.');
    let [position, heading, normal]: Vec3[] = [start, normalize(given), axisOf(face, start[face] * 2 - 1)];
    const polyline = [position];
    let isStopped = false;
    for (const command of commands) {
      if ('turn' in command && !isStopped) heading = transformDirection(rotation(normal, command.turn), heading);
      let left = 'forward' in command ? command.forward : 0;
      while (left > EDGE && !isStopped) {
        const reaches = heading.map((rate, k) =>
          Math.abs(rate) < EDGE ? Infinity : (Number(rate > 0) - position[k]) / rate,
        );
        const [reach, from] = [Math.min(...reaches), position];
        position = add(position, times(heading, Math.min(reach, left)));
        polyline.push(position);
        steps.add({ from, to: position, heading, face: normal });
        left -= reach;
        if (left < -EDGE) break;
        isStopped = position.every((value) => Math.abs(value - Math.round(value)) < EDGE);
        if (isStopped) break;
        const next = axisOf(reaches.indexOf(reach), Math.sign(heading[reaches.indexOf(reach)]));
        [heading, normal] = [subtract(heading, times(add(next, normal), dot(heading, next))), next];
      }
    }
    return { polyline, position, heading, stoppedAtCorner: isStopped };
  },
  figure({ start }, { position }, steps: { from: Vec3; to: Vec3; heading: Vec3; face: Vec3 }[]) {
    const figure = new Figure(`It ends at ${named(position)}`, { hasNoAxes: true });
    addFaces(figure, facesOfBox([0, 0, 0], [1, 1, 1]), 40, 0.3);
    for (const isNear of [false, true]) {
      const stretches = steps
        .filter(({ face }) => dot(face, TO_VIEWER) > 0 === isNear)
        .map(({ from, to }) => [from, to].map(onPage));
      figure.lines(
        stretches,
        isNear ? INK.result : INK.input,
        isNear ? 'on a near face' : 'on a far face',
        isNear ? BOLD : DASHED,
      );
    }
    return figure.dots([onPage(start)], GREEN, 'start').dots([onPage(position)], INK.ideal, 'end');
  },
});
