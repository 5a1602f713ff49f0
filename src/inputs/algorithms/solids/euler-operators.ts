import type { Static } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { listOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { Figure } from '../figures/figure.js';
import { BOLD, INK } from '../figures/style.js';
import { method, type Steps } from '../method.js';
import { edgesIn, flatLayout, graphFigure } from './polyhedron.js';

const Vertex = whole(0, 999);
const Ends = listOf<[number, number], typeof Vertex>(Vertex, 2);
const face = optional(whole(0, 999), 'The face that it goes into. Default the first that has the vertices.');
const Move = Type.Union([
  record({ makeVertex: required(Vertex, 'Adds an edge from this vertex to a new one.'), face }),
  record({ makeFace: required(Ends, 'Adds an edge between two vertices, which cuts a face in two.'), face }),
  record({ killVertex: required(Vertex, 'Takes away a vertex that has one edge, and that edge.') }),
  record({ killFace: required(Ends, 'Takes away the edge between two faces, which become one.') }),
]);

type Row = { move: string; vertices: number; edges: number; faces: number; loops: number[][] };

const startingAt = (loop: number[], at: number): number[] => [...loop.slice(at), ...loop.slice(0, at)];

/** Each face is the loop of its vertices. Gives the new loops, or the reason why the move cannot be made. */
function moved(loops: number[][], move: Static<typeof Move>, next: number): number[][] | string {
  const edges = edgesIn(loops);
  if ('killVertex' in move) {
    if (edges.filter((edge) => edge.includes(move.killVertex)).length !== 1)
      return 'The vertex must have exactly one edge.';
    return loops.map((loop) =>
      loop.includes(move.killVertex)
        ? startingAt(loop, loop.indexOf(move.killVertex)).slice(1, Math.max(2, loop.length - 1))
        : loop,
    );
  }
  if ('killFace' in move) {
    const placeIn = (loop: number[], [a, b]: number[]): number =>
      loop.findIndex((vertex, i) => vertex === b && loop.at(i - 1) === a);
    const ways = [move.killFace, move.killFace.toReversed()];
    const [i, j] = ways.map((way) => loops.findIndex((loop) => placeIn(loop, way) >= 0));
    if (i === j) return 'There must be an edge between the vertices, with a different face on each side.';
    const joined = [i, j].flatMap((k, way) => startingAt(loops[k], placeIn(loops[k], ways[way])).slice(0, -1));
    return loops.with(Math.min(i, j), joined).toSpliced(Math.max(i, j), 1);
  }
  const ends = 'makeFace' in move ? move.makeFace : [move.makeVertex];
  const index = loops.findIndex((loop, i) => i === (move.face ?? i) && ends.every((end) => loop.includes(end)));
  if (index < 0) return 'No such face has the vertices.';
  const loop = startingAt(loops[index], loops[index].indexOf(ends[0]));
  if (ends.length === 1) return loops.with(index, [ends[0], next, ...(loop.length > 1 ? loop : [])]);
  if (ends[0] === ends[1] || edges.some((edge) => ends.every((end) => edge.includes(end))))
    return 'The vertices must differ, and have no edge between them yet.';
  const cut = loop.indexOf(ends[1]);
  return [...loops.with(index, loop.slice(0, cut + 1)), [...loop.slice(cut), ends[0]]];
}

export const eulerOperators = method({
  summary: 'Grows a solid from vertex 0 by moves that each keep V - E + F at 2, and that each have an inverse.',
  input: record({
    moves: required(Type.Array(Move, { minItems: 1, maxItems: 200 }), 'In order. New vertices are numbered from 1.'),
  }),
  example: {
    moves: [
      { makeVertex: 0 },
      { makeVertex: 1 },
      { makeFace: [0, 2] },
      { makeVertex: 0 },
      { makeFace: [3, 1] },
      { makeFace: [3, 2] },
    ],
  },
  run({ moves }, steps: Steps<Row>) {
    let [loops, next] = [[[0]], 1];
    for (const [i, move] of moves.entries()) {
      const outcome = moved(loops, move, next);
      if (typeof outcome === 'string') throw invalid(`/moves/${i}`, outcome);
      [loops, next] = [outcome, next + Number('makeVertex' in move)];
      const name = Object.keys(move).find((key) => key !== 'face') as string;
      steps.add({
        move: name,
        vertices: new Set(loops.flat()).size,
        edges: edgesIn(loops).length,
        faces: loops.length,
        loops,
      });
    }
    return { faces: loops, edges: edgesIn(loops) };
  },
  figure(_, __, steps) {
    const { loops } = steps.reduce((most, step) => (step.edges > most.edges ? step : most));
    const places = flatLayout(loops, loops.toSorted((a, b) => b.length - a.length)[0]);
    const panels = steps.map(({ move, vertices, edges, faces, loops: now }, i) => {
      const known = new Set(edgesIn(steps[i - 1]?.loops ?? []).map(String));
      const added = edgesIn(now).filter((edge) => !known.has(`${edge}`));
      return graphFigure(`${move}: ${vertices} − ${edges} + ${faces}`, now, places).lines(
        added.map((edge) => edge.map((vertex) => places.get(vertex) ?? [0, 0])),
        INK.result,
        'new edge',
        BOLD,
      );
    });
    return new Figure('V − E + F stays 2').showing(...panels.slice(-12));
  },
});
