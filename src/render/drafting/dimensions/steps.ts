// The overall sizes, and the places of the steps between them.

import type { Warnings } from '../../../base/warnings.js';
import type { Piece } from '../../3d/edges/chains.js';
import type { Pen } from '../../3d/edges/tracing.js';
import { levelsOf } from '../features/levels.js';
import type { View } from '../views.js';
import { axisIn, type Plan, spanOf } from './plan.js';

/** The largest faces are dimensioned, where a part has more than a sheet can bear. */
const MOST_LEVELS = 12;

const piecesOf = (view: View, pen: Pen): Piece[] => view.lines[pen].flatMap(({ pieces }) => pieces);

/** The views in which an axis runs level (0) or upright (1). */
const placesOf = (plan: Plan, axis: number): { view: View; along: number }[] =>
  plan.views.flatMap((view) =>
    [0, 1].filter((along) => axisIn(view, along) === axis).map((along) => ({ view, along })),
  );

/** Each goes with the other lengths along its axis, in the first view that has any. */
export function planOverallSizes(plan: Plan): void {
  for (const axis of [0, 1, 2].filter((each) => !plan.isRadial(each))) {
    const places = placesOf(plan, axis).filter(({ view }) => !view.cut);
    const { view, along } = places.find((each) => plan.of(each.view).lengths[each.along].length) ?? places[0];
    const ends = spanOf(view, along).map((at) => plan.witnessAt(view, along, at));
    const [from, to] = plan.signIn(view, along) > 0 ? ends : ends.reverse();
    const size = Math.abs(to.at - from.at);
    if (size > plan.tolerance)
      plan.of(view).lengths[along].push({ from, to, text: plan.figure(size), isFromDatum: true });
  }
}

/** The ends, across the view, of the straight lines that lie at a coordinate. */
function reachAt(pieces: Piece[], along: number, at: number, tolerance: number): [number, number] | undefined {
  const ends = pieces
    .filter(({ from, to, arc }) => !arc && Math.max(Math.abs(from[along] - at), Math.abs(to[along] - at)) < tolerance)
    .flatMap(({ from, to }) => [from[1 - along], to[1 - along]])
    .sort((a, b) => a - b);
  return ends.length ? [ends[0], ends[ends.length - 1]] : undefined;
}

/** A step is dimensioned in the view that shows it best, and to a hidden line only if no view shows it. */
export function planSteps(plan: Plan, warnings: Warnings): void {
  const { bodies, holes, bounds } = plan.features;
  for (const [axis, levels] of levelsOf(bodies, holes, bounds).entries()) {
    const places = placesOf(plan, axis).flatMap((place) =>
      (['visible', 'hidden'] as const).map((pen) => ({ ...place, pen, pieces: piecesOf(place.view, pen) })),
    );
    const isImplied = (level: number): boolean =>
      plan.impliedLevels[axis].some((other) => Math.abs(other - level) < plan.tolerance);
    const steps = levels.filter((each) => !isImplied(each));
    if (steps.length > MOST_LEVELS)
      warnings.add(
        'sheet_full',
        `Of the ${steps.length} levels along one axis, only the ${MOST_LEVELS} largest are dimensioned.`,
      );
    for (const level of steps.slice(0, MOST_LEVELS)) {
      const choices = places.flatMap(({ view, along, pen, pieces }) => {
        const at = level * plan.signIn(view, along);
        const [reach, [low, high]] = [reachAt(pieces, along, at, plan.tolerance * 2), spanOf(view, 1 - along)];
        if (!reach) return [];
        // A line right across a view is a step seen from above. Its profile, in the other view, says more.
        const isAcross = reach[1] - reach[0] > (high - low) * 0.98;
        return [{ view, along, at, reach, rank: Number(isAcross) + (view.cut ? 2 : 0) + (pen === 'hidden' ? 4 : 0) }];
      });
      const [best] = choices.sort((a, b) => a.rank - b.rank);
      if (best) plan.addFromDatum(best.view, best.along, { at: best.at, reach: best.reach });
    }
  }
}
