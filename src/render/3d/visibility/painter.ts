// Newell, Newell and Sancha's depth sort. Polygons are painted from the farthest, each only once nothing that it hides
// is still waiting. Those that pass through each other, or hide one another in a ring, are split.
import type { Box } from '../../../geometry/2d/box.js';
import {
  clippedTo,
  depthOver,
  effortMeter,
  type Facet,
  keepWhere,
  type Linear,
  rangeOf,
  SAME_DEPTH,
  sidesOf,
  split,
} from './facet.js';
import type { SampleGrid } from './sample-grid.js';

/** Polygons that share less than this much of a pixel's width only touch. */
const TOUCHING = 1e-4;

const MOST_PIECES = 24;

export interface SortStep {
  /** A polygon waits while it hides `other`, and is split if they cross or are in a ring. */
  action: 'paint' | 'wait' | 'split';
  facet: Facet;
  other?: Facet;
}

/** The five tests, cheapest first, after that of depth. */
function relation(p: Facet, q: Facet): 'clear' | 'hides' | 'crosses' {
  if (p.right <= q.left || q.right <= p.left) return 'clear';
  if (p.bottom <= q.top || q.bottom <= p.top) return 'clear';
  const lead = depthOver(p, q);
  if (rangeOf(lead, p.points)[1] <= SAME_DEPTH) return 'clear';
  if (rangeOf(lead, q.points)[1] <= SAME_DEPTH) return 'clear';
  const shared = sidesOf(q).reduce((points, [a, b, c]) => keepWhere(points, [a, b, c - TOUCHING]), p.points);
  const [least, most] = rangeOf(lead, shared);
  if (most <= SAME_DEPTH) return 'clear';
  return least < -SAME_DEPTH ? 'crosses' : 'hides';
}

/** A member of a ring, and a side of another member that cuts it in two. */
function cutOfRing(ring: Facet[]): [Facet, Linear] | undefined {
  for (const facet of ring.toReversed()) {
    for (const side of ring.flatMap(sidesOf)) {
      const [least, most] = rangeOf(side, facet.points);
      if (least < -TOUCHING && most > TOUCHING) return [facet, side];
    }
  }
  return undefined;
}

/** Gives false, part of the way, once more than `mostPieces` pieces are waiting. */
export function depthSort(
  facets: Facet[],
  onStep: (step: SortStep) => void,
  spend: (steps: number) => void,
  mostPieces = Infinity,
): boolean {
  const sorted: (Facet | undefined)[] = facets.toSorted((a, b) => a.farthest - b.farthest || b.id - a.id);
  const places = new Map(sorted.map((facet, i) => [facet, i]));
  const pieces = new Set<Facet>();
  /** Each polygon here hides the next, which has been moved ahead of it. */
  const chain: Facet[] = [];
  let next = 0;

  const firstHiddenBy = (p: Facet): Facet | undefined => {
    spend(pieces.size * 4);
    for (const q of pieces) if (q !== p && q.farthest < p.nearest && relation(p, q) !== 'clear') return q;
    for (let i = next; i < sorted.length; i++) {
      const q = sorted[i];
      spend(1);
      if (q && q.farthest >= p.nearest) break;
      if (q && q !== p && relation(p, q) !== 'clear') return q;
    }
    return undefined;
  };
  const remove = (facet: Facet): void => {
    if (!pieces.delete(facet)) sorted[places.get(facet) as number] = undefined;
    chain.length = chain.indexOf(facet);
    while (next < sorted.length && !sorted[next]) next++;
  };
  const cut = (facet: Facet, along: Linear, other: Facet): void => {
    onStep({ action: 'split', facet, other });
    spend(500);
    remove(facet);
    for (const piece of split(facet, along)) pieces.add(piece);
  };

  while (pieces.size || next < sorted.length) {
    if (pieces.size > mostPieces) return false;
    if (!chain.length) chain.push(pieces.values().next().value ?? (sorted[next] as Facet));
    const p = chain[chain.length - 1];
    const q = firstHiddenBy(p);
    if (q && relation(p, q) === 'crosses') cut(p, depthOver(p, q), q);
    else if (q && !chain.includes(q)) {
      onStep({ action: 'wait', facet: p, other: q });
      chain.push(q);
    } else {
      const ringCut = q && cutOfRing(chain.slice(chain.indexOf(q)));
      if (ringCut) cut(...ringCut, q);
      else {
        onStep({ action: 'paint', facet: p });
        remove(p);
      }
    }
  }
  return true;
}

/** Pieces breed where many polygons cross, so there each half of the area is sorted alone. */
export function drawByDepthSort(all: Facet[], grid: SampleGrid): void {
  const spend = effortMeter('painter');
  const draw = (facets: Facet[], area: Box): void => {
    const { left, top, right, bottom } = area;
    const isOnePixel = right - left < 2 && bottom - top < 2;
    const paint = ({ action, facet }: SortStep): void => (action === 'paint' ? grid.paint(facet, area) : undefined);
    if (depthSort(facets, paint, spend, isOnePixel ? Infinity : MOST_PIECES)) return;
    const [x, y] = [(left + right) >> 1, (top + bottom) >> 1];
    const halves =
      right - left > bottom - top
        ? [
            { ...area, right: x },
            { ...area, left: x },
          ]
        : [
            { ...area, bottom: y },
            { ...area, top: y },
          ];
    for (const half of halves) draw(clippedTo(half, facets), half);
  };
  draw(all, grid.box);
}
