// Reads a body straight into one block of memory, which can then move to a worker without a copy.

import { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { RequestError } from '../base/errors.js';
import { freeNow, IDLE_MS } from '../base/memory.js';

const SMALLEST_BLOCK = 2 ** 16;
const MOST_SPARES = 16;
/** So that the next body fits even if it is a little longer. */
const HEADROOM = 1.1;

const LONGEST_SILENCE_MS = 15_000;
/** Bodies that arrive together give way to other requests this often. Left alone, each is read 2 MB at a time. */
const TURN_BYTES = 2 ** 18;

/** The reader that took the latest chunk. */
let latestReader: symbol | undefined;

/** Blocks that are kept for a moment, since the first touch of fresh memory costs more than the copy into it. */
export class SpareBlocks {
  private blocks: ArrayBuffer[] = [];
  private readonly expiry = setTimeout(() => this.blocks.splice(0), IDLE_MS).unref();

  /** `room` tells how many bytes the queue has free, which spares may use meanwhile. */
  constructor(private readonly room: () => number) {}

  take(bytes: number): Uint8Array {
    const size = Math.max(bytes, SMALLEST_BLOCK);
    const index = this.blocks.findIndex((block) => block.byteLength >= bytes && block.byteLength <= size * 2);
    if (index >= 0) return new Uint8Array(this.blocks.splice(index, 1)[0]);
    this.keep(this.blocks);
    return new Uint8Array(Buffer.allocUnsafeSlow(Math.ceil(size * HEADROOM)).buffer);
  }

  give(block: ArrayBuffer): void {
    this.keep([block, ...this.blocks]);
    this.expiry.refresh();
  }

  private keep(blocks: ArrayBuffer[]): void {
    let left = this.room() * HEADROOM;
    this.blocks = blocks.slice(0, MOST_SPARES).filter((block) => {
      left -= block.byteLength;
      return left >= 0;
    });
  }
}

/** A chunk lasts only until `take` returns. Gives the function that stops the reading. */
function readChunks(stream: Readable, take: (chunk: Buffer) => void): () => void {
  const reader = Symbol();
  let hasCompany: boolean | undefined;
  let allowance = TURN_BYTES;
  const onData = (chunk: Buffer): void => {
    const isOurs = stream instanceof IncomingMessage && stream.listenerCount('data') === 1;
    hasCompany ||= hasCompany !== undefined && latestReader !== reader;
    latestReader = reader;
    allowance -= chunk.length;
    take(chunk);
    // The HTTP parser makes a new block for each chunk.
    if (isOurs) freeNow(chunk);
    if (allowance > 0 || !hasCompany) return;
    allowance = TURN_BYTES;
    stream.pause();
    setImmediate(() => stream.resume());
  };
  stream.on('data', onData);
  return () => stream.off('data', onData);
}

/** Many clients read no answer until they have sent everything, so a refused body is taken too. */
export function discardBody(stream: Readable): void {
  if (!stream.readableEnded) readChunks(stream, () => {});
}

/** `claim` sees the size so far before memory is spent on it, and may throw. */
export function readBody(
  stream: Readable,
  expectedBytes: number,
  spares: SpareBlocks,
  timeoutMs: number,
  claim: (bytes: number) => void,
): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    let block = spares.take(expectedBytes);
    let length = 0;
    const finish = (error?: unknown): void => {
      clearTimeout(overall);
      clearTimeout(silence);
      stopReading();
      stream.off('end', finish).off('close', hangUp);
      if (error) reject(error);
      else resolve(block.subarray(0, length));
    };
    const append = (chunk: Buffer): void => {
      try {
        claim(length + chunk.length);
        if (length + chunk.length > block.length) {
          const larger = spares.take((length + chunk.length) * 2);
          larger.set(block.subarray(0, length));
          block = larger;
        }
        block.set(chunk, length);
        length += chunk.length;
        silence.refresh();
      } catch (error) {
        finish(error);
      }
    };
    const hangUp = (): void => finish(clientGone());
    const giveUp = (why: string) => () =>
      finish(new RequestError(408, 'upload_timeout', `The body stopped at ${length} bytes: ${why}.`));
    const overall = setTimeout(
      giveUp(`it took over ${timeoutMs} ms, which RASTERD_UPLOAD_TIMEOUT_MS raises`),
      timeoutMs,
    );
    const silence = setTimeout(giveUp(`nothing came for ${LONGEST_SILENCE_MS} ms`), LONGEST_SILENCE_MS);
    const stopReading = readChunks(stream, append);
    stream.on('end', finish).on('close', hangUp);
    if (stream.destroyed) hangUp();
  });
}

/** Nobody receives it; the status is the one that proxies log for this. */
export const clientGone = (): RequestError => new RequestError(499, 'client_closed', 'The client hung up.');
