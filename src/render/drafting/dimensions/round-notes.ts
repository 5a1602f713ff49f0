// The diameters of shafts and bosses, their chamfers, and the radii of fillets and slots.

import { cached } from '../../../base/cached.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { add, cross, length, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { radialOf } from '../../3d/surfaces/round-fit.js';
import { type Barrel, NEARLY_WHOLE, pointAlong } from '../features/barrels.js';
import { AXES, axisAlong } from '../features/body.js';
import { endOf } from '../features/ends.js';
import type { Roundness } from '../features/features.js';
import { step } from '../sketch.js';
import { degreesText, timesText } from '../units.js';
import { flat, isEndOn, type View } from '../views.js';
import { HALF_ROUND } from './center-lines.js';
import { addCenter } from './hole-notes.js';
import { outwardFrom, type Target } from './leaders.js';
import type { Side } from './linear.js';
import { axisIn, type Plan, spanOf } from './plan.js';

/** The largest faces are noted, where a casting has more kinds than a sheet can bear. */
const MOST_NOTES = 8;
const [MOST_DIAMETERS, MOST_CENTERS, MOST_BARRELS] = [12, 12, 200];
/** Of a shaft's radius. A longer cone is a taper, which is dimensioned by its ends. */
const LONGEST_CHAMFER = 0.4;

/** Like notes, gathered so that each is given once with its count. */
class Tally {
  private readonly kinds = new Map<string, { count: number; weight: number; targets: Map<View, Target[]> }>();

  add(text: string, weight: number, view: View | undefined, targets: Target[]): void {
    const kind = cached(this.kinds, text, () => ({ count: 0, weight: 0, targets: new Map() }));
    kind.count++;
    kind.weight += weight;
    const list = view && targets.length ? cached(kind.targets, view, (): Target[] => []) : undefined;
    if (list && list.length < 120) list.push(...targets);
  }

  writeTo(plan: Plan, warnings: Warnings): void {
    const kinds = [...this.kinds].filter(([, { targets }]) => targets.size).sort(([, a], [, b]) => b.weight - a.weight);
    if (kinds.length > MOST_NOTES)
      warnings.add('sheet_full', `Only the ${MOST_NOTES} largest of ${kinds.length} kinds of rounded face are noted.`);
    for (const [text, { count, targets }] of kinds.slice(0, MOST_NOTES)) {
      const cheapest = (list: Target[]): number => Math.min(...list.map(({ cost = 0 }) => cost));
      const [view, list] = [...targets].reduce((best, each) =>
        cheapest(each[1]) < cheapest(best[1]) - 20 ? each : best,
      );
      plan.of(view).notes.push({ lines: [timesText(count) + text], targets: list });
    }
  }
}

const areaOf = ({ radius, low, high, turn }: Barrel): number => radius * (high - low) * turn;

/** Points on the arc that a view shows of a barrel, from which a leader runs along the radius. */
function targetsOnArc(plan: Plan, view: View, barrel: Barrel): Target[] {
  const center = flat(view, barrel.center);
  return (['visible', 'hidden'] as const).flatMap((pen) =>
    view.lines[pen]
      .flatMap(({ pieces }) => pieces)
      .flatMap(({ arc }) => {
        if (!arc) return [];
        const {
          center: [x, y],
          major,
        } = arc.ellipse;
        if (Math.hypot(x - center[0], y - center[1], major[0] - barrel.radius) > plan.tolerance * 4) return [];
        return [0.5, 0.35, 0.65, 0.22, 0.78, 0.1, 0.9].flatMap((share) => {
          const way: Point = [Math.cos(arc.start + arc.sweep * share), Math.sin(arc.start + arc.sweep * share)];
          const [tip, cost] = [
            step(center, way, barrel.radius),
            (pen === 'hidden' ? 60 : 0) + (Math.abs(way[0] * way[1]) < 0.2 ? 50 : 0),
          ];
          // A leader comes from the open side, if it can.
          return [1, -1].map((sign) => ({
            tip,
            way: step([0, 0], way, sign),
            cost: cost + (sign < 0 === barrel.isConcave ? 0 : 12),
          }));
        });
      }),
  );
}

