// The entry of a worker process. It runs one job at a time, and is stopped by being killed.
import { readSync, writevSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { RequestError } from '../base/errors.js';
import { freeNow, IDLE_MS } from '../base/memory.js';
import { blockOtherLoaders } from '../images/sharp.js';
import { emptyPool, poolStats } from '../render/kernels/host/workspace.js';
import {
  ANSWERS_FD,
  FrameReader,
  type FromWorker,
  frameHead,
  JOBS_FD,
  type Outcome,
  type ToWorker,
  type WorkerSettings,
} from './channel.js';
import { entityTag } from './entity-tag.js';
import type { Job } from './job.js';
import { ProcessMemory } from './process-memory.js';
import { runJob } from './run-job.js';
import { endHelpers } from './sharing/helper-pool.js';
import { type CoreLender, JobSharing, LONGEST_SHARED_BODY } from './sharing/job-sharing.js';

const NO_BYTES: Uint8Array = new Uint8Array(0);
/** So that the next body fits even if it is a little longer. */
const HEADROOM = 1.1;

const settings: WorkerSettings = JSON.parse(process.argv[2]);
/** It is kept for the next body, since fresh pages cost more than reading into them does. */
let block = NO_BYTES;
let hasBody = false;

function send(message: FromWorker, bytes = NO_BYTES): void {
  const head = frameHead(message, bytes.length);
  for (let sent = 0; sent < head.length + bytes.length; )
    sent += writevSync(ANSWERS_FD, [head.subarray(sent), bytes.subarray(Math.max(0, sent - head.length))]);
}

function ask(message: FromWorker): number {
  send(message);
  const answer = new Float64Array(1);
  if (!readSync(ANSWERS_FD, answer)) process.exit();
  return answer[0];
}

const askForRoom = (totalBytes: number, what: string): number => ask({ type: 'reserve', totalBytes, what });

const lender: CoreLender = {
  borrow: (bytesEach) => ask({ type: 'borrow', bytesEach }),
  mostCores: settings.spareCores,
  mostBytes: settings.mostBytes,
};

/** Gives memory back once the load has passed. Compiled code is kept, so the next job is nearly as quick. */
const idleTimer = setTimeout(() => {
  if (!hasBody) block = NO_BYTES;
  emptyPool();
  void endHelpers();
  globalThis.gc?.({ type: 'major', flavor: 'last-resort' });
}, IDLE_MS).unref();

async function outcomeOf(job: Job, grantedBytes: number, isShared: boolean): Promise<[Outcome, Uint8Array?]> {
  const sharing = isShared ? new JobSharing(job, settings, lender) : undefined;
  try {
    const memory = new ProcessMemory(settings.mostBytes, grantedBytes, askForRoom);
    const { bytes, ...rendered } = await runJob(job, settings, memory, sharing?.join);
    memory.reserve(bytes.length, 'the answer');
    return [{ rendered: { ...rendered, etag: rendered.validators?.etag ?? entityTag(bytes) } }, bytes];
  } catch (error) {
    if (error instanceof RequestError) return [{ problem: error.toProblem() }];
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return [{ bug: { name, message, stack } }];
  } finally {
    sharing?.end();
  }
}

function placeFor({ offset, bodyBytes }: ToWorker, byteLength: number): Uint8Array {
  if (!offset && bodyBytes > block.length) block = new Uint8Array(Math.ceil(bodyBytes * HEADROOM));
  hasBody = true;
  return block.subarray(offset, offset + byteLength);
}

async function take({ bodyBytes, start }: ToWorker): Promise<void> {
  if (!start) return;
  const isShared = start.mayBorrow && bodyBytes <= LONGEST_SHARED_BODY;
  const job = { ...start.job, body: block.subarray(0, bodyBytes), ownsBody: !isShared };
  const [outcome, bytes = NO_BYTES] = await outcomeOf(job, start.grantedBytes, isShared);
  send({ type: 'done', outcome, residentBytes: process.memoryUsage.rss(), pool: poolStats() }, bytes);
  freeNow(bytes);
  hasBody = false;
  idleTimer.refresh();
}

blockOtherLoaders();
// A terminal or a supervisor signals the whole group, and it is for the service to say when a job ends.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
const frames = new FrameReader<ToWorker>(placeFor, take);
const onread = { buffer: () => frames.room, callback: (count: number) => frames.filled(count) };
new Socket({ fd: JOBS_FD, readable: true, onread } as SocketConstructorOpts).on('close', () => process.exit()).resume();
send({ type: 'ready', residentBytes: process.memoryUsage.rss() });
