// Runs a job until it lacks nothing. Between its runs, this process waits for the stores, and its worker is free.
import type { Job } from '../../jobs/job.js';
import type { Ticket } from '../admission.js';
import type { Body } from '../body.js';
import type { Config } from '../config.js';
import type { Answer } from '../task.js';
import type { Workers } from '../workers.js';
import { Downloader } from './download.js';
import { RequestFetches } from './fetches.js';

export interface Call {
  job: Omit<Job, 'body'>;
  body: Body;
  ticket: Ticket;
  /** Aborting it ends the request. */
  stop: AbortController;
  caller: string;
}

export class Fetcher {
  private readonly downloader: Downloader;
  private readonly inHand = new Set<AbortController>();

  constructor(
    private readonly config: Config,
    private readonly workers: Workers,
  ) {
    this.downloader = new Downloader(config.fetchPrefixes);
  }

  /** `fetchMs` is set if anything was fetched. */
  async run({ job, body, ticket, stop, caller }: Call): Promise<Answer & { fetchMs?: number }> {
    const { config, workers } = this;
    const fetches = new RequestFetches(this.downloader, config, workers.plan.largestBody, body, ticket);
    const { fetched } = fetches;
    const fetching = { prefixes: config.fetchPrefixes, fetched };
    let [waitedMs, workedMs] = [0, 0];
    this.inHand.add(stop);
    try {
      for (;;) {
        // The body alone may be in a worker already.
        const whole = fetched.length ? fetches.body : body;
        const answer = await workers.run({ ...job, fetching }, whole, stop.signal, caller, workedMs);
        [waitedMs, workedMs] = [waitedMs + answer.waitedMs, answer.workedMs];
        if (!answer.lacking) return { ...answer, waitedMs, ...(fetched.length && { fetchMs: fetches.spentMs }) };
        answer.release();
        await fetches.add(answer.lacking, stop.signal);
      }
    } finally {
      this.inHand.delete(stop);
      fetches.body.release();
    }
  }

  stopAll(reason: Error): void {
    for (const stop of this.inHand) stop.abort(reason);
    this.downloader.close();
  }
}
