import type { Static, TSchema } from '@sinclair/typebox';
import type { Warnings } from '../../base/warnings.js';
import type { Figure } from './figures/figure.js';

const MOST_STEPS = 10_000;

/** The table that a student would fill in: one object a row. */
export class Steps {
  readonly rows: object[] = [];

  /** A figure shows no steps, so it keeps none. */
  constructor(
    readonly warnings: Warnings,
    private readonly areKept = true,
  ) {}

  add(row: object): void {
    if (!this.areKept) return;
    if (this.rows.length < MOST_STEPS) this.rows.push(row);
    else this.warnings.add('steps_truncated', `Only the first ${MOST_STEPS} steps are listed. The result is whole.`);
  }
}

export interface Method<Input extends TSchema = TSchema, Result extends object = object> {
  summary: string;
  input: Input;
  example: Static<Input>;
  run(input: Static<Input>, steps: Steps): Result | Promise<Result>;
  figure(input: Static<Input>, result: Result): Figure;
}

/** Checks a method's parts against each other, and then forgets their types, so that all fit in one registry. */
export const method = <Input extends TSchema, Result extends object>(parts: Method<Input, Result>): Method => parts;