/** Points on both outlines of a turned face, in a view from its side. */
function targetsOnProfile(view: View, barrel: Barrel, level: number, radius: number, lean = 0): Target[] {
  const [outward, along] = [cross(barrel.axis, view.back), flat(view, barrel.axis)];
  return [1, -1].flatMap((sign) => {
    const [tip, normal] = [
      flat(view, add(pointAlong(barrel, level), times(outward, radius * sign))),
      flat(view, times(outward, sign)),
    ];
    const isAway = ({ way }: Target): boolean =>
      way[0] * normal[0] + way[1] * normal[1] > 0.6 && (way[0] * along[0] + way[1] * along[1]) * lean >= 0;
    return outwardFrom(tip, 0).filter(isAway);
  });
}

/** Notes the chamfers and fillets at the ends of a shaft. Gives the circles at the ends of its tapers. */
function noteEnds(
  plan: Plan,
  view: View | undefined,
  barrel: Barrel,
  shafts: Barrel[],
  tally: Tally,
): { point: Vec3; radius: number }[] {
  return ([1, -1] as const).flatMap((sign) => {
    const [{ blend }, level] = [endOf(barrel, sign), sign > 0 ? barrel.high : barrel.low];
    if (!blend) return [];
    const rise = blend.radius - barrel.radius;
    // A cone that joins two diameters is a taper, however short it is.
    const isNear = (a: number, b: number): boolean => Math.abs(a - b) < plan.tolerance;
    const isTaper = shafts.some(
      ({ radius, low, high }) =>
        isNear(radius, blend.radius) && isNear(sign > 0 ? low : high, level + sign * blend.length),
    );
    const targetsAt = (along: number, out: number): Target[] =>
      view
        ? targetsOnProfile(view, barrel, level + sign * blend.length * along, barrel.radius + rise * out, -rise * sign)
        : [];
    if (blend.shape === 'fillet')
      tally.add(`R${plan.figure(blend.length)}`, areaOf(barrel), view, targetsAt(Math.SQRT1_2, 1 - Math.SQRT1_2));
    else if (
      blend.shape === 'cone' &&
      !isTaper &&
      rise < 0 &&
      blend.length <= barrel.radius * LONGEST_CHAMFER &&
      -rise <= blend.length * 2
    ) {
      const angle = degreesText((Math.atan2(-rise, blend.length) * 180) / Math.PI);
      tally.add(`${plan.figure(blend.length)} × ${angle}`, areaOf(barrel), view, targetsAt(0.5, 0.5));
    } else
      return [
        { point: pointAlong(barrel, level), radius: barrel.radius },
        { point: pointAlong(barrel, level + sign * blend.length), radius: blend.radius },
      ];
    return [];
  });
}

