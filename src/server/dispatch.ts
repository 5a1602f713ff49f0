// What the service's process does for a job: admit it, read its body, hand it over, and answer.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { asBuffer } from '../base/encoding.js';
import { invalid } from '../base/errors.js';
import { Budget, overMemory } from '../base/limits.js';
import type { Warning } from '../base/warnings.js';
import type { Job } from '../jobs/job.js';
import { DOCUMENT_TYPES } from '../outputs/formats.js';
import { passOf } from './access.js';
import type { Admission, Ticket } from './admission.js';
import { Body, SpareBlocks } from './body.js';
import { Caching } from './caching.js';
import type { Config } from './config.js';
import { Deliveries } from './deliveries.js';
import { Fetcher } from './fetching/fetcher.js';
import { SPARE_SHARE } from './memory-plan.js';
import type { Metrics } from './metrics.js';
import { addToLog } from './request-log.js';
import { clientGone, type Reading, readUpload } from './uploads.js';
import type { Workers } from './workers.js';

/** Opened on its own, an SVG answer may use its inline styles and images, and nothing else. */
export const SVG_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** Proxies commonly allow 4 KB for all the headers of an answer. */
const LONGEST_WARNINGS = 3000;

export function warningsHeader(warnings: Warning[]): string {
  const ascii = (list: Warning[]): string =>
    JSON.stringify(list).replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const short = warnings.map((warning) => ({ ...warning, message: warning.message.slice(0, 400) }));
  for (let kept = short.length; ; kept--) {
    const more =
      kept < short.length ? [{ code: 'more_warnings', message: `${short.length - kept} more do not fit here.` }] : [];
    const header = ascii([...short.slice(0, kept), ...more]);
    if (header.length <= LONGEST_WARNINGS) return header;
  }
}

/** A long body goes to its worker in parts of this size as it arrives, so that the copy costs the caller no time. */
const PART_BYTES = 2 ** 19;

const BASE64 = /^[\w+/ -]+=*$/;
const NOTHING = Buffer.alloc(0);

/** What a route knows of a job. */
export type Order = Pick<Job, 'kind' | 'name' | 'query' | 'place' | 'file' | 'url' | 'values' | 'kroki' | 'quickChart'>;

const describe = (reply: FastifyReply, etag: string): FastifyReply =>
  reply.headers({ etag, vary: [reply.getHeader('vary'), 'Accept'].filter(Boolean).join(', ') });

export class Dispatcher {
  private readonly caching: Caching;
  private readonly spares: SpareBlocks;
  private readonly deliveries: Deliveries;
  private readonly budget: Budget;
  private readonly fetcher: Fetcher;

  constructor(
    private readonly config: Config,
    private readonly workers: Workers,
    private readonly admission: Admission,
    private readonly metrics: Metrics,
  ) {
    this.spares = new SpareBlocks(workers.plan.queueBytes * SPARE_SHARE);
    this.deliveries = new Deliveries(config.writeTimeoutMs);
    this.caching = new Caching(config);
    this.budget = new Budget(config.limits);
    this.fetcher = new Fetcher(config, workers);
    workers.onPressure = () => this.deliveries.dropStalled();
  }

  /** `source` is the body of a GET, as its address holds it. An answer that the caller has already has no bytes. */
  run(order: Order, request: FastifyRequest, reply: FastifyReply, source?: string): Promise<Buffer> {
    return request.method === 'POST'
      ? this.runUpload(order, request, reply)
      : this.runByUrl(order, request, reply, source);
  }

  stopAll(reason: Error): void {
    this.fetcher.stopAll(reason);
    this.workers.stopAll(reason);
  }

