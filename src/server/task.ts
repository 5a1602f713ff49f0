import { RequestError } from '../base/errors.js';
import type { Outcome } from '../jobs/channel.js';
import type { Job } from '../jobs/job.js';
import type { Body } from './body.js';

export type Answer = Extract<Outcome, { rendered: object }>['rendered'] & {
  bytes: Uint8Array;
  /** The milliseconds in which it waited for a worker or for memory. */
  waitedMs: number;
  workedMs: number;
  /** Its bytes count against the budget until this is called. */
  release(): void;
};

/** However short the deadline, there is time to start a worker. */
const LEAST_WAIT_MS = 10_000;

/** A job from its arrival to its answer. Its deadline runs only while it works, so that it is not late for another's sake. */
export class Task {
  /** The memory that must be free before it starts, if an earlier attempt has shown that. */
  neededBytes = 0;
  /** What its worker held from earlier jobs. */
  inheritedBytes = 0;
  /** The total for which its worker is waiting. */
  wantedBytes = 0;
  /** It has outlasted a trial, or been stopped for its memory, so it now waits for its turn. */
  isHeavy = false;
  /** The helper threads that it has been given room for, and how many of them have a core now. */
  helpers = 0;
  lentCores = 0;
  /** Its helpers may be why it ran out of memory, so it now runs with none. */
  isAlone = false;
  /** How many workers have died under it. */
  deaths = 0;
  readonly arrivedAt = performance.now();
  startedAt = 0;
  readonly spentMs = { waiting: 0, working: 0 };
  private phase: keyof Task['spentMs'] = 'waiting';
  private since = performance.now();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly job: Omit<Job, 'body'>,
    readonly body: Body,
    readonly caller: string,
    private readonly timeoutMs: number | undefined,
    readonly resolve: (answer: Answer) => void,
    readonly reject: (error: unknown) => void,
    private readonly onLate: (error: RequestError) => void,
  ) {}

  /** With no phase, the clock stops. */
  enter(phase?: Task['phase']): void {
    const now = performance.now();
    this.spentMs[this.phase] += now - this.since;
    this.since = now;
    clearTimeout(this.timer);
    if (!phase) return;
    this.phase = phase;
    if (!this.timeoutMs) return;
    const mostMs = phase === 'working' ? this.timeoutMs : Math.max(LEAST_WAIT_MS, this.timeoutMs * 2);
    const late = (): RequestError =>
      phase === 'working'
        ? new RequestError(
            503,
            'deadline_exceeded',
            `The request took over ${mostMs} ms. RASTERD_TIMEOUT_MS raises it.`,
          )
        : new RequestError(429, 'queue_full', `The request waited ${mostMs} ms for its turn. Try again shortly.`);
    this.timer = setTimeout(
      () => this.onLate(late()),
      Math.min(2 ** 31 - 1, Math.max(1, mostMs - this.spentMs[phase])),
    );
  }
}
