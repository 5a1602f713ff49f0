// A slanted face is given by its corners, or by where those would be if they were not rounded.
import type { Point } from '../../../geometry/2d/affine.js';
import { radiusOf } from '../../../geometry/3d/bounds.js';
import type { Piece } from '../../3d/edges/chains.js';
import { step } from '../sketch.js';
import type { Plan } from './plan.js';

/** More slanted lines than this in a view are the facets of a shape, and not its design. */
const MOST_SLANTS = 10;
/** Of the part's radius. */
const SHORTEST = 0.03;
/** The chord of a curve meets the next one at an angle whose sine is less. */
const LEAST_TURN = 0.5;

const distanceOf = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const wayOf = ({ from, to }: Piece): Point => step([0, 0], step(to, from, -1), 1 / distanceOf(from, to));
const crossOf = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

/** The corner at one end of a slanted line, if it has one. Undefined if the line is only the chord of a curve. */
function cornerAt(end: Point, slant: Piece, pieces: Piece[], tolerance: number): Point[] | undefined {
  const meetingAt = (point: Point, own: Piece): Piece[] =>
    pieces.filter(
      (other) => other !== own && Math.min(distanceOf(other.from, point), distanceOf(other.to, point)) < tolerance,
    );
  const isSquare = ({ from, to, arc }: Piece): boolean =>
    !arc && [0, 1].some((k) => Math.abs(to[k] - from[k]) < tolerance);
  const turns = (other: Piece): boolean => !other.arc && Math.abs(crossOf(wayOf(slant), wayOf(other))) >= LEAST_TURN;
  const next = meetingAt(end, slant);
  const passes = ({ from, to }: Piece): boolean =>
    distanceOf(from, end) + distanceOf(end, to) - distanceOf(from, to) < tolerance / 100;
  if (!next.length) return pieces.some((other) => isSquare(other) && passes(other)) ? [end] : [];
  if (next.every((other) => isSquare(other) || turns(other))) return [end];
  if (next.some((other) => !other.arc && !isSquare(other) && !turns(other))) return undefined;
  if (next.length !== 1 || !next[0].arc || Math.abs(next[0].arc.sweep) > 2.1) return [];
  const [fillet] = next;
  const [beyond] = meetingAt(distanceOf(fillet.from, end) < tolerance ? fillet.to : fillet.from, fillet).filter(
    isSquare,
  );
  const sine = beyond && crossOf(wayOf(slant), wayOf(beyond));
  return beyond && Math.abs(sine) > 0.1
    ? [step(end, wayOf(slant), crossOf(step(beyond.from, end, -1), wayOf(beyond)) / sine)]
    : [];
}

export function planSlants(plan: Plan): void {
  const { bounds, round } = plan.features;
  const tolerance = plan.tolerance * 2;
  for (const view of round ? [] : plan.views.filter(({ cut }) => !cut)) {
    const pieces = view.lines.visible.flatMap((chain) => chain.pieces);
    const slants = pieces.filter(
      ({ from, to, arc }) =>
        !arc &&
        distanceOf(from, to) > radiusOf(bounds) * SHORTEST &&
        [0, 1].every((k) => Math.abs(to[k] - from[k]) > tolerance * 2),
    );
    if (slants.length > MOST_SLANTS) continue;
    const ends = slants.map((slant) => [slant.from, slant.to].map((end) => cornerAt(end, slant, pieces, tolerance)));
    for (const corner of ends.flatMap(([first, last]) => (first && last ? [...first, ...last] : [])))
      for (const along of [0, 1])
        plan.addFromDatum(view, along, { at: corner[along], reach: [corner[1 - along], corner[1 - along]] });
  }
}
