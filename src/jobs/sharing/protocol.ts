// What the thread of a request and its helper threads say to each other.
import type { MessagePort } from 'node:worker_threads';
import type { Warning } from '../../base/warnings.js';
import type { Parts } from '../../base/work-sharing.js';
import type { Job } from '../job.js';
import type { RenderSettings } from '../rendered.js';

/** The words that all the threads of one job share. */
export enum Word {
  /** The next part to be claimed. */
  NextPart,
  /** Helpers whose rank is below this may claim parts. */
  Allowed,
  /** Set when the job wants no more help. */
  IsOver,
  /** Counts what helpers have sent, so that it can be waited for. */
  Sent,
  Count,
}

export interface Assignment {
  job: Job;
  settings: RenderSettings;
  /** The helper gives up rather than let the process hold more. */
  mostBytes: number;
  /** What the request itself may hold, by which a reader may choose its method. */
  requestBytes: number;
  rank: number;
  words: Int32Array;
  results: MessagePort;
}

/** Threads that have read the request alike agree on this. */
export const signatureOf = ({ layout }: Parts, warnings: Warning[]): string => JSON.stringify([layout, warnings]);

export interface PartResult {
  index: number;
  signature: string;
  /** Undefined if it could not draw the part. */
  pixels: Uint8Array | undefined;
  /** Those that it first met in this part. */
  warnings: Warning[];
}
