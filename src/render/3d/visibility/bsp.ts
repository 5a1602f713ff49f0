// A binary space partition: each node's plane divides the polygons into those behind it and those in front, and painting
// the far side, the node and then the near side needs no depth test.
import { depthOver, effortMeter, type Facet, type Linear, rangeOf, SAME_DEPTH, split } from './facet.js';
import type { SampleGrid } from './sample-grid.js';

export interface BspNode {
  /** The polygons in its plane. */
  facets: Facet[];
  behind?: BspNode;
  inFront?: BspNode;
}

/** A plane, as a function that is positive where a polygon lies in front of it. */
type Splitter = (facet: Facet) => Linear;

const CANDIDATES = 4;
const WITNESSES = 24;
/** One split is thought as bad as this much imbalance. */
const SPLIT_COST = 3;
const FEW = 12;

const spread = (facets: Facet[], count: number): Facet[] =>
  facets.length <= count
    ? facets
    : Array.from({ length: count }, (_, i) => facets[Math.floor(((i + 0.5) * facets.length) / count)]);

function sideOf(facet: Facet, splitter: Splitter): 'behind' | 'inFront' | 'both' | 'on' {
  const [least, most] = rangeOf(splitter(facet), facet.points);
  if (least < -SAME_DEPTH) return most > SAME_DEPTH ? 'both' : 'behind';
  return most > SAME_DEPTH ? 'inFront' : 'on';
}

/**
 * The best of a few polygons' planes, by splits and balance. Planes through the eye compete too: on a convex surface
 * every polygon's own plane has all the others behind it, which would make the tree a list.
 */
function chooseSplitter(facets: Facet[]): Splitter {
  const witnesses = spread(facets, WITNESSES);
  const median = (pick: (facet: Facet) => number): number =>
    witnesses.map(pick).sort((a, b) => a - b)[witnesses.length >> 1];
  const throughEye: Linear[] =
    facets.length > FEW
      ? [
          [1, 0, -median((f) => f.left + f.right) / 2],
          [0, 1, -median((f) => f.top + f.bottom) / 2],
        ]
      : [];
  const candidates = [
    ...spread(facets, CANDIDATES).map(
      (plane): Splitter =>
        (facet) =>
          depthOver(facet, plane),
    ),
    ...throughEye.map(
      (plane): Splitter =>
        () =>
          plane,
    ),
  ];
  const costs = candidates.map((splitter, i) => {
    const counts = { behind: 0, inFront: 0, both: 0, on: 0 };
    for (const facet of witnesses) counts[sideOf(facet, splitter)]++;
    const makesNoProgress = i >= CANDIDATES && !(counts.behind && counts.inFront);
    return makesNoProgress ? Infinity : counts.both * SPLIT_COST + Math.abs(counts.behind - counts.inFront);
  });
  return candidates[costs.indexOf(Math.min(...costs))];
}

export function buildTree(facets: Facet[]): BspNode {
  const spend = effortMeter('bsp');
  const root: BspNode = { facets };
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (node.facets.length < 2) continue;
    spend(node.facets.length * 20 + 400);
    const splitter = chooseSplitter(node.facets);
    const sides = { behind: [] as Facet[], inFront: [] as Facet[], on: [] as Facet[] };
    for (const facet of node.facets) {
      const side = sideOf(facet, splitter);
      if (side !== 'both') sides[side].push(facet);
      else
        for (const [i, piece] of split(facet, splitter(facet)).entries()) sides[i ? 'inFront' : 'behind'].push(piece);
    }
    [node.facets, node.behind, node.inFront] = [sides.on, { facets: sides.behind }, { facets: sides.inFront }];
    waiting.push(node.behind, node.inFront);
  }
  return root;
}

export function* backToFront(root: BspNode): Iterable<Facet> {
  const ancestors: BspNode[] = [];
  for (let node: BspNode | undefined = root; node || ancestors.length; ) {
    for (; node; node = node.behind) ancestors.push(node);
    const farthest = ancestors.pop() as BspNode;
    // Among polygons in one plane the first shows, as with the z-buffer.
    yield* farthest.facets.toReversed();
    node = farthest.inFront;
  }
}

export function drawByBsp(facets: Facet[], grid: SampleGrid): void {
  for (const facet of backToFront(buildTree(facets))) grid.paint(facet);
}
