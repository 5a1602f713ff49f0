// What one chart has asked for so far. Each kind of work is counted before it is done.

/** The limit of each, and what it counts. A step is about ten nanoseconds. */
export const WORK_LIMITS = {
  steps: [1e9, 'steps of work'],
  patternSteps: [5e7, 'steps of regular expressions'],
  values: [1e7, 'values and pieces of text from expressions'],
  operators: [3e5, 'operators, which each view and group has of its own,'],
} as const;

export type Measure = keyof typeof WORK_LIMITS;

export class Work {
  private readonly spent: Record<Measure, number> = { steps: 0, patternSteps: 0, values: 0, operators: 0 };

  constructor(private readonly refuse: (counts: string, count: number, limit: number, advice: string) => never) {}

  /** Refuses now what would be refused by the time that `amount` more was spent. `cause` is a noun phrase. */
  foresee(measure: Measure, amount: number, cause: string): void {
    const total = this.spent[measure] + amount;
    const [limit, counts] = WORK_LIMITS[measure];
    if (total > limit) this.refuse(counts, total, limit, `It is passed at ${cause}.`);
  }

  spend(measure: Measure, amount: number, cause: string): void {
    if (!(amount > 0)) return;
    this.foresee(measure, amount, cause);
    this.spent[measure] += amount;
  }
}
