import { Type } from '@sinclair/typebox';
import { listOf, optional, record, required } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { transformPoint } from '../../../geometry/3d/mat4.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { add, length, lerp, subtract, times } from '../../../geometry/3d/vec3.js';
import { lookFrom } from '../../../render/3d/projection.js';
import { Figure } from '../figures/figure.js';
import { BOLD, colorOf, DASHED, INK, named } from '../figures/style.js';
import { SolidField, SpaceField } from '../inputs.js';
import { method } from '../method.js';
import type { Plane } from '../solids/polyhedron.js';
import { boxOf, edgesIn, heightOver, planesOf, polygonsOf } from '../solids/polyhedron.js';

type Range = [number, number];
type Segment = [[number, number, number], [number, number, number]];

/**
 * The point P(t) + α (eye - P(t)) is inside a body if it is below all its planes. Eliminating α between each plane that
 * faces the eye and each that does not leaves inequalities in t alone.
 */
function hiddenRange([from, to]: Segment, eye: Vec3, planes: Plane[], tolerance: number): Range | undefined {
  const heights = planes.map((plane) => ({
    eye: heightOver(plane, eye),
    ends: [from, to].map((end) => heightOver(plane, end)),
  }));
  const [fronts, backs] = [heights.filter((plane) => plane.eye >= 0), heights.filter((plane) => plane.eye < 0)];
  const range: Range = [0, 1];
  const keepBelow = ([start, end]: number[]): void => {
    if (start >= -tolerance && end >= -tolerance) range[1] = -1;
    else if (start > 0) range[0] = Math.max(range[0], start / (start - end));
    else if (end > 0) range[1] = Math.min(range[1], start / (start - end));
  };
  for (const front of fronts) {
    keepBelow(front.ends);
    for (const back of backs)
      keepBelow(front.ends.map((height, i) => (back.ends[i] * front.eye - height * back.eye) / (front.eye - back.eye)));
  }
  return range[1] - range[0] > 1e-9 ? range : undefined;
}

export const roberts = method({
  summary: 'Tests each edge against each convex body, and removes the stretch whose lines of sight pass through it.',
  input: record({
    bodies: required(Type.Array(SolidField, { minItems: 1, maxItems: 12 }), 'Convex solids, of up to 100 faces.'),
    edges: optional(
      Type.Array(listOf<Segment, typeof SpaceField>(SpaceField, 2), { minItems: 1, maxItems: 1000 }),
      "Default the bodies' own.",
    ),
    eye: required(SpaceField, 'Outside every body.'),
  }),
  example: { bodies: [boxOf([-1, -1, -1], [1, 1, 1]), boxOf([-4, -0.6, -3.5], [2.5, 0.4, -2.5])], eye: [4, 4, 9] },
  run(
    {
      bodies,
      eye,
      edges = bodies.flatMap(({ vertices, faces }) =>
        edgesIn(faces).map(([a, b]): Segment => [vertices[a], vertices[b]]),
      ),
    },
    steps,
  ) {
    const solids = bodies.map((body, i) => {
      if (body.faces.length > 100) throw overFixedLimit('faces in a body', body.faces.length, 100);
      const solid = planesOf(body, `/bodies/${i}`);
      if (!solid.isConvex) throw invalid(`/bodies/${i}`, 'Is not convex. Cut it into parts that are.');
      if (solid.planes.every((plane) => heightOver(plane, eye) <= 0)) throw invalid('/eye', `Is inside body ${i}.`);
      return solid;
    });
    const results = edges.map((edge, index) => {
      let visible: Range[] = [[0, 1]];
      for (const [body, { planes, tolerance }] of solids.entries()) {
        const hidden = hiddenRange(edge, eye, planes, tolerance);
        if (hidden)
          visible = visible
            .flatMap(([start, end]): Range[] => [
              [start, Math.min(end, hidden[0])],
              [Math.max(start, hidden[1]), end],
            ])
            .filter(([start, end]) => end - start > 1e-9);
        steps.add({ edge: index, body, hidden: hidden ?? null, visible });
      }
      return { edge, visible };
    });
    return { edges: results };
  },
  figure({ bodies, eye }, { edges }) {
    const corners = bodies.flatMap(({ vertices }) => vertices);
    const back = subtract(eye, times(corners.reduce<Vec3>(add, [0, 0, 0]), 1 / corners.length));
    const viewFromWorld = lookFrom(eye, back, Math.hypot(back[0], back[2]) ? [0, 1, 0] : [0, 0, -1]);
    const seen = (point: Vec3): Point => {
      const [x, y, z] = transformPoint(viewFromWorld, point);
      return [x / Math.max(-z, length(back) / 20), y / Math.max(-z, length(back) / 20)];
    };
    const figure = new Figure(`As seen from ${named(eye)}`, { hasNoAxes: true });
    for (const [i, body] of bodies.entries())
      for (const face of polygonsOf(body, ''))
        figure.areas([face.map(seen)], colorOf(i), undefined, { fillOpacity: 0.15, strokeWidth: 0 });
    const stretches = edges.flatMap(({ edge, visible }) =>
      visible.map((range) => range.map((t) => seen(lerp(...edge, t)))),
    );
    const cuts = edges.flatMap(({ edge, visible }) =>
      visible
        .flat()
        .filter((t) => t > 1e-6 && t < 1 - 1e-6)
        .map((t) => seen(lerp(...edge, t))),
    );
    return figure
      .lines(
        edges.map(({ edge }) => edge.map(seen)),
        '#94a3b8',
        'hidden',
        DASHED,
      )
      .lines(stretches, INK.result, 'visible', BOLD)
      .dots(cuts, INK.ideal, 'where an edge passes behind a body');
  },
});
