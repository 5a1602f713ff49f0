import type { Static, TSchema } from '@sinclair/typebox';
import type { Warnings } from '../../base/warnings.js';
import type { Figure } from './figures/figure.js';

const MOST_STEPS = 10_000;

/** The table that a student would fill in: one object a row. */
export class Steps<Row extends object = object> {
  readonly rows: Row[] = [];

  /** A figure does not list the steps, so it is no news there that some are dropped. */
  constructor(
    readonly warnings: Warnings,
    private readonly areListed = true,
  ) {}

  add(row: Row): void {
    if (this.rows.length < MOST_STEPS) this.rows.push(row);
    else if (this.areListed)
      this.warnings.add('steps_truncated', `Only the first ${MOST_STEPS} steps are listed. The result is whole.`);
  }
}

/** A figure that moves. Its last frame stands for it in a still format. */
export interface Film {
  frames: number;
  fps: number;
  at(frame: number): Figure;
}

export interface Method<Input extends TSchema = TSchema, Result extends object = object, Row extends object = object> {
  summary: string;
  input: Input;
  example: Static<Input>;
  run(input: Static<Input>, steps: Steps<Row>): Result | Promise<Result>;
  figure(input: Static<Input>, result: Result, steps: Row[]): Figure | Film;
}

/** Checks a method's parts against each other, and then forgets their types, so that all fit in one registry. */
export const method = <Input extends TSchema, Result extends object, Row extends object = object>(
  parts: Method<Input, Result, Row>,
): Method => parts as Method;
