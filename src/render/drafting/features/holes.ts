// Holes, as a machinist would make them: one diameter from a face, with whatever widens it.
import { times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { type Barrel, NEARLY_WHOLE, pointAlong } from './barrels.js';
import { type End, endOf } from './ends.js';

export interface Hole {
  /** Of its narrowest part. */
  diameter: number;
  /** From its mouth to where its full diameter ends, without the point of the drill. */
  depth: number;
  through: boolean;
  /** The centre of its mouth. */
  position: Vec3;
  /** Into the material. */
  direction: Vec3;
  /** Each depth is from the face at its own end. */
  counterbores: { diameter: number; depth: number; farSide: boolean }[];
  /** The angle is that of the whole cone, in degrees. */
  countersinks: { diameter: number; angle: number; farSide: boolean }[];
  /** Each depth is from the mouth to the near wall. */
  grooves: { diameter: number; depth: number; width: number }[];
  /** The diameter of a crossing bore at which it ends. */
  opensInto?: number;
  /** It is open at both ends, but more of the part lies in line with it. */
  isOneWall?: boolean;
}

interface Stage {
  barrel: Barrel;
  low: End;
  high: End;
}

const blendLength = ({ blend }: End): number => blend?.length ?? 0;

/** Whether two bores are one hole: nothing but a shoulder, a cone, a fillet or a crossing bore lies between them. */
function adjoin(lower: Stage, upper: Stage): boolean {
  const gap = upper.barrel.low - lower.barrel.high - blendLength(lower.high) - blendLength(upper.low);
  const isResumed =
    Math.abs(lower.barrel.radius / upper.barrel.radius - 1) < 1e-3 && lower.high.opensInto && upper.low.opensInto;
  if (isResumed) return gap <= (lower.high.opensInto ?? 0) * 1.01;
  return gap <= lower.barrel.radius * 0.02 && (lower.high.isBlocked || upper.low.isBlocked);
}

/** The same stages, from the other end. */
function turnedRound(stages: Stage[]): Stage[] {
  return stages.toReversed().map(({ barrel, low, high }) => ({
    barrel: { ...barrel, axis: times(barrel.axis, -1), low: -barrel.high, high: -barrel.low },
    low: high,
    high: low,
  }));
}

/** Greater for the end that a hole is more likely to be made from. */
function welcomeOf({ radius }: Barrel, end: End): number {
  if (end.isBlocked) return -2;
  return end.opensInto ? -1 : Math.max(radius, end.blend?.radius ?? 0);
}

/** The stages run from its mouth. */
function holeOf(stages: Stage[]): Hole {
  const [first, last] = [stages[0], stages[stages.length - 1]];
  // The point of a drill does not count towards a depth, but the fillet of a flat bottom does.
  const past = (end: End): number => (end.isBlocked && end.blend?.shape !== 'fillet' ? 0 : blendLength(end));
  const [mouth, bottom] = [first.barrel.low - past(first.low), last.barrel.high + past(last.high)];
  const narrowest = stages.reduce((best, stage) => (stage.barrel.radius < best.barrel.radius * 0.999 ? stage : best));
  const hole: Hole = {
    diameter: narrowest.barrel.radius * 2,
    depth: bottom - mouth,
    through: !last.high.isBlocked,
    position: pointAlong(first.barrel, mouth),
    direction: first.barrel.axis,
    counterbores: [],
    countersinks: [],
    grooves: [],
    opensInto: last.high.opensInto,
  };
  for (const [i, { barrel, low, high }] of stages.entries()) {
    const [diameter, farSide] = [barrel.radius * 2, i > stages.indexOf(narrowest)];
    if (diameter < hole.diameter * 1.001) continue;
    // A bore that a groove interrupts is given once, at its full depth.
    const isResumed = (farSide ? stages.slice(0, i) : stages.slice(i + 1)).some(
      (other) =>
        Math.abs(other.barrel.radius / barrel.radius - 1) < 1e-3 && !(other.low.isBlocked && other.high.isBlocked),
    );
    const [from, to] = [barrel.low - past(low), barrel.high + past(high)];
    if (low.isBlocked && high.isBlocked) hole.grooves.push({ diameter, depth: from - mouth, width: to - from });
    else if (!isResumed) hole.counterbores.push({ diameter, depth: farSide ? bottom - from : to - mouth, farSide });
  }
  for (const [{ barrel }, { blend, isBlocked }, farSide] of [
    [first, first.low, false],
    [last, last.high, true],
  ] as const) {
    if (isBlocked || blend?.shape !== 'cone') continue;
    const angle = (Math.atan2(blend.radius - barrel.radius, blend.length) * 360) / Math.PI;
    hole.countersinks.push({ diameter: blend.radius * 2, angle, farSide });
  }
  return hole;
}

const isBore = ({ isConcave, turn }: Barrel): boolean => isConcave && turn >= NEARLY_WHOLE;

/** Of the barrels on one axis. */
export function holesAlong(barrels: Barrel[]): Hole[] {
  // The wall of a ring-shaped groove has a boss inside it, and is no hole.
  const isFilled = (bore: Barrel): boolean =>
    barrels.some(
      ({ isConcave, turn, radius, low, high }) =>
        !isConcave &&
        turn >= NEARLY_WHOLE &&
        radius < bore.radius * 0.99 &&
        Math.min(high, bore.high) - Math.max(low, bore.low) > (bore.high - bore.low) * 0.9,
    );
  const stacks: Stage[][] = [];
  for (const barrel of barrels.filter((each) => isBore(each) && !isFilled(each))) {
    const stage = { barrel, low: endOf(barrel, -1), high: endOf(barrel, 1) };
    const stack = stacks.at(-1);
    if (stack && adjoin(stack[stack.length - 1], stage)) stack.push(stage);
    else if (!stage.low.isLoose || !stage.high.isLoose) stacks.push([stage]);
  }
  return stacks.flatMap((stack) => {
    const [first, last] = [stack[0], stack[stack.length - 1]];
    if (first.low.isBlocked && last.high.isBlocked) return [];
    const isFromLow =
      welcomeOf(first.barrel, first.low) > welcomeOf(last.barrel, last.high) + first.barrel.radius * 1e-3;
    return [holeOf(isFromLow ? stack : turnedRound(stack))];
  });
}