  private async runByUrl(order: Order, request: FastifyRequest, reply: FastifyReply, source?: string): Promise<Buffer> {
    if (source !== undefined && !BASE64.test(source)) throw invalid('/source', 'Must be zlib, and then base64url.');
    const revalidation = this.caching.revalidationOf(
      request,
      { ...order, place: order.place && (order.place.from ?? '.'), source },
      'format' in order.query,
    );
    const etag = await this.caching.unchangedTag(revalidation, Boolean(order.place));
    if (etag) {
      describe(reply, etag).code(304).header('cache-control', this.caching.controlFor(request));
      return NOTHING;
    }
    const body = new Body(Buffer.from(source?.replaceAll(' ', '+') ?? '', 'base64'));
    const ticket = this.admission.admit(0);
    ticket.enqueue();
    const job = {
      ...order,
      accept: request.headers.accept,
      contentEncoding: source === undefined ? undefined : 'deflate',
      revalidation,
    };
    return this.answer(job, body, ticket, reply).finally(ticket.release);
  }

  private async runUpload(order: Order, { headers, raw }: FastifyRequest, reply: FastifyReply): Promise<Buffer> {
    const expected = Number(headers['content-length'] ?? 0);
    this.checkLength(expected);
    let reading: Reading | undefined;
    const ticket = this.admission.admit(expected, () => reading?.giveUp('it had stalled, and others needed the room'));
    const body = new Body(this.spares.take(expected), expected, 0, (block) => this.spares.give(block));
    try {
      if (headers.expect?.toLowerCase() === '100-continue') reply.raw.writeContinue();
      let preloaded = 0;
      reading = readUpload(raw, this.config.uploadTimeoutMs, (chunk) => {
        this.checkLength(body.length + chunk.length);
        ticket.grow(body.length + chunk.length);
        body.append(chunk, this.workers.plan.largestBody);
        if (body.length - preloaded < PART_BYTES || body.length >= expected) return;
        preloaded = body.length;
        this.workers.preload(body);
      });
      await reading.done;
      ticket.enqueue();
      const { accept, 'content-type': contentType, 'content-encoding': contentEncoding } = headers;
      return await this.answer({ ...order, accept, contentType, contentEncoding }, body, ticket, reply);
    } finally {
      body.release();
      ticket.release();
    }
  }

  private checkLength(bytes: number): void {
    this.budget.check('bodyBytes', bytes);
    if (bytes > this.workers.plan.largestBody) throw overMemory('the body', bytes, this.workers.plan.largestBody);
  }

  private async answer(job: Omit<Job, 'body'>, body: Body, ticket: Ticket, reply: FastifyReply): Promise<Buffer> {
    const stop = new AbortController();
    const hangUp = (): void => stop.abort(clientGone());
    reply.raw.once('close', hangUp);
    const caller = reply.request.ip;
    // The stores are for callers who have been let in.
    const running: ReturnType<Fetcher['run']> =
      this.config.fetchPrefixes.length && !passOf(reply.request).isStranger
        ? this.fetcher.run({ job, body, ticket, stop, caller })
        : this.workers.run(job, body, stop.signal, caller);
    try {
      const { bytes, contentType, etag, warnings, waitedMs, release, validators, ...answer } = await running;
      if (warnings.length) addToLog(reply.request, { warnings: [...new Set(warnings.map(({ code }) => code))] });
      this.deliveries.watch(reply.raw, bytes.length, release);
      if (validators && job.revalidation) this.caching.remember(job.revalidation, validators);
      if (validators) reply.header('cache-control', this.caching.controlFor(reply.request, validators.isProvisional));
      describe(reply, etag);
      if (validators?.isUnchanged) {
        reply.code(304);
        return NOTHING;
      }
      const timings = Object.entries({
        queue: waitedMs,
        ...(answer.fetchMs && { fetch: answer.fetchMs }),
        ...answer.timings,
      });
      setImmediate(() => {
        for (const [stage, ms] of timings) this.metrics.stages.observe({ stage }, ms / 1000);
      });
      reply.header('server-timing', timings.map(([stage, ms]) => `${stage};dur=${ms.toFixed(2)}`).join(', '));
      if (warnings.length) reply.header('render-warnings', warningsHeader(warnings));
      if (answer.pages) reply.header('render-pages', answer.pages);
      if (contentType === DOCUMENT_TYPES.svg) reply.header('content-security-policy', SVG_POLICY);
      reply.type(contentType);
      return asBuffer(bytes);
    } finally {
      reply.raw.off('close', hangUp);
    }
  }
}
