// One worker, as the service sees it. It is a process, since only a process can be measured alone and stopped anywhere.
import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { freeNow } from '../base/memory.js';
import { packageFile } from '../base/package.js';
import {
  ANSWERS_FD,
  FrameReader,
  type FromWorker,
  frameHead,
  JOBS_FD,
  type ToWorker,
  type WorkerSettings,
} from '../jobs/channel.js';
import { BARE_PROCESS_BYTES } from '../jobs/process-memory.js';
import type { PoolStats } from '../render/kernels/host/workspace.js';
import type { Body } from './body.js';

export type ExitCause = 'heap' | 'killed' | 'crashed';

export interface WorkerEvents {
  message(worker: WorkerProcess, message: FromWorker, bytes: Uint8Array): void;
  exit(worker: WorkerProcess, cause: ExitCause): void;
}

const MOST_HEAP_MEGABYTES = 4096;
/** Short-lived paths and lists die young in a nursery this large; a larger one only adds to the resident size. */
const SEMI_SPACE_MEGABYTES = 16;

function start(settings: WorkerSettings): ChildProcess {
  const heap = Math.min(MOST_HEAP_MEGABYTES, Math.floor((settings.mostBytes / 2 ** 20) * 0.8));
  const flags = ['--expose-gc', `--max-old-space-size=${heap}`, `--max-semi-space-size=${SEMI_SPACE_MEGABYTES}`];
  // With an arena for each thread, glibc holds some 50 MB more. An embedder's loaders and inspector are not ours.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env, NODE_OPTIONS: '' };
  return spawn(process.execPath, [...flags, packageFile('dist/worker.js'), JSON.stringify(settings)], {
    env,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    windowsHide: true,
  });
}

/** A worker in a long loop would not notice that the service had been killed. A shell that waits on a pipe does. */
function tieToService(child: ChildProcess): void {
  if (process.platform === 'win32' || !child.pid) return;
  const script = `trap '' INT TERM; read _; kill -KILL ${child.pid}`;
  const watcher = spawn('/bin/sh', ['-c', script], { stdio: ['pipe', 'ignore', 'ignore'] }).on('error', () => {});
  watcher.unref();
  (watcher.stdin as Socket | null)?.unref();
  child.once('exit', () => watcher.kill('SIGKILL'));
}

/** Undefined where the system has no /proc, or the process has gone. */
function inProc<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export class WorkerProcess {
  state: 'starting' | 'idle' | 'busy' | 'ending' = 'starting';
  residentBytes = BARE_PROCESS_BYTES;
  /** What its job has been told that it may hold. */
  grantedBytes = 0;
  pool: PoolStats = { hits: 0, misses: 0, bytes: 0 };
  /** When its last job ended, if it has had one. */
  idleSince: number | undefined;
  /** The body of which it has been sent the start. */
  sent: { body: Body; length: number } | undefined;
  private readonly child: ChildProcess;
  private readonly jobs: Socket;
  private readonly answers: Socket;

  constructor(settings: WorkerSettings, events: WorkerEvents) {
    this.child = start(settings);
    tieToService(this.child);
    // If the system must kill something after all, it should be a worker.
    inProc(() => writeFileSync(`/proc/${this.child.pid}/oom_score_adj`, '1000'));
    [this.jobs, this.answers] = [JOBS_FD, ANSWERS_FD].map((fd) =>
      (this.child.stdio[fd] as Socket).on('error', () => {}),
    );
    const frames = new FrameReader<FromWorker>(
      (_, byteLength) => Buffer.allocUnsafeSlow(byteLength),
      (message, bytes) => this.state !== 'ending' && events.message(this, message, bytes),
    );
    this.answers.on('data', (chunk: Buffer) => {
      frames.push(chunk);
      freeNow(chunk);
    });
    // Its words could quote a body, so they are read for this and never logged.
    let isHeapFull = false;
    this.child.stderr?.on('data', (chunk: Buffer) => {
      isHeapFull ||= /out of memory|invalid size|invalid array length/i.test(chunk.toString());
    });
    this.child
      .on('error', () => {})
      .once('close', (_, signal) => events.exit(this, isHeapFull ? 'heap' : signal ? 'killed' : 'crashed'));
  }

  get heldBytes(): number {
    return Math.max(this.residentBytes, this.grantedBytes);
  }

  measure(): void {
    if (this.state === 'starting') return;
    const status = inProc(() => readFileSync(`/proc/${this.child.pid}/status`, 'latin1'));
    this.residentBytes = Number(/VmRSS:\s*(\d+)/.exec(status ?? '')?.[1]) * 1024 || this.residentBytes;
  }

  /** Sends what has arrived of a body and has not been sent yet, and with `start` the job. */
  send(body: Body, start?: ToWorker['start']): void {
    const offset = this.sent?.body === body ? this.sent.length : 0;
    this.sent = start ? undefined : { body, length: body.length };
    this.jobs.cork();
    this.jobs.write(frameHead({ offset, bodyBytes: start ? body.length : body.expected, start }, body.length - offset));
    for (const part of body.partsFrom(offset)) this.jobs.write(part, body.borrow());
    this.jobs.uncork();
  }

  grant(bytes: number): void {
    this.grantedBytes = bytes;
    this.answer(bytes);
  }

  /** To the question on which it is blocked. */
  answer(value: number): void {
    this.answers.write(new Uint8Array(Float64Array.of(value).buffer));
  }

  end(): void {
    this.state = 'ending';
    this.grantedBytes = 0;
    this.child.kill('SIGKILL');
  }

  /** An idle worker does not keep an embedder's process alive. */
  holdOpen(isHeld: boolean): void {
    for (const handle of [this.child, this.jobs, this.answers, this.child.stderr as Socket])
      handle[isHeld ? 'ref' : 'unref']();
  }
}
