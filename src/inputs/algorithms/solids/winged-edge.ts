import type { Static } from '@sinclair/typebox';
import { oneOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { ARROW, BOLD, INK } from '../figures/style.js';
import { facesField } from '../inputs.js';
import { method } from '../method.js';
import { pointAlong } from '../plane.js';
import { boxOf, edgesIn, flatLayout, graphFigure } from './polyhedron.js';

const Part = oneOf('vertex', 'edge', 'face');

/** An edge as one of its two faces goes along it. */
interface Wing {
  face: number;
  before: number;
  after: number;
}

interface WingedEdge {
  ends: [number, number];
  /** The face in which it runs from its first end to its second, and the other. */
  forward: Wing;
  backward: Wing;
}

function tableOf(faces: number[][]): WingedEdge[] {
  const edges = edgesIn(faces).map((ends): Partial<WingedEdge> => ({ ends }));
  const indices = new Map(edges.map(({ ends }, i) => [`${ends}`, i]));
  for (const [face, loop] of faces.entries()) {
    const sides = loop.map((a, i) => indices.get(`${[a, loop[(i + 1) % loop.length]].sort((p, q) => p - q)}`) ?? -1);
    for (const [i, side] of sides.entries()) {
      const way = edges[side]?.ends?.[0] === loop[i] ? 'forward' : 'backward';
      if (side < 0 || edges[side][way])
        throw invalid(`/faces/${face}`, 'Repeats a vertex, or runs along an edge the same way as an earlier face.');
      edges[side][way] = { face, before: sides.at(i - 1) as number, after: sides[(i + 1) % sides.length] };
    }
  }
  const open = edges.find(({ forward, backward }) => !forward || !backward);
  if (open) throw invalid('/faces', `The edge ${open.ends?.join('-')} has only one face. The surface must be closed.`);
  return edges as WingedEdge[];
}

/** Goes round a vertex or a face by the wings alone. Each step is an edge, and whether it is taken forwards. */
function around(edges: WingedEdge[], part: 'vertex' | 'face', index: number): [number, boolean][] {
  const isForward = ({ ends, forward }: WingedEdge): boolean => (part === 'vertex' ? ends[0] : forward.face) === index;
  const first = edges.findIndex(
    (edge) => isForward(edge) || (part === 'vertex' ? edge.ends[1] : edge.backward.face) === index,
  );
  const ring: [number, boolean][] = [];
  for (let i = first; i >= 0 && ring.length < edges.length && (i !== first || !ring.length); ) {
    ring.push([i, isForward(edges[i])]);
    i = edges[i][isForward(edges[i]) ? 'forward' : 'backward'][part === 'vertex' ? 'before' : 'after'];
  }
  return ring;
}

function related(
  edges: WingedEdge[],
  { of, index, wanted }: { of: Static<typeof Part>; index: number; wanted: Static<typeof Part> },
): number[] {
  if (of === 'edge') {
    if (!edges[index]) return [];
    const { ends, forward, backward } = edges[index];
    return {
      vertex: ends,
      face: [forward.face, backward.face],
      edge: [forward.before, forward.after, backward.before, backward.after],
    }[wanted];
  }
  return around(edges, of, index).map(([edge, isForward]) => {
    // A part's own kind is found across the edge.
    const side = Number(isForward === (wanted === of));
    return { edge, vertex: edges[edge].ends[side], face: edges[edge][side ? 'backward' : 'forward'].face }[wanted];
  });
}

export const wingedEdge = method({
  summary:
    "Baumgart's table of edges, each with its ends, its faces and its neighbours in them, and the nine relations that it gives.",
  input: record({
    faces: facesField,
    query: optional(
      record({
        of: required(Part, 'The kind of part that is asked about.'),
        index: required(whole(0, 100_000), 'Which one.'),
        wanted: required(Part, 'The kind of neighbour.'),
      }),
      'A relation to walk.',
    ),
  }),
  example: { faces: boxOf([0, 0, 0], [1, 1, 1]).faces, query: { of: 'edge', index: 7, wanted: 'edge' } },
  run({ faces, query }, steps) {
    const edges = tableOf(faces);
    for (const [edge, row] of edges.entries()) steps.add({ edge, ...row });
    const neighbours = query && related(edges, query);
    if (neighbours?.length === 0) throw invalid('/query/index', `There is no such ${query?.of}.`);
    return { edges, neighbours };
  },
  figure({ faces, query }, { edges }) {
    const { ends, forward, backward } = edges[query?.of === 'edge' ? query.index : 0];
    const outer =
      faces.find((face) => !ends.some((end) => face.includes(end))) ??
      faces.find((_, i) => i !== forward.face && i !== backward.face) ??
      faces[0];
    const places = flatLayout(faces, outer);
    const at = (vertex: number): Point => places.get(vertex) ?? [0, 0];
    const figure = graphFigure(
      `The edge from ${ends[0]} to ${ends[1]} and its wings, with the surface laid flat`,
      faces,
      places,
    );
    for (const [wing, color] of [
      [forward, INK.result],
      [backward, INK.window],
    ] as const) {
      figure.areas(
        [faces[wing.face].map(at)],
        color,
        `${wing === forward ? 'forwards' : 'backwards'} in face ${wing.face}`,
        { fillOpacity: 0.15, strokeWidth: 0 },
      );
      for (const link of ['before', 'after'] as const) {
        const [a, b] = edges[wing[link]].ends.map(at);
        figure.lines([[a, b]], color, undefined, BOLD).label(pointAlong(a, b, 0.5), link, color);
      }
    }
    return figure.lines([ends.map(at)], INK.ideal, 'edge', { ...BOLD, ...ARROW });
  },
});
