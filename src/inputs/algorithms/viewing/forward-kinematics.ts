import { Type } from '@sinclair/typebox';
import { listOf, optional, record, required } from '../../../../schemas/fields.js';
import { IDENTITY, multiply, rotation, translation } from '../../../geometry/3d/mat4.js';
import { vec3At } from '../../../geometry/3d/vec3.js';
import { onPage, spaceFigure } from '../figures/families.js';
import { INK, named } from '../figures/style.js';
import { Coordinate } from '../inputs.js';
import { method } from '../method.js';
import { drawFrame, rowsOf } from './matrices.js';

const Link = Type.Union([
  listOf<number[], typeof Coordinate>(Coordinate, 4),
  record({
    theta: required(Coordinate, "The joint's angle about its z, in degrees."),
    a: optional(Coordinate, 'The length of the link before, along its x. Default 0.'),
    alpha: optional(Coordinate, 'The twist of the link before, about its x, in degrees. Default 0.'),
    d: optional(Coordinate, "The offset along the joint's z. Default 0."),
  }),
]);

export const forwardKinematics = method({
  summary: "The frame of each joint of a chain, from Craig's modified Denavit-Hartenberg parameters.",
  input: record({
    links: required(
      Type.Array(Link, { minItems: 1, maxItems: 100 }),
      'From the base outwards; as a list, [a, alpha, d, theta].',
    ),
  }),
  example: { links: [{ theta: 60 }, { a: 3, theta: -50 }, { a: 2.5, alpha: 45, theta: -40 }, { a: 1.5, theta: 0 }] },
  run({ links }, steps) {
    let frame = IDENTITY;
    const frames = links.map((link, i) => {
      const [a = 0, alpha = 0, d = 0, theta = 0] = Array.isArray(link)
        ? link
        : [link.a, link.alpha, link.d, link.theta];
      const own = multiply(
        rotation([1, 0, 0], alpha),
        translation([a, 0, 0]),
        rotation([0, 0, 1], theta),
        translation([0, 0, d]),
      );
      frame = multiply(frame, own);
      steps.add({ link: i + 1, matrix: rowsOf(own), origin: vec3At(frame, 4) });
      return rowsOf(frame);
    });
    return { frames, position: vec3At(frame, 4) };
  },
  figure(_, { frames, position }) {
    const joints = [[0, 0, 0], ...frames.map((rows) => rows.slice(0, 3).map((values) => values[3]))];
    const figure = spaceFigure(`The last frame is at ${named(position)}`, joints).lines(
      [joints.map(onPage)],
      '#94a3b8',
      'links',
      { strokeWidth: 9 },
    );
    for (const rows of frames) drawFrame(figure, rows, Math.max(...joints.flat().map(Math.abs)) * 0.14 || 0.5);
    return figure.dots(joints.map(onPage), INK.text, 'joints');
  },
});
