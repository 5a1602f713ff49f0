// Which view carries which dimension. Each coordinate is given once, from one datum along each axis.
import { cached } from '../../../base/cached.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { radiusOf } from '../../../geometry/3d/bounds.js';
import { axisAlong } from '../features/body.js';
import type { Features } from '../features/features.js';
import type { Table } from '../tables.js';
import type { Figure } from '../units.js';
import { flat, type View } from '../views.js';
import type { Axis, BoltCircle } from './center-lines.js';
import type { Note } from './leaders.js';
import type { Length, Side, Witness } from './linear.js';

export interface ViewPlan {
  /** By the direction that they run in. Their side of the view is chosen once they are all known. */
  lengths: [Length[], Length[]];
  /** Those whose side is settled. */
  sides: Side[];
  notes: Note[];
  axes: Axis[];
  boltCircles: BoltCircle[];
  /** The names by which a table knows its holes, and the point that it measures from. */
  tags: { text: string; center: Point; radius: number }[];
  origin?: Point;
}

export const spanOf = ({ box }: View, along: number): [number, number] =>
  along ? [box.top, box.bottom] : [box.left, box.right];

/** The model's axis that runs level (0) or upright (1) in a view. */
export const axisIn = ({ right, up }: View, along: number): number => axisAlong(along ? up : right);

export class Plan {
  /** Lengths that differ by less are the same. */
  readonly tolerance: number;
  /** For each axis, the flats whose places follow from other dimensions. */
  readonly impliedLevels: number[][] = [[], [], []];
  holeTable: Table | undefined;
  private readonly plans = new Map<View, ViewPlan>();
  /** For each axis, the coordinates that need no further dimension. */
  private readonly given: number[][];

  constructor(
    readonly features: Features,
    /** The front comes first, and a section last. */
    readonly views: View[],
    readonly figure: Figure,
  ) {
    const { bounds } = features;
    this.tolerance = radiusOf(bounds) * 1e-4;
    this.given = [0, 1, 2].map((k) => [
      this.datumOf(k),
      ...[bounds.min[k], bounds.max[k]].filter(
        (side) => !this.isRadial(k) || Math.abs(side - this.datumOf(k)) > (features.round?.radius ?? 0) * 0.995,
      ),
    ]);
  }

  of(view: View): ViewPlan {
    return cached(this.plans, view, () => ({
      lengths: [[], []],
      sides: [],
      notes: [],
      axes: [],
      boltCircles: [],
      tags: [],
    }));
  }

  isRadial(axis: number): boolean {
    return Boolean(this.features.round) && this.features.round?.axis !== axis;
  }

  /** A round part is measured from its axis, and any other from its least corner. */
  datumOf(axis: number): number {
    const { round, bounds } = this.features;
    return round && this.isRadial(axis) ? round.center[axis] : bounds.min[axis];
  }

  /** From a coordinate of the model to one of a view, and back. */
  signIn(view: View, along: number): number {
    return flat(view, [1, 1, 1])[along];
  }

  /** Marks a coordinate as given. False if it was already. */
  private claim(axis: number, value: number): boolean {
    const textOf = (each: number): string => this.figure(each - this.datumOf(axis));
    const text = textOf(value);
    if (this.given[axis].some((other) => Math.abs(other - value) < this.tolerance || textOf(other) === text))
      return false;
    this.given[axis].push(value);
    return true;
  }

  /** Where the part reaches a coordinate of the view: the ends of what is drawn there. */
  witnessAt(view: View, along: number, at: number): Witness {
    const across = view.lines.visible
      .flatMap(({ pieces }) => pieces)
      .flatMap(({ from, to, arc }) => {
        const touches =
          arc && Math.abs(Math.abs(arc.ellipse.center[along] - at) - Math.hypot(...arc.ellipse.major)) < this.tolerance;
        return [
          ...[from, to].filter((end) => Math.abs(end[along] - at) < this.tolerance * 2),
          ...(touches ? [arc.ellipse.center] : []),
        ];
      })
      .map((point) => point[1 - along])
      .sort((a, b) => a - b);
    return { at, reach: across.length ? [across[0], across[across.length - 1]] : spanOf(view, 1 - along) };
  }

  /** Dimensions a place in a view from the datum, unless that coordinate has been given. */
  addFromDatum(view: View, along: number, to: Witness): void {
    const [axis, sign] = [axisIn(view, along), this.signIn(view, along)];
    const lengths = this.of(view).lengths[along];
    if (!this.claim(axis, to.at * sign)) {
      // The extension line comes from whichever of the features at this place is nearest.
      const same = lengths.find((length) => Math.abs(length.to.at - to.at) < this.tolerance)?.to;
      if (same) same.reach = [Math.min(same.reach[0], to.reach[0]), Math.max(same.reach[1], to.reach[1])];
      return;
    }
    const datum = this.datumOf(axis) * sign;
    const from =
      lengths[0]?.from ??
      (this.isRadial(axis) ? { at: datum, reach: spanOf(view, 1 - along) } : this.witnessAt(view, along, datum));
    lengths.push({ from, to, text: this.figure(Math.abs(to.at - datum)), isFromDatum: true });
  }

  /** Two places that mirror each other about an axis are given by the distance between them. */
  private paired(lengths: Length[]): Length[] {
    return lengths.flatMap((length) => {
      const mirror = lengths.find(({ to }) => Math.abs(to.at + length.to.at - 2 * length.from.at) < this.tolerance);
      if (!mirror) return [length];
      const span = length.to.at - mirror.to.at;
      return span > 0 ? [{ from: mirror.to, to: length.to, text: this.figure(span) }] : [];
    });
  }

  /** Each direction's lengths go to the side that keeps their extension lines shortest, which leaves two sides for notes. */
  sidesOf(view: View): Side[] {
    const { lengths, sides } = this.of(view);
    const all = sides.map((side) => ({ ...side, lengths: [...side.lengths] }));
    for (const [along, own] of lengths.entries()) {
      const list = this.isRadial(axisIn(view, along)) ? this.paired(own) : own;
      const [low, high] = spanOf(view, 1 - along);
      const lean = list.reduce((sum, { to }) => sum + (to.reach[0] - low) - (high - to.reach[1]), 0);
      const sign = Math.abs(lean) < (high - low) * 0.2 ? (along ? -1 : 1) : Math.sign(lean);
      const shared = all.find((side) => side.along === along && side.sign === sign);
      if (shared) shared.lengths.push(...list);
      else if (list.length) all.push({ along, sign, lengths: list });
    }
    return all;
  }
}
