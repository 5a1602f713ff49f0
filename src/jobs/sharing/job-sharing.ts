// The side of a request's own thread: it borrows idle cores, hands the job to helpers, and gathers the parts that they draw.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Context } from '../../base/context.js';
import { freeNow } from '../../base/memory.js';
import type { Warning } from '../../base/warnings.js';
import { type Divide, LEAST_SHARED_MS, type Parts, type WorkSharing } from '../../base/work-sharing.js';
import type { Job } from '../job.js';
import type { RenderSettings } from '../rendered.js';
import { assign } from './helper-pool.js';
import { type PartResult, signatureOf, Word } from './protocol.js';

/** Whoever knows which cores are idle. */
export interface CoreLender {
  /** How many the job may use now besides its own. Each that it does not have yet would take `bytesEach` of memory. */
  borrow(bytesEach: number): number;
  /** The most that there could be, and the most memory that the job may hold. */
  mostCores: number;
  mostBytes: number;
}

/** A reader may overwrite a body that is not kept for helpers, which for a longer one saves more than they would. */
export const LONGEST_SHARED_BODY = 2 ** 24;
/** A thread's heap and kernels, and its samples for one tile. */
const BARE_HELPER_BYTES = 96 * 2 ** 20;
/** The lender's answer waits for a core, so asking takes a few milliseconds. */
const MS_BETWEEN_ASKING = 60;
/** A helper's part is given up for lost after this, and three times the longest of the request's own. */
const LEAST_WAIT_MS = 250;

export class JobSharing implements WorkSharing {
  /** Whether a helper has been given the job. */
  hasHelp = false;
  /** How many parts helpers have drawn. */
  helpedParts = 0;
  private readonly words = new Int32Array(new SharedArrayBuffer(Word.Count * 4));
  private readonly ports: MessagePort[] = [];
  private readonly startedAt = performance.now();
  private readonly startBytes = process.memoryUsage.rss();
  private helperBytes = 0;
  private readingMs = 0;
  private cores = 0;
  private askedAt = -Infinity;
  private hasBegun = false;
  private context!: Context;

  constructor(
    private readonly job: Job,
    private readonly settings: RenderSettings,
    private readonly lender: CoreLender,
  ) {}

  /** For `runJob`. */
  readonly join = (context: Context): WorkSharing => {
    this.context = context;
    return this;
  };

  begin(estimatedMs: number): Divide | undefined {
    if (estimatedMs < LEAST_SHARED_MS || this.hasBegun) return undefined;
    this.hasBegun = true;
    this.readingMs = performance.now() - this.startedAt;
    // A helper reads the request again, so it holds as much, and is late by as long.
    this.helperBytes =
      BARE_HELPER_BYTES + this.job.body.length * 2 + Math.max(0, process.memoryUsage.rss() - this.startBytes);
    this.borrow(estimatedMs);
    return (parts) => this.divide(parts);
  }

  spareCores(): number {
    if (this.hasHelp) this.ask(Infinity);
    return this.cores;
  }

  /** Call it however the job ends. */
  end(): void {
    Atomics.store(this.words, Word.Allowed, 0);
    Atomics.store(this.words, Word.IsOver, 1);
    for (const port of this.ports.splice(0)) port.close();
  }

  /** False if it asked only just now. */
  private ask(bytesEach: number): boolean {
    if (performance.now() - this.askedAt < MS_BETWEEN_ASKING) return false;
    this.cores = this.lender.borrow(bytesEach);
    this.askedAt = performance.now();
    return true;
  }

  private borrow(remainingMs: number): void {
    const { lender, ports, words } = this;
    const isWorthMore = remainingMs > this.readingMs;
    if (!(isWorthMore || ports.length) || !this.ask(isWorthMore ? this.helperBytes : Infinity)) return;
    const { cores } = this;
    Atomics.store(words, Word.Allowed, cores);
    for (let rank = ports.length; rank < cores; rank++) {
      const { port1, port2: results } = new MessageChannel();
      const job = { ...this.job, body: new Uint8Array(this.job.body), ownsBody: true };
      const { mostBytes: requestBytes } = lender;
      const assignment = {
        job,
        settings: this.settings,
        mostBytes: requestBytes / 2,
        requestBytes,
        rank,
        words,
        results,
      };
      if (!assign(assignment, lender.mostCores)) {
        port1.close();
        return;
      }
      ports.push(port1);
      this.hasHelp = true;
    }
  }

  private *divide(parts: Parts): Generator<number> {
    const { words, ports } = this;
    const { warnings } = this.context;
    const before = warnings.list();
    /** For each part that is drawn, the warnings that were first met in it. */
    const met: Warning[][] = [];
    const failed = new Set<number>();
    let longestMs = 0;
    const gather = (): void => {
      for (const port of ports) {
        for (let sent = receiveMessageOnPort(port); sent; sent = receiveMessageOnPort(port)) {
          const { index, signature, pixels, warnings: added }: PartResult = sent.message;
          if (!pixels || signature !== signatureOf(parts, before)) failed.add(index);
          else if (!met[index]) {
            parts.write(index, pixels);
            met[index] = added;
            this.helpedParts++;
          }
          if (pixels) freeNow(pixels);
        }
      }
    };
    function* drawn(index: number): Generator<number> {
      const [known, start] = [warnings.list().length, performance.now()];
      yield index;
      longestMs = Math.max(longestMs, performance.now() - start);
      met[index] = warnings.list().slice(known);
    }
    const claim = (): number => Atomics.add(words, Word.NextPart, 1);
    for (let index = claim(); index < parts.count; index = claim()) {
      yield* drawn(index);
      gather();
      this.borrow(longestMs * (parts.count - Atomics.load(words, Word.NextPart)));
    }
    const deadline = performance.now() + LEAST_WAIT_MS + longestMs * 3;
    for (let index = 0; index < parts.count; index++) {
      while (!met[index]) {
        const sent = Atomics.load(words, Word.Sent);
        gather();
        if (met[index]) break;
        if (failed.has(index) || performance.now() >= deadline) yield* drawn(index);
        else Atomics.wait(words, Word.Sent, sent, deadline - performance.now());
      }
    }
    // In the order in which one thread would have met them.
    if (this.hasHelp) warnings.restart([...before, ...met.flat()]);
    this.end();
  }
}
