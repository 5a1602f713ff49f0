// The fetches of one request: side by side, within its limits, and counted among the bytes in hand.
import { setMaxListeners } from 'node:events';
import { RequestError } from '../../base/errors.js';
import { Budget, overMemory } from '../../base/limits.js';
import { freeNow } from '../../base/memory.js';
import type { Fetched } from '../../jobs/fetched.js';
import type { Ticket } from '../admission.js';
import { Body } from '../body.js';
import type { Config } from '../config.js';
import type { Downloader } from './download.js';

const MOST_AT_ONCE = 32;
/** About what a connection holds, with its TLS. */
const BYTES_A_CONNECTION = 2 ** 16;
const [SMALLEST_BLOCK, LARGEST_BLOCK] = [2 ** 14, 2 ** 22];

/** A file as it arrives. Its blocks grow with it, so that nothing is taken on the store's word, nor ever moved. */
class Blocks {
  length = 0;
  private readonly blocks: Uint8Array[] = [];
  private room: Uint8Array = new Uint8Array(0);

  get parts(): Uint8Array[] {
    return this.blocks.map((block, i) =>
      i === this.blocks.length - 1 ? block.subarray(0, block.length - this.room.length) : block,
    );
  }

  append(chunk: Uint8Array): void {
    for (let rest = chunk; rest.length; ) {
      if (!this.room.length) {
        this.room = Buffer.allocUnsafeSlow(Math.min(LARGEST_BLOCK, Math.max(SMALLEST_BLOCK, this.length)));
        this.blocks.push(this.room);
      }
      const count = Math.min(rest.length, this.room.length);
      this.room.set(rest.subarray(0, count));
      [this.room, rest] = [this.room.subarray(count), rest.subarray(count)];
      this.length += count;
    }
  }

  free(): void {
    for (const block of this.blocks.splice(0)) freeNow(block);
  }
}

export class RequestFetches {
  readonly fetched: Fetched[] = [];
  /** The body that was sent, and the files after it. Release it when the request ends. */
  readonly body: Body;
  spentMs = 0;
  private readonly files: Blocks[] = [];
  private readonly budget: Budget;
  private connections = 0;

  constructor(
    private readonly downloader: Downloader,
    private readonly config: Config,
    private readonly largestBody: number,
    private readonly sent: Body,
    private readonly ticket: Ticket,
  ) {
    this.budget = new Budget(config.limits);
    const giveBack = sent.borrow();
    this.body = new Body(sent.bytes, sent.length, sent.length, () => {
      giveBack();
      for (const file of this.files) file.free();
    });
  }

  /** A URL that fails, or is late, is noted as such. It throws if the request itself has to end. */
  async add(urls: string[], signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    this.budget.spend('fetches', urls.length);
    const [stop, startedAt] = [new AbortController(), performance.now()];
    setMaxListeners(0, stop.signal);
    let refusal: unknown;
    const refuse = (error: unknown): void => {
      refusal ??= error;
      stop.abort();
    };
    const hangUp = (): void => refuse(signal.reason);
    const lanes = Math.min(MOST_AT_ONCE, urls.length);
    this.ticket.stepAside(() =>
      refuse(new RequestError(429, 'queue_full', 'Its store was slow, and others needed the room. Try again shortly.')),
    );
    this.connections = Math.max(this.connections, lanes);
    this.hold(0);
    const leftMs = this.config.fetchTimeoutMs - this.spentMs;
    if (leftMs <= 0) stop.abort();
    const timer = setTimeout(() => stop.abort(), Math.max(0, leftMs));
    signal.addEventListener('abort', hangUp);
    const waiting = urls.values();
    const lane = async (): Promise<void> => {
      for (const url of waiting) await this.fetch(url, stop.signal);
    };
    await Promise.all(Array.from({ length: lanes }, () => lane().catch(refuse)));
    clearTimeout(timer);
    signal.removeEventListener('abort', hangUp);
    this.spentMs += performance.now() - startedAt;
    if (refusal) throw refusal;
    this.ticket.stepBack();
  }

  private async fetch(url: string, signal: AbortSignal): Promise<void> {
    const file = new Blocks();
    this.files.push(file);
    const receiver = {
      expect: (bytes: number): void => this.checkRoom(bytes),
      take: (chunk: Buffer): void => {
        this.hold(chunk.length);
        file.append(chunk);
      },
    };
    const outcome = await this.downloader.download(url, receiver, signal);
    if (!('reason' in outcome)) {
      this.body.attach(file.parts);
      this.fetched.push({ url, ...outcome, length: file.length });
      return;
    }
    file.free();
    const reason = `fetching took over ${this.config.fetchTimeoutMs} ms, which RASTERD_FETCH_TIMEOUT_MS raises`;
    this.fetched.push({ url, ...(signal.aborted ? { status: 504, reason } : outcome) });
  }

  private checkRoom(moreBytes: number): void {
    const bytes = this.budget.spentOn('fetchedBytes') + moreBytes;
    this.budget.check('fetchedBytes', bytes);
    if (this.sent.length + bytes > this.largestBody)
      throw overMemory('the body and what it fetches', this.sent.length + bytes, this.largestBody);
  }

  private hold(moreBytes: number): void {
    this.checkRoom(moreBytes);
    this.budget.spend('fetchedBytes', moreBytes);
    this.ticket.grow(this.sent.length + this.budget.spentOn('fetchedBytes') + this.connections * BYTES_A_CONNECTION);
  }
}
