// What the main thread does for a job: admit it, read its body, hand it over, and answer.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { asBuffer } from '../base/encoding.js';
import { RequestError } from '../base/errors.js';
import { Budget } from '../base/limits.js';
import type { Warning } from '../base/warnings.js';
import type { KindName } from '../inputs/kinds.js';
import type { Job } from '../jobs/job.js';
import type { Admission } from './admission.js';
import { clientGone, readBody, SpareBlocks } from './bodies.js';
import type { Config } from './config.js';
import type { Metrics } from './metrics.js';
import type { Workers } from './workers.js';

/** Proxies commonly allow 4 KB for all the headers of an answer. */
const LONGEST_WARNINGS = 3000;

export function warningsHeader(warnings: Warning[]): string {
  const ascii = (list: Warning[]): string =>
    JSON.stringify(list).replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const short = warnings.map(({ code, message }) => ({ code, message: message.slice(0, 400) }));
  for (let kept = short.length; ; kept--) {
    const more =
      kept < short.length ? [{ code: 'more_warnings', message: `${short.length - kept} more do not fit here.` }] : [];
    const header = ascii([...short.slice(0, kept), ...more]);
    if (header.length <= LONGEST_WARNINGS) return header;
  }
}

export class Dispatcher {
  private readonly spares = new SpareBlocks(() => this.config.queueBytes - this.admission.bytes);
  private readonly budget: Budget;

  constructor(
    private readonly config: Config,
    private readonly workers: Workers,
    private readonly admission: Admission,
    private readonly metrics: Metrics,
  ) {
    this.budget = new Budget(config.limits);
  }

  async run(kind: KindName, request: FastifyRequest, reply: FastifyReply): Promise<Buffer> {
    const { headers, raw } = request;
    const { name } = request.params as { name?: string };
    const expected = Number(headers['content-length'] ?? 0);
    this.budget.check('bodyBytes', expected);
    const ticket = this.admission.admit(expected);
    try {
      if (headers.expect?.toLowerCase() === '100-continue') reply.raw.writeContinue();
      const body = await readBody(raw, expected, this.spares, this.config.uploadTimeoutMs, (bytes) => {
        this.budget.check('bodyBytes', bytes);
        ticket.grow(bytes);
      });
      const { accept, 'content-type': contentType, 'content-encoding': contentEncoding } = headers;
      return await this.answer(
        { kind, name, body, query: request.query as object, accept, contentType, contentEncoding },
        reply,
      );
    } finally {
      ticket.release();
    }
  }

  private async answer(job: Job, reply: FastifyReply): Promise<Buffer> {
    const { timeoutMs } = this.config;
    const stop = new AbortController();
    const late = (): RequestError =>
      new RequestError(
        503,
        'deadline_exceeded',
        `The request took over ${timeoutMs} ms. RASTERD_TIMEOUT_MS raises it.`,
      );
    const timer = setTimeout(() => stop.abort(late()), timeoutMs);
    const hangUp = (): void => stop.abort(clientGone());
    reply.raw.once('close', hangUp);
    const arrival = performance.now();
    let queue = 0;
    try {
      const { outcome, spare } = await this.workers.run(
        { ...job, deadline: Date.now() + timeoutMs },
        stop.signal,
        () => {
          queue = performance.now() - arrival;
        },
      );
      // Once the ticket is released, its room is free.
      setImmediate(() => this.spares.give(spare));
      if ('problem' in outcome) throw RequestError.from(outcome.problem);
      const { bytes, contentType, etag, warnings } = outcome;
      const timings = Object.entries({ queue, ...outcome.timings });
      setImmediate(() => {
        for (const [stage, ms] of timings) this.metrics.stages.observe({ stage }, ms / 1000);
      });
      reply.header('server-timing', timings.map(([stage, ms]) => `${stage};dur=${ms.toFixed(2)}`).join(', '));
      if (warnings.length) reply.header('render-warnings', warningsHeader(warnings));
      const vary = [reply.getHeader('vary'), 'Accept'].filter(Boolean).join(', ');
      reply.headers({ etag, vary }).type(contentType);
      return asBuffer(bytes);
    } finally {
      clearTimeout(timer);
      reply.raw.off('close', hangUp);
    }
  }
}
