// Gives jobs to workers, in order, and keeps them all within the memory budget. One more may run beside them, on trial.
//
// A job asks before it allocates, and waits for room. What it cannot ask for is caught by measuring. If jobs that each
// fit alone do not fit together, one is stopped and run again later, which is safe because a job changes nothing.
import { RequestError } from '../base/errors.js';
import { overMemory } from '../base/limits.js';
import type { FromWorker } from '../jobs/channel.js';
import type { Job } from '../jobs/job.js';
import { BARE_PROCESS_BYTES } from '../jobs/process-memory.js';
import type { Body } from './body.js';
import type { Config } from './config.js';
import { idleCores, lendCores } from './lending.js';
import { type MemoryPlan, planMemory } from './memory-plan.js';
import { type Answer, Task } from './task.js';
import { hasHadItsTrial, isLongRunning, nextTrial } from './trials.js';
import { WorkerPool } from './worker-pool.js';
import type { ExitCause, WorkerProcess } from './worker-process.js';

export const RESTART_CAUSES = ['stopped', 'died', 'swollen', 'memory', 'trial'] as const;
type RestartCause = (typeof RESTART_CAUSES)[number];

/** Granted beyond what is asked, so that a small job never asks. */
const SLACK_BYTES = 32 * 2 ** 20;
/** Faster than a worker can touch fresh memory, so that it is measured again before the room can be gone. */
const BYTES_A_MS = 8e6;
/** A job is given up once this many workers have died under it. */
const MOST_DEATHS = 3;
const UNASKED = 'its layout, its parsing or a library';

export class Workers {
  readonly plan: MemoryPlan;
  readonly pool: WorkerPool;
  /** Of framebuffers, in all the workers that there have been. */
  readonly leases = { hits: 0, misses: 0 };
  /** In the order in which they started. */
  readonly running = new Map<WorkerProcess, Task>();
  readonly queue: Task[] = [];
  onRestart: (cause: RestartCause) => void = () => {};
  /** Called while a job waits for memory. */
  onPressure: () => void = () => {};
  private onChange: (failure?: Error) => void = () => {};
  private measuring: NodeJS.Timeout | undefined;
  private isClosed = false;
  /** The worker that runs a job out of its turn. */
  private onTrial: WorkerProcess | undefined;

  /** Without `timeoutMs`, jobs have no deadline. */
  constructor(private readonly config: Omit<Config, 'timeoutMs'> & { timeoutMs?: number }) {
    const { workers, limits, fontDir } = config;
    this.plan = planMemory(config);
    this.pool = new WorkerPool(
      workers,
      this.plan,
      { limits, fontDir, mostBytes: this.plan.requestBytes, spareCores: workers - 1 },
      {
        message: (...event) => this.hear(...event),
        exit: (...event) => this.replace(...event),
      },
    );
    this.pool.grow();
  }

  ready(): Promise<void> {
    return this.until(() => this.pool.in('idle', 'busy').length > 0);
  }

  close(): Promise<void> {
    this.isClosed = true;
    this.stopAll(new Error('The workers are closed.'));
    this.pool.close();
    return this.until(() => !this.pool.all.size);
  }

