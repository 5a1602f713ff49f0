import type { Stage } from './rendered.js';

/** Charges the time since the last lap to a stage. */
export class Stopwatch {
  readonly timings: Record<Stage, number> = { parse: 0, draw: 0, encode: 0 };
  private last = performance.now();

  lap(stage: Stage): void {
    const now = performance.now();
    this.timings[stage] += now - this.last;
    this.last = now;
  }
}
