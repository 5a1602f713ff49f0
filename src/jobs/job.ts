import type { JobKind } from '../../schemas/job.js';

import type { Limits } from '../base/limits.js';
import type { Warning } from '../base/warnings.js';

/** One request, as plain data that can cross to a worker. */
export interface Job {
  kind: JobKind;
  body: Uint8Array;
  /** Only a worker sets it: nobody reads the body afterwards, so a reader may reuse its memory. */
  ownsBody?: boolean;
  /** Already checked against the kind's schema. */
  query: object;
  /** The name of the method, for an algorithm. */
  name?: string;
  accept?: string;
  contentType?: string;
  contentEncoding?: string;
  /** In milliseconds since 1970. */
  deadline?: number;
  /** Only the command line sets it: the folder in which a model's side files are looked for. */
  folder?: string;
}

export interface RenderSettings {
  limits?: Partial<Limits>;
  /** A folder of extra fonts. */
  fontDir?: string;
}

export type Stage = 'parse' | 'draw' | 'encode';

export interface Rendered {
  bytes: Uint8Array;
  contentType: string;
  warnings: Warning[];
  /** In milliseconds. */
  timings: Record<Stage, number>;
}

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
