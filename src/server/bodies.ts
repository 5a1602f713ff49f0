// Reads a body straight into one block of memory, which can then move to a worker without a copy.

import { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { RequestError } from '../base/errors.js';
import { freeNow } from '../base/memory.js';

const SMALLEST_BLOCK = 2 ** 16;
const MOST_SPARE_BYTES = 2 ** 26;
const SPARE_LIFE_MS = 20_000;
const LONGEST_SILENCE_MS = 15_000;

/** Blocks that are kept for a moment, since the first touch of fresh memory costs more than the copy into it. */
export class SpareBlocks {
  private blocks: ArrayBuffer[] = [];
  private readonly expiry = setTimeout(() => this.blocks.splice(0), SPARE_LIFE_MS).unref();

  take(bytes: number): Uint8Array {
    const size = Math.max(bytes, SMALLEST_BLOCK);
    const index = this.blocks.findIndex((block) => block.byteLength >= bytes && block.byteLength <= size * 2);
    return new Uint8Array(
      index >= 0 ? this.blocks.splice(index, 1)[0] : Buffer.allocUnsafeSlow(Math.ceil(size * 1.1)).buffer,
    );
  }

  give(block: ArrayBuffer): void {
    let total = 0;
    this.blocks = [block, ...this.blocks].filter((kept, i) => {
      total += kept.byteLength;
      return total <= MOST_SPARE_BYTES && i < 16;
    });
    this.expiry.refresh();
  }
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
      stream.off('data', append).off('end', finish).off('close', hangUp);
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
        // The HTTP parser makes a new block for each chunk, and nobody else holds it.
        if (stream instanceof IncomingMessage && stream.listenerCount('data') === 1) freeNow(chunk);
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
    stream.on('data', append).on('end', finish).on('close', hangUp);
    if (stream.destroyed) hangUp();
  });
}

/** Nobody receives it; the status is the one that proxies log for this. */
export const clientGone = (): RequestError => new RequestError(499, 'client_closed', 'The client hung up.');
