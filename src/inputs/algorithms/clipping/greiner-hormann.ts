// The method needs general position. So the window is moved by (e, e²) for an e that is smaller than any number:
// each measure is kept as its value and its two rates, and ties are broken by the rates.

import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { method, type Steps } from '../method.js';
import { edgesOf, isInsideByParity, pointAlong, turnOf, withoutRepeats } from '../plane.js';
import { addJunctions, polygonClipFigure } from './figures.js';
import { BOOLEAN_EXAMPLE, BooleanInput, ringsOf } from './inputs.js';
import { type Edge, Vertices, walk, woundLike } from './outlines.js';

type Measure = [number, number, number];

interface Node {
  point: Point;
  /** Its place along its edge, for an intersection. */
  alpha?: Measure;
  twin?: Node;
  isEntry?: boolean;
  next?: Node;
  previous?: Node;
}

const signOf = (measure: Measure): number => Math.sign(measure.find(Boolean) ?? 0);

/** `turnOf(a, b, c)`, where `c` has been moved by `sense` times the shift. */
const movedTurn = (a: Point, b: Point, c: Point, sense: number): Measure => [
  turnOf(a, b, c),
  sense * (a[1] - b[1]),
  sense * (b[0] - a[0]),
];

/** Phase one: the vertex lists of both polygons' rings, with the intersections put in. */
function linkedLists(polygons: Edge[][][]): Node[][][] {
  const [subject, window] = polygons.map((rings) => rings.flat());
  const found = [subject, window].map((edges) => edges.map((): Node[] => []));
  for (const [i, [a, b]] of subject.entries()) {
    for (const [j, [c, d]] of window.entries()) {
      const [atA, atB, atC, atD] = [
        movedTurn(c, d, a, -1),
        movedTurn(c, d, b, -1),
        movedTurn(a, b, c, 1),
        movedTurn(a, b, d, 1),
      ];
      if (signOf(atA) === signOf(atB) || signOf(atC) === signOf(atD)) continue;
      const [alpha, beta] = [
        atA.map((term) => term / (atA[0] - atB[0])),
        atC.map((term) => term / (atC[0] - atD[0])),
      ] as Measure[];
      const node: Node = { point: pointAlong(a, b, alpha[0]), alpha };
      node.twin = { point: node.point, alpha: beta, twin: node };
      found[0][i].push(node);
      found[1][j].push(node.twin);
    }
  }
  const byAlpha = ({ alpha: p = [0, 0, 0] }: Node, { alpha: q = [0, 0, 0] }: Node): number =>
    signOf([Math.abs(p[0] - q[0]) > 1e-14 ? p[0] - q[0] : 0, p[1] - q[1], p[2] - q[2]]);
  return polygons.map((rings, k) =>
    rings.map((ring) => ring.flatMap(([point]): Node[] => [{ point }, ...(found[k].shift() ?? []).sort(byAlpha)])),
  );
}

function isMovedInside(point: Point, edges: Edge[], sense: number): boolean {
  const isAbove = (end: Point): boolean => (sense > 0 ? end[1] > point[1] : end[1] >= point[1]);
  return (
    edges.filter(([a, b]) => isAbove(a) !== isAbove(b) && signOf(movedTurn(a, b, point, sense)) * (b[1] - a[1]) > 0)
      .length %
      2 ===
    1
  );
}

type Row = { list: string; point: Point; kind: string };