/** The diameters on the axis of a round part, in the view of its profile. `shafts` are the barrels on that axis. */
export function planDiameters(plan: Plan, round: Roundness, shafts: Barrel[], tally?: Tally): void {
  const view = plan.views.find((each) => !isEndOn(each, AXES[round.axis])) as View;
  const lengthwise = axisIn(view, 0) === round.axis ? 0 : 1;
  const [across, middle, [start, end]] = [1 - lengthwise, flat(view, round.center), spanOf(view, lengthwise)];
  const rangeOf = (points: Vec3[]): [number, number] =>
    points.map((point) => flat(view, point)[lengthwise]).sort((a, b) => a - b) as [number, number];
  const steps = shafts.map((barrel) => ({
    radius: barrel.radius,
    reach: rangeOf([barrel.low, barrel.high].map((level) => pointAlong(barrel, level))),
  }));
  const isListed = (radius: number): boolean =>
    steps.some((each) => plan.figure(each.radius * 2) === plan.figure(radius * 2));
  if (!isListed(round.radius))
    steps.push({ radius: round.radius, reach: plan.witnessAt(view, across, middle[across] - round.radius).reach });
  for (const { point, radius } of tally
    ? shafts.flatMap((barrel) => noteEnds(plan, view, barrel, shafts, tally))
    : []) {
    const reach = rangeOf([point, point]);
    plan.addFromDatum(view, lengthwise, { at: reach[0], reach: [middle[across] - radius, middle[across] + radius] });
    if (!isListed(radius) && radius > plan.tolerance * 10) steps.push({ radius, reach });
  }
  const kinds = new Map<string, typeof steps>();
  for (const each of steps.toSorted((a, b) => b.radius - a.radius))
    cached(kinds, `⌀${plan.figure(each.radius * 2)}`, () => []).push(each);
  const sides = [-1, 1].map((sign): Side => ({ along: across, sign, lengths: [] }));
  for (const [diameter, like] of [...kinds].slice(0, MOST_DIAMETERS)) {
    const [{ radius }, text] = [like[0], timesText(like.length) + diameter];
    const reach: [number, number] = [
      Math.min(...like.map((each) => each.reach[0])),
      Math.max(...like.map((each) => each.reach[1])),
    ];
    const larger = steps.filter((other) => other.radius > radius + plan.tolerance);
    const gaps = [
      larger.some((other) => other.reach[0] < reach[0]) ? Infinity : reach[0] - start,
      larger.some((other) => other.reach[1] > reach[1]) ? Infinity : end - reach[1],
    ];
    const [from, to] = [-radius, radius].map((offset) => ({ at: middle[across] + offset, reach }));
    // Extension lines may not run through a larger step, so the bottom of a groove gets a leader.
    if (Math.min(...gaps) < Infinity) sides[gaps[0] <= gaps[1] ? 0 : 1].lengths.push({ from, to, text });
    else {
      const at = (like[0].reach[0] + like[0].reach[1]) / 2;
      const targets = [from, to].flatMap((witness, i) =>
        outwardFrom(across ? [at, witness.at] : [witness.at, at], 0).filter(
          ({ way }) => way[across] * (i ? 1 : -1) > 0.8,
        ),
      );
      plan.of(view).notes.push({ lines: [text], targets });
    }
  }
  plan.of(view).sides.push(...sides.filter(({ lengths }) => lengths.length));
}

export function planRounds(plan: Plan, warnings: Warnings): void {
  const { barrels, round, holes } = plan.features;
  const isShaft = (barrel: Barrel): boolean =>
    Boolean(round) &&
    !barrel.isConcave &&
    barrel.turn > 0.3 &&
    axisAlong(barrel.axis) === round?.axis &&
    length(radialOf(barrel, round.center)) < plan.tolerance * 10;
  const noted = new Set(
    holes.flatMap((hole) => [hole, ...hole.counterbores, ...hole.grooves]).map(({ diameter }) => plan.figure(diameter)),
  );
  const tally = new Tally();
  if (round) planDiameters(plan, round, barrels.filter(isShaft), tally);
  const others = barrels.filter(
    (each) =>
      !isShaft(each) && !(each.isConcave && each.turn >= NEARLY_WHOLE && noted.has(plan.figure(each.radius * 2))),
  );
  for (const [i, barrel] of others.sort((a, b) => areaOf(b) - areaOf(a)).entries()) {
    const { radius, turn, axis } = barrel;
    const view = i < MOST_BARRELS ? plan.views.find((each) => isEndOn(each, axis)) : undefined;
    const targets = view ? targetsOnArc(plan, view, barrel) : [];
    tally.add(
      turn >= NEARLY_WHOLE ? `⌀${plan.figure(radius * 2)}` : `R${plan.figure(radius)}`,
      areaOf(barrel),
      view,
      targets,
    );
    if (!view || !targets.length || turn < HALF_ROUND || i >= MOST_CENTERS) continue;
    const center = flat(view, barrel.center);
    addCenter(plan, view, center, radius);
    // The sides of a slot follow from its centre and its radius.
    for (const along of turn < NEARLY_WHOLE ? [0, 1] : [])
      for (const offset of [-radius, radius])
        plan.impliedLevels[axisIn(view, along)].push((center[along] + offset) * plan.signIn(view, along));
  }
  tally.writeTo(plan, warnings);
}
