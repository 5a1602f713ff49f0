import { Type } from '@sinclair/typebox';
import { between, optional, record, required } from '../../../../schemas/fields.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { multiply, rotation, scaling, transformPoint, translation } from '../../../geometry/3d/mat4.js';
import { Route } from '../../../geometry/3d/route.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { add, dot } from '../../../geometry/3d/vec3.js';
import { cosSin, degrees } from '../../../geometry/angle.js';
import { addFaces, normalOf, onPage, TO_VIEWER } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { brief, INK, named } from '../figures/style.js';
import { listed, PointField } from '../inputs.js';
import { method } from '../method.js';
import { facesOfBox } from '../solids/polyhedron.js';

const MOST_FRAMES = 2000;
const SWING_DEGREES = 32;
/** In heights of the robot, which faces +x: a joint, a block about it, and which way it swings. */
const PARTS: [joint: Vec3, low: Vec3, high: Vec3, swing: number][] = [
  [[0, 0.42, 0], [-0.08, 0, -0.14], [0.08, 0.38, 0.14], 0],
  [[0, 0.82, 0], [-0.08, 0, -0.08], [0.11, 0.18, 0.08], 0],
  [[0, 0.42, 0.08], [-0.05, -0.42, -0.05], [0.05, 0, 0.05], 1],
  [[0, 0.42, -0.08], [-0.05, -0.42, -0.05], [0.05, 0, 0.05], -1],
  [[0, 0.76, 0.19], [-0.04, -0.34, -0.04], [0.04, 0.03, 0.04], -1],
  [[0, 0.76, -0.19], [-0.04, -0.34, -0.04], [0.04, 0.03, 0.04], 1],
];

/** The path's plane is the floor. */
const onFloor = ([x, y]: Point): Vec3 => [x, 0, -y];

export const followPath = method({
  summary:
    'A robot of blocks walks a polyline, swinging its limbs. At a vertex it faces along the mean of the two directions.',
  input: record({
    path: required(Type.Array(PointField, { minItems: 2, maxItems: 1000 }), 'On the floor.'),
    speed: required(between(1e-6, 1e7), 'The distance from one frame to the next.'),
    size: optional(between(1e-6, 1e7), "The robot's height, which is also the length of a stride. Default 1."),
  }),
  example: { path: listed('0 0, 3 0, 3 2, 5 2'), speed: 0.15, size: 1.6 },
  run({ path, speed, size = 1 }, steps) {
    const route = new Route(path.map(([x, y]) => [x, y, 0]));
    const frames = Math.ceil(route.length / speed - 1e-9) + 1;
    if (frames > MOST_FRAMES) throw overFixedLimit('frames', frames, MOST_FRAMES, 'Raise the speed.');
    const poses = Array.from({ length: frames }, (_, frame) => {
      const distance = Math.min(route.length, frame * speed);
      const {
        position: [x, y],
        heading,
      } = route.poseAt(distance);
      const pose = {
        position: [x, y] as Point,
        heading: degrees(Math.atan2(heading[1], heading[0])),
        swing: SWING_DEGREES * cosSin((360 * distance) / size)[1],
      };
      steps.add({ frame, distance, ...pose });
      return pose;
    });
    return { poses };
  },
  figure: ({ path, size = 1 }, { poses }) => ({
    frames: poses.length,
    fps: 12,
    at(frame) {
      const { position, heading, swing } = poses[frame];
      const room = path.flatMap((point) =>
        facesOfBox(
          add(onFloor(point), [-size / 3, 0, -size / 3]),
          add(onFloor(point), [size / 3, size, size / 3]),
        ).flat(),
      );
      const figure = new Figure(
        `At ${named(position)}, heading ${brief(heading)}°, with a swing of ${Math.round(swing)}°`,
        { hasNoAxes: true },
      )
        .including(room.map(onPage))
        .lines([path.map(onFloor).map(onPage)], INK.window, 'path')
        .dots(
          poses.slice(0, frame + 1).map((pose) => onPage(onFloor(pose.position))),
          INK.input,
          'frames so far',
          5,
        );
      const floorFromRobot = multiply(
        translation(onFloor(position)),
        rotation([0, 1, 0], heading),
        scaling([size, size, size]),
      );
      const faces = PARTS.flatMap(([joint, low, high, sense]) => {
        const matrix = multiply(floorFromRobot, translation(joint), rotation([0, 0, 1], swing * sense));
        return facesOfBox(low, high).map((face) => face.map((corner) => transformPoint(matrix, corner)));
      });
      return addFaces(
        figure,
        faces.filter((face) => dot(normalOf(face), TO_VIEWER) > 0),
      );
    },
  }),
});
