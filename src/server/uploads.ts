// Reads uploads: fairly, with time limits, and with no garbage left behind.

import { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { RequestError } from '../base/errors.js';
import { freeNow } from '../base/memory.js';

export const LONGEST_SILENCE_MS = 15_000;
/** Bodies that arrive together give way to other requests this often. Left alone, each is read 2 MB at a time. */
const TURN_BYTES = 2 ** 18;

/** The reader that took the latest chunk. */
let latestReader: symbol | undefined;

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

export interface Reading {
  done: Promise<void>;
  /** Ends it with a 408 that gives this reason. */
  giveUp(why: string): void;
}

/** `take` may throw, which ends the reading. */
export function readUpload(stream: Readable, timeoutMs: number, take: (chunk: Buffer) => void): Reading {
  let giveUp: Reading['giveUp'] = () => {};
  const done = new Promise<void>((resolve, reject) => {
    let length = 0;
    const finish = (error?: unknown): void => {
      clearTimeout(overall);
      clearTimeout(silence);
      stopReading();
      stream.off('end', finish).off('close', hangUp);
      if (error) reject(error);
      else resolve();
    };
    const append = (chunk: Buffer): void => {
      try {
        take(chunk);
        length += chunk.length;
        silence.refresh();
      } catch (error) {
        finish(error);
      }
    };
    const hangUp = (): void => finish(clientGone());
    giveUp = (why) => finish(new RequestError(408, 'upload_timeout', `The body stopped at ${length} bytes: ${why}.`));
    const overall = setTimeout(
      giveUp,
      timeoutMs,
      `it took over ${timeoutMs} ms, which RASTERD_UPLOAD_TIMEOUT_MS raises`,
    );
    const silence = setTimeout(giveUp, LONGEST_SILENCE_MS, `nothing came for ${LONGEST_SILENCE_MS} ms`);
    const stopReading = readChunks(stream, append);
    stream.on('end', finish).on('close', hangUp);
    if (stream.destroyed) hangUp();
  });
  return { done, giveUp };
}

/** Nobody receives it; the status is the one that proxies log for this. */
export const clientGone = (): RequestError => new RequestError(499, 'client_closed', 'The client hung up.');
