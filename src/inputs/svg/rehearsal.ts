// References within references multiply, and walking them up to a limit takes seconds. So a walk that meets many of
// them is first rehearsed: each target is walked twice at most, and any further reference only spends what those did.
import { type Budget, WALK_LIMITS } from '../../base/limits.js';
import type { Element } from '../../css/element.js';
import type { Shape } from '../../render/2d/display-list.js';

/** The first visit may fill caches that later ones find full. */
const TRUE_VISITS = 2;

interface Visit {
  count: number;
  /** The least that a visit has spent of each limit. */
  costs: number[];
  /** These stand in for those of later visits, so that what holds them is not taken to be empty. */
  result: unknown;
  shape: Shape | undefined;
}

export class Rehearsal {
  private readonly visits = new Map<Element, Visit>();

  constructor(private readonly budget: Budget) {}

  /** `shapes` is the list from which bounding boxes are found. */
  visit<T>(element: Element, shapes: Shape[], draw: () => T): T {
    const { budget } = this;
    const known = this.visits.get(element);
    if (known && known.count >= TRUE_VISITS) {
      for (const [i, name] of WALK_LIMITS.entries()) budget.spend(name, known.costs[i]);
      if (known.shape) shapes.push(known.shape);
      return known.result as T;
    }
    const [before, start] = [WALK_LIMITS.map((name) => budget.spentOn(name)), shapes.length];
    const result = draw();
    const costs = WALK_LIMITS.map((name, i) => Math.min(budget.spentOn(name) - before[i], known?.costs[i] ?? Infinity));
    this.visits.set(element, { count: (known?.count ?? 0) + 1, costs, result, shape: shapes[start] });
    return result;
  }
}

/** Rehearses once, when a walk has met this many references within others. */
const MANY_REFERENCES = 4096;

export class NestedReferences {
  private count = 0;
  /** Walks the whole document again. It is set when a walk starts. */
  rehearse: ((rehearsal: Rehearsal) => void) | undefined;

  constructor(
    private readonly budget: Budget,
    /** Set if this walk is itself one. */
    readonly rehearsal?: Rehearsal,
  ) {}

  note(): void {
    const { budget, rehearsal } = this;
    if (!rehearsal && ++this.count === MANY_REFERENCES)
      budget.fromNothing(WALK_LIMITS, () => this.rehearse?.(new Rehearsal(budget)));
  }
}
