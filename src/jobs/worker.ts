// The entry of a worker thread.

import { createHash } from 'node:crypto';
import { getHeapStatistics } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { type Problem, RequestError } from '../base/errors.js';
import { collectAll, IDLE_MS } from '../base/memory.js';
import { emptyPool, type PoolStats, poolStats } from '../render/workspace.js';
import type { Job } from './job.js';
import type { Rendered } from './rendered.js';
import { runJob } from './run-job.js';

export interface Reply {
  outcome: (Rendered & { etag: string }) | { problem: Problem };
  /** The body's memory, handed back for the next body: fresh pages cost more than reading into them does. */
  spare: ArrayBuffer;
  threadId: number;
  /** What this thread holds, on its heap and outside it. */
  heldBytes: number;
  pool: PoolStats;
}

/** Gives memory back once the load has passed. Compiled code is kept, so the next job is nearly as quick. */
const idleTimer = setTimeout(() => {
  emptyPool();
  collectAll();
}, IDLE_MS).unref();

async function outcomeOf(job: Job): Promise<Reply['outcome']> {
  try {
    const rendered = await runJob({ ...job, ownsBody: true }, workerData);
    return { ...rendered, etag: `"${createHash('sha1').update(rendered.bytes).digest('base64url')}"` };
  } catch (error) {
    if (error instanceof RequestError) return { problem: error.toProblem() };
    throw error;
  }
}

/** With no job, it only shows that the thread has loaded. */
export default async function work(job: Job | undefined): Promise<unknown> {
  if (!job) return undefined;
  const outcome = await outcomeOf(job);
  // A small Buffer is a window on a shared slab, which cannot be moved.
  if ('bytes' in outcome && outcome.bytes.length < outcome.bytes.buffer.byteLength)
    outcome.bytes = new Uint8Array(outcome.bytes);
  const { total_heap_size, external_memory } = getHeapStatistics();
  idleTimer.refresh();
  const spare = job.body.buffer as ArrayBuffer;
  const reply: Reply = { outcome, spare, threadId, heldBytes: total_heap_size + external_memory, pool: poolStats() };
  const moved = 'bytes' in outcome ? [spare, outcome.bytes.buffer] : [spare];
  return move({ [transferableSymbol]: moved, [valueSymbol]: reply } as never);
}
