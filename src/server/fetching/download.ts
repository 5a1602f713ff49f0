// The one place where the service makes a connection.
import { Agent, get, type IncomingMessage, STATUS_CODES } from 'node:http';
import { type Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { listedUrl } from '../../base/addresses.js';
import { RequestError } from '../../base/errors.js';
import { freeNow } from '../../base/memory.js';
import { VERSION } from '../../base/package.js';
import type { FetchFailure, Resource } from '../../base/resources.js';

export interface Receiver {
  /** With the length that the store declares. It may throw, as `take` may, which ends the download. */
  expect(bytes: number): void;
  /** A chunk is unpacked, and lasts only until this returns. */
  take(chunk: Buffer): void;
}

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
/** These are all that is sent. */
const HEADERS = { 'user-agent': `rasterd/${VERSION}`, accept: '*/*', 'accept-encoding': 'gzip' };
/** A store sends a file as it was stored, whatever is asked for. */
const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);
const POOLING = { keepAlive: true, maxFreeSockets: 32, timeout: 4000 };

/** Node's own words may quote the address, so only its code is given. */
function reasonOf({ code = 'no code' }: NodeJS.ErrnoException): string {
  if (/^(Z_|ERR__ERROR_)/.test(code)) return 'what the store sent cannot be unpacked';
  return `the connection failed (${code})`;
}

export class Downloader {
  private readonly plainAgent = new Agent(POOLING);
  private secureAgent: Agent | undefined;

  constructor(private readonly prefixes: readonly string[]) {}

  /** It throws only what the receiver has thrown. */
  async download(
    address: string,
    receiver: Receiver,
    signal: AbortSignal,
  ): Promise<Omit<Resource, 'bytes'> | FetchFailure> {
    try {
      for (let [next, redirects] = [address, 0]; redirects <= MOST_REDIRECTS; redirects++) {
        const url = listedUrl(next, this.prefixes);
        if (!url) return { status: 422, reason: 'it leads to a URL that RASTERD_FETCH_PREFIXES does not list' };
        const response = await this.request(url, signal);
        const { statusCode = 0, headers } = response;
        if (statusCode === 200) return await this.receive(response, url, receiver);
        response.destroy();
        if (!REDIRECTS.includes(statusCode) || !headers.location || !URL.canParse(headers.location, url.href)) {
          const reason = `the store answered ${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim();
          return { status: statusCode >= 400 && statusCode < 500 ? 422 : 502, reason };
        }
        next = new URL(headers.location, url).href;
      }
      return { status: 502, reason: `it is redirected over ${MOST_REDIRECTS} times` };
    } catch (error) {
      if (error instanceof RequestError) throw error;
      return { status: 502, reason: reasonOf(error as Error) };
    }
  }

  close(): void {
    this.plainAgent.destroy();
    this.secureAgent?.destroy();
  }

  private async request(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
    const https = url.protocol === 'https:' ? await import('node:https') : undefined;
    if (https) this.secureAgent ??= new https.Agent(POOLING);
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      let isAnswered = false;
      const request = (https?.get ?? get)(url, { agent: https ? this.secureAgent : this.plainAgent, headers: HEADERS });
      const stop = (): void => void request.destroy(new Error('It was stopped.'));
      signal.addEventListener('abort', stop);
      request.on('response', (response) => {
        isAnswered = true;
        resolve(response);
      });
      request.on('error', (error: NodeJS.ErrnoException) => {
        // The store may have closed a kept connection just as it was used again.
        if (!isAnswered && request.reusedSocket && error.code === 'ECONNRESET') resolve(this.request(url, signal));
        else reject(error);
      });
      request.on('close', () => {
        signal.removeEventListener('abort', stop);
        reject(new Error('It was closed.'));
      });
    });
  }

  private async receive(
    response: IncomingMessage,
    { href }: URL,
    receiver: Receiver,
  ): Promise<Omit<Resource, 'bytes'> | FetchFailure> {
    const { 'content-encoding': encoding = '', 'content-length': length, 'content-type': type } = response.headers;
    const decoder = DECODERS.get(encoding.toLowerCase())?.();
    const sink = new Writable({
      write(chunk: Buffer, _, done) {
        try {
          receiver.take(chunk);
          // The HTTP parser makes a new block for each chunk.
          if (!decoder) freeNow(chunk);
          done();
        } catch (error) {
          done(error as Error);
        }
      },
    });
    try {
      receiver.expect(Number(length ?? 0));
      await pipeline([response, ...(decoder ? [decoder] : []), sink]);
    } finally {
      if (!response.complete) response.destroy();
    }
    return { address: href, contentType: type?.slice(0, 200) };
  }
}
