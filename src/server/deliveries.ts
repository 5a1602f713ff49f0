// Answers on their way to clients. Until one has been read it takes memory, so it has only so long.
import type { ServerResponse } from 'node:http';
import { LONGEST_SILENCE_MS } from './uploads.js';

/** A shorter answer fits in the system's buffers, and is gone at once. */
const LONG_ANSWER_BYTES = 2 ** 16;
const STALL_MS = 400;

export class Deliveries {
  /** When each was last found to have made no progress. */
  private readonly stalls = new Map<ServerResponse, number>();

  constructor(private readonly timeoutMs: number) {}

  /** `release` is called once the answer has been written, or never will be. */
  watch(response: ServerResponse, bytes: number, release: () => void): void {
    if (bytes < LONG_ANSWER_BYTES || response.destroyed) {
      release();
      return;
    }
    const timer = setTimeout(() => response.destroy(), this.timeoutMs).unref();
    let silentSince = performance.now();
    // A socket's timeout fires only if the system has taken none of what is being written.
    const onStall = (): void => {
      const now = performance.now();
      if (!this.isStalled(response, now)) silentSince = now - STALL_MS;
      this.stalls.set(response, now);
      if (now - silentSince > LONGEST_SILENCE_MS) response.destroy();
      else response.socket?.setTimeout?.(STALL_MS);
    };
    // An answer that is injected has no true socket.
    response.on('timeout', onStall).socket?.setTimeout?.(STALL_MS);
    response.once('close', () => {
      clearTimeout(timer);
      this.stalls.delete(response);
      release();
    });
  }

  /** For when other requests need the room. */
  dropStalled(): void {
    for (const response of this.stalls.keys()) if (this.isStalled(response, performance.now())) response.destroy();
  }

  private isStalled(response: ServerResponse, now: number): boolean {
    return now - (this.stalls.get(response) ?? -Infinity) < STALL_MS * 1.9;
  }
}