  /** Aborting the signal ends the job's worker, wherever it is. `workedMs` is what earlier runs took of its deadline. */
  run(job: Omit<Job, 'body'>, body: Body, signal?: AbortSignal, caller = '', workedMs = 0): Promise<Answer> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const task: Task = new Task(job, body, caller, this.config.timeoutMs, resolve, reject, (late) =>
        this.stop(task, late),
      );
      task.spentMs.working = workedMs;
      signal?.addEventListener('abort', () => this.stop(task, signal.reason), { once: true });
      this.queue.push(task);
      this.schedule();
      if (this.queue.includes(task)) task.enter('waiting');
    });
  }

  /** Copies what has come of an upload to an idle worker, which stays free for any job that is ready sooner. */
  preload(body: Body): void {
    const idle = this.queue.length ? [] : this.pool.in('idle');
    const worker = idle.find(({ sent }) => sent?.body === body) ?? idle.find(({ sent }) => !sent || sent.body.isDone);
    if (!worker || (worker.sent?.body !== body && this.pool.freeBytes < body.expected * 2)) return;
    if (worker.sent?.body !== body) worker.grantedBytes = worker.residentBytes + body.expected;
    worker.send(body);
  }

  stopAll(reason: Error): void {
    for (const task of [...this.queue.toReversed(), ...this.running.values()]) this.stop(task, reason);
  }

  private until(isSo: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.onChange = (failure) => (isSo() ? resolve() : failure && reject(failure));
      this.onChange();
    });
  }

  private stop(task: Task, reason: unknown, cause: RestartCause = 'stopped'): void {
    const [worker] = [...this.running].find(([, running]) => running === task) ?? [];
    if (worker) this.takeFrom(worker, cause);
    else if (this.queue.includes(task)) this.queue.splice(this.queue.indexOf(task), 1);
    task.enter();
    task.reject(reason);
    this.schedule();
  }

  private takeFrom(worker: WorkerProcess, cause: RestartCause): void {
    this.running.delete(worker);
    worker.end();
    this.onRestart(cause);
  }

  /** A second time, it is given all that a request may have. */
  private runLater(worker: WorkerProcess, task: Task, neededBytes = Infinity): void {
    task.neededBytes = Math.min(this.plan.requestBytes, task.neededBytes ? Infinity : neededBytes);
    this.requeue(worker, task, 'memory');
  }

  private requeue(worker: WorkerProcess, task: Task, cause: RestartCause): void {
    this.takeFrom(worker, cause);
    task.isHeavy ||= cause !== 'died';
    task.isAlone ||= task.helpers > 0;
    task.wantedBytes = task.helpers = task.lentCores = 0;
    task.enter('waiting');
    task.spentMs.working = 0;
    this.queue.splice(this.queue.findLastIndex(({ arrivedAt }) => arrivedAt < task.arrivedAt) + 1, 0, task);
  }

  private refuse(worker: WorkerProcess, task: Task, what: string, bytes: number): void {
    if (task.helpers) this.requeue(worker, task, 'memory');
    else this.stop(task, overMemory(what, bytes, this.plan.requestBytes), 'memory');
  }

  private hear(worker: WorkerProcess, message: FromWorker, bytes: Uint8Array): void {
    const task = this.running.get(worker) as Task;
    if (message.type === 'borrow')
      worker.answer(lendCores(this, this.config.workers, worker, task, message.bytesEach ?? Infinity));
    else if (message.type === 'reserve') {
      const ownBytes = message.totalBytes - task.inheritedBytes;
      if (ownBytes > this.plan.requestBytes) this.refuse(worker, task, message.what, ownBytes);
      else {
        task.wantedBytes = message.totalBytes;
        task.enter('waiting');
        this.pool.measure();
      }
    } else {
      Object.assign(worker, { state: 'idle', residentBytes: message.residentBytes, grantedBytes: 0 });
      worker.holdOpen(false);
      if (message.type === 'done') this.finish(worker, task, message, bytes);
      this.onChange();
    }
    this.schedule();
  }

  private finish(
    worker: WorkerProcess,
    task: Task,
    { outcome, pool }: Extract<FromWorker, { type: 'done' }>,
    bytes: Uint8Array,
  ): void {
    this.running.delete(worker);
    task.enter();
    this.leases.hits += pool.hits - worker.pool.hits;
    this.leases.misses += pool.misses - worker.pool.misses;
    Object.assign(worker, { pool, idleSince: performance.now() });
    if (worker.residentBytes > this.config.recycleBytes) {
      this.onRestart('swollen');
      worker.end();
    }
    if ('problem' in outcome) task.reject(RequestError.from(outcome.problem));
    else if ('bug' in outcome) task.reject(Object.assign(new Error(), outcome.bug));
    else {
      const { length } = bytes;
      this.pool.answerBytes += length;
      const release = (): void => {
        this.pool.answerBytes -= length;
        this.schedule();
      };
      const { waiting: waitedMs, working: workedMs } = task.spentMs;
      task.resolve({ ...outcome.rendered, bytes, waitedMs, workedMs, release });
    }
  }

  /** A kill may have come from anywhere, so it is put down to memory only if the last measurement agrees. */
  private replace(worker: WorkerProcess, cause: ExitCause): void {
    const [task, hadStarted] = [this.running.get(worker), worker.state !== 'starting'];
    const failure =
      cause === 'killed'
        ? new RequestError(
            503,
            'worker_lost',
            `The request's worker was killed ${MOST_DEATHS} times. Try again shortly.`,
          )
        : new Error(hadStarted ? 'The worker crashed.' : 'A worker could not be started.');
    const isLast = (victim: Task): boolean => cause !== 'killed' || ++victim.deaths >= MOST_DEATHS;
    this.pool.all.delete(worker);
    if (task && (cause === 'heap' || worker.residentBytes - task.inheritedBytes > this.plan.requestBytes))
      this.refuse(worker, task, UNASKED, this.plan.requestBytes + 1);
    else if (task && isLast(task)) this.stop(task, failure, 'died');
    else if (task) this.requeue(worker, task, 'died');
    // What could not start is tried again only for a job, and not in a loop.
    if (!hadStarted && this.queue.length && isLast(this.queue[0])) this.stop(this.queue[0], failure);
    else if (hadStarted || this.queue.length) this.schedule();
    this.onChange(hadStarted ? undefined : failure);
  }

  private schedule(): void {
    if (this.isClosed) return;
    if (this.onTrial && !this.running.has(this.onTrial)) this.onTrial = undefined;
    if (this.grantWaiting()) this.startInTurn();
    // A batch of the command has no deadline, and nobody to be fair to.
    if (this.config.timeoutMs) this.startTrial();
    if (!this.pool.all.size) this.pool.grow();
    if (this.measuring || !(this.running.size || this.queue.length)) return;
    const ms = Math.min(100, Math.max(2, this.pool.freeBytes / BYTES_A_MS / this.config.workers));
    this.measuring = setTimeout(() => this.enforce(), ms);
  }

  private startInTurn(): void {
    const { workers } = this.config;
    // A trial that finds a place free keeps what it has done.
    if (this.running.size <= workers) this.onTrial = undefined;
    while (this.queue.length && this.running.size < workers && this.start(this.queue[0]));
  }

  private startTrial(): void {
    const task = nextTrial(this.queue, this.running.values());
    const tried = this.onTrial && this.running.get(this.onTrial);
    const hasSpare = this.pool.in('idle', 'starting', 'ending').length > 0;
    if (!task || (tried && !hasHadItsTrial(tried))) {
      // A worker takes a while to load, so it is started before it is needed.
      const isCrowded = task || [...this.running.values()].filter(isLongRunning).length >= this.config.workers;
      if (isCrowded && !hasSpare) this.pool.grow(2);
      return;
    }
    if (this.onTrial && tried) this.requeue(this.onTrial, tried, 'trial');
    else if (!hasSpare && this.pool.freeBytes < BARE_PROCESS_BYTES) {
      // A job that only waits for memory can wait without a worker.
      const [worker, waiting] = [...this.running].findLast(([, { wantedBytes }]) => wantedBytes) ?? [];
      if (worker && waiting) this.runLater(worker, waiting, waiting.wantedBytes - waiting.inheritedBytes);
    }
    // The memory of a worker that is ending goes first to a job that waits for it.
    const isOwed = [...this.running.values(), this.queue[0]].some((other) => other.wantedBytes || other.neededBytes);
    this.onTrial = isOwed && this.pool.in('ending').length ? undefined : this.start(task, 1);
  }

  /** Whether a worker can hold this much now. If not, room is being made. */
  private fits(worker: WorkerProcess, totalBytes: number): boolean {
    const more = totalBytes - worker.heldBytes;
    if (more <= Math.max(0, this.pool.freeBytes)) return true;
    // Idle workers serve light requests meanwhile, so none is ended for too little.
    if (this.pool.freeableBytes(worker) >= more) this.pool.makeRoom(more, worker);
    else this.onPressure();
    return false;
  }

  private withSlack(worker: WorkerProcess, totalBytes: number): number {
    const slack = Math.min(SLACK_BYTES, Math.max(0, worker.heldBytes + this.pool.freeBytes - totalBytes) / 2);
    return Math.max(worker.grantedBytes, Math.min(totalBytes + slack, Math.max(totalBytes, this.plan.requestBytes)));
  }

  /** Tells whether no running job is left waiting. */
  private grantWaiting(): boolean {
    for (const [worker, task] of this.running) {
      if (!task.wantedBytes) continue;
      if (task.wantedBytes > this.plan.sharedBytes) this.runLater(worker, task, task.wantedBytes - task.inheritedBytes);
      else if (this.fits(worker, task.wantedBytes)) {
        worker.grant(this.withSlack(worker, task.wantedBytes));
        task.wantedBytes = 0;
        task.enter('working');
      }
    }
    const waiting = [...this.running].filter(([, { wantedBytes }]) => wantedBytes);
    const isDeadlock = waiting.length > 1 && waiting.length === this.running.size && !this.pool.in('ending').length;
    if (isDeadlock) {
      const [worker, task] = waiting[waiting.length - 1];
      this.runLater(worker, task, task.wantedBytes - task.inheritedBytes);
    }
    return !waiting.length;
  }

  /** `extraPlaces` are for workers beyond the number that is set. */
  private start(task: Task, extraPlaces = 0): WorkerProcess | undefined {
    if (task.neededBytes > this.pool.freeableBytes()) {
      this.onPressure();
      return undefined;
    }
    const idle = this.pool.in('idle');
    // What earlier jobs left in a worker may be the very room that this one needs.
    const usable = task.neededBytes ? idle.filter(({ pool }) => !pool.misses) : idle;
    const worker = usable.find(({ sent }) => sent?.body === task.body) ?? usable[0];
    if (!worker) {
      if (this.pool.in('starting').length >= (extraPlaces ? 1 : this.queue.length) || this.pool.grow(extraPlaces))
        return undefined;
      idle[0]?.end();
      if (this.pool.freeBytes < BARE_PROCESS_BYTES) this.onPressure();
      return undefined;
    }
    const unsent = task.body.length - (worker.sent?.body === task.body ? worker.sent.length : 0);
    const totalBytes = Math.max(task.neededBytes, worker.residentBytes + unsent);
    if (totalBytes > this.plan.sharedBytes) worker.end();
    if (worker.state !== 'idle' || !this.fits(worker, totalBytes)) return undefined;
    task.inheritedBytes = task.neededBytes
      ? 0
      : Math.max(0, worker.residentBytes - BARE_PROCESS_BYTES - (task.body.length - unsent));
    Object.assign(worker, { state: 'busy', grantedBytes: this.withSlack(worker, totalBytes) });
    worker.holdOpen(true);
    const mayBorrow = idleCores(this, this.config.workers, task) > 0;
    worker.send(task.body, { job: task.job, grantedBytes: worker.grantedBytes, mayBorrow });
    this.running.set(worker, task);
    this.queue.splice(this.queue.indexOf(task), 1);
    task.startedAt = performance.now();
    task.enter('working');
    return worker;
  }

  /** The backstop, for memory that was not asked for. */
  private enforce(): void {
    this.pool.measure();
    for (const [worker, task] of [...this.running]) {
      const ownBytes = worker.residentBytes - task.inheritedBytes;
      if (ownBytes > this.plan.requestBytes) this.refuse(worker, task, UNASKED, ownBytes);
    }
    const overdraft = ([worker]: [WorkerProcess, Task]): number => worker.residentBytes - worker.grantedBytes;
    for (const entry of [...this.running].sort((a, b) => overdraft(b) - overdraft(a)))
      if (overdraft(entry) > 0 && !this.pool.makeRoom(0)) this.runLater(...entry);
    this.measuring = undefined;
    this.schedule();
  }
}
