// Times all of a document's animations, which may begin and end with each other.
import type { Element } from '../../../css/element.js';
import { type Interval, intervalsOf, type Rest, restOf, simpleDurationOf } from './intervals.js';
import { type TimeList, timeListIn } from './time-values.js';

interface Timed {
  animation: Element;
  begin: TimeList;
  end: TimeList;
  intervals: Interval[];
  followers: Timed[];
  /** How many of its syncbases have not been timed. */
  waits: number;
}

/** Animations in a circle that still change after this many rounds are taken to start each other for ever. */
const MOST_ROUNDS = 12;
/** So are those that are left when this many times have been worked out. */
const MOST_TIMES = 1e6;

class Timeline {
  readonly all: Timed[];
  readonly endless = new Set<Timed>();
  private readonly named = new Map<Element | undefined, Timed>();
  private times = 0;

  constructor(
    animations: Element[],
    private readonly byId: ReadonlyMap<string, Element>,
  ) {
    this.all = animations.map((animation) => {
      const { begin, end = '' } = animation.attributes;
      const lists = { begin: timeListIn(begin?.trim() || '0'), end: timeListIn(end) };
      return { animation, ...lists, intervals: [], followers: [], waits: 0 };
    });
    for (const timed of this.all) this.named.set(timed.animation, timed);
    for (const timed of this.all)
      for (const { syncbase } of [...timed.begin.conditions, ...timed.end.conditions])
        if (syncbase && this.find(syncbase.id)?.followers.push(timed)) timed.waits++;
  }

  resolve(): void {
    const ready = this.all.filter(({ waits }) => !waits);
    for (const timed of ready) {
      this.update(timed);
      for (const follower of timed.followers) if (!--follower.waits) ready.push(follower);
    }
    const circular = this.all.filter(({ waits }) => waits);
    let changed = circular;
    for (let round = 0; round < MOST_ROUNDS && changed.length; round++)
      changed = circular.filter((timed) => this.update(timed));
    for (const timed of changed) this.endless.add(timed);
    for (const { followers } of this.endless) for (const follower of followers) this.endless.add(follower);
  }

  private find(id: string): Timed | undefined {
    return this.named.get(this.byId.get(id));
  }

  /** Whether its intervals have changed. */
  private update(timed: Timed): boolean {
    const { animation, begin, end, intervals: before } = timed;
    const [begins, ends] = [this.timesOf(begin), this.timesOf(end)];
    if (this.times > MOST_TIMES) {
      this.endless.add(timed);
      return false;
    }
    const mayEndLater = end.isOpen || !end.conditions.length || end.conditions.some(({ syncbase }) => syncbase);
    timed.intervals = intervalsOf(animation, begins, ends, mayEndLater);
    return (
      timed.intervals.length !== before.length ||
      timed.intervals.some((each, i) => each.begin !== before[i].begin || each.end !== before[i].end)
    );
  }

  private timesOf({ conditions }: TimeList): number[] {
    const times = conditions.flatMap(({ offset, syncbase }) => {
      if (!syncbase) return [offset];
      const [base, { moment }] = [this.find(syncbase.id), syncbase];
      this.times += base?.intervals.length ?? 0;
      if (!base || this.times > MOST_TIMES) return [];
      return base.intervals.map((interval) => {
        if (typeof moment === 'string') return interval[moment] + offset;
        const time = interval.begin + moment * simpleDurationOf(base.animation);
        return time < interval.end ? time + offset : Infinity;
      });
    });
    return times.filter(Number.isFinite).sort((a, b) => a - b);
  }
}

/** Where each animation is once all that can end have ended. */
export function restsOf(animations: Element[], byId: ReadonlyMap<string, Element>): (Rest | 'endless' | undefined)[] {
  const timeline = new Timeline(animations, byId);
  timeline.resolve();
  return timeline.all.map((timed) =>
    timeline.endless.has(timed) ? 'endless' : restOf(timed.animation, timed.intervals),
  );
}