/** Phases two and three. `keepsOutside` says, for each polygon, whether its part outside the other is wanted. */
function trace(polygons: Edge[][][], keepsOutside: boolean[], steps: Steps<Row>): Point[][] {
  const lists = linkedLists(polygons);
  const outlines: Point[][] = [];
  for (const [k, ring] of lists.flatMap((rings, k) => rings.map((ring) => [k, ring] as const))) {
    let isKept =
      ring.length > 0 && isMovedInside(ring[0].point, polygons[1 - k].flat(), k ? 1 : -1) !== keepsOutside[k];
    if (isKept && !ring.some((node) => node.twin)) outlines.push(ring.map((node) => node.point));
    for (const [i, node] of ring.entries()) {
      if (node.twin) isKept = !isKept;
      Object.assign(node, { isEntry: isKept, next: ring[(i + 1) % ring.length], previous: ring.at(i - 1) });
      steps.add({
        list: k ? 'window' : 'subject',
        point: node.point,
        kind: !node.twin ? 'vertex' : isKept !== keepsOutside[k] ? 'entry' : 'exit',
      });
    }
  }
  const visited = new Set<Node>();
  for (const start of lists[0].flat().filter((node) => node.twin)) {
    const outline: Point[] = [];
    for (let node = start; !visited.has(node); node = node.twin as Node) {
      visited.add(node).add(node.twin as Node);
      const link = node.isEntry ? 'next' : 'previous';
      do {
        outline.push(node.point);
        node = node[link] as Node;
      } while (!node.twin);
    }
    outlines.push(outline);
  }
  return outlines;
}

/** As e goes to zero, slivers close up into pairs of edges that cancel. What is left is turned to have the inside on its left. */
function inTheLimit(outlines: Point[][], vertices: Vertices, inputs: Edge[]): Point[][] {
  const pieces = vertices.cut(
    outlines.flatMap((outline) => edgesOf(withoutRepeats(outline.map((point) => vertices.at(point))))),
    inputs,
  );
  const odd = new Map<string, Edge>();
  for (const edge of pieces) {
    const key = edge.map(String).sort().join(' ');
    if (!odd.delete(key)) odd.set(key, edge);
  }
  const edges = [...odd.values()];
  return walk(
    edges.map((edge): Edge => {
      const [a, b] = edge;
      // The ray runs towards +x, or in the transposed plane towards +y, whichever crosses the edge more squarely.
      const isSteep = Math.abs(b[1] - a[1]) > Math.abs(b[0] - a[0]);
      const [middle, others] = [pointAlong(a, b, 0.5), edges.filter((other) => other !== edge)];
      const flip = ([x, y]: Point): Point => [y, x];
      const isFilledAhead = isSteep
        ? isInsideByParity(middle, others)
        : isInsideByParity(
            flip(middle),
            others.map(([p, q]) => [flip(p), flip(q)]),
          );
      return isFilledAhead === (isSteep ? b[1] < a[1] : b[0] > a[0]) ? edge : [b, a];
    }),
  );
}

const MOST_INTERSECTIONS = 2000;
const KEEPS_OUTSIDE = {
  intersection: [[false, false]],
  union: [[true, true]],
  difference: [[true, false]],
  xor: [
    [true, false],
    [false, true],
  ],
};

export const clipGreinerHormann = method({
  summary:
    'Marks intersections as entries and exits in two linked lists, and traces between them. Polygons may cross themselves.',
  input: BooleanInput,
  example: { ...BOOLEAN_EXAMPLE, operation: 'difference' },
  run({ polygon, window, operation = 'intersection' }, steps: Steps<Row>) {
    const given = [polygon, window].map(ringsOf);
    const polygons = given.map((rings) => rings.map((ring) => edgesOf(withoutRepeats(ring))));
    const [vertices, edges] = [new Vertices(given.flat(2)), polygons.flat(2)];
    const meetings = (vertices.cut(edges, edges).length - edges.length) / 2;
    if (meetings > MOST_INTERSECTIONS)
      throw overFixedLimit('intersections', meetings, MOST_INTERSECTIONS, 'Use clip-vatti.');
    const outlines = KEEPS_OUTSIDE[operation].flatMap((keepsOutside) => trace(polygons, keepsOutside, steps));
    return woundLike(given[0], inTheLimit(outlines, vertices, edges));
  },
  figure(input, result, steps) {
    const [entries, exits] = ['entry', 'exit'].map((wanted) =>
      steps.filter(({ list, kind }) => list === 'subject' && kind === wanted).map(({ point }) => point),
    );
    return addJunctions(polygonClipFigure(input, result), entries, exits, ['entry', 'exit']);
  },
});
