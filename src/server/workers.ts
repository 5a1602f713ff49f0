// The worker threads. Jobs wait here, not inside piscina, so that a worker can be replaced between two of them.
import { Piscina } from 'piscina';
import { RequestError } from '../base/errors.js';
import { packageFile } from '../base/package.js';
// With libvips held by the main thread, a worker can be ended while it encodes.
import '../images/sharp.js';
import type { Job } from '../jobs/job.js';
import type { RenderSettings } from '../jobs/rendered.js';
import type { Reply } from '../jobs/worker.js';
import type { PoolStats } from '../render/workspace.js';

export interface WorkerOptions extends RenderSettings {
  workers: number;
  recycleBytes: number;
}

export type RestartCause = 'stopped' | 'died' | 'swollen';

const HEAP_MEGABYTES = 2048;
/** Short-lived paths and lists die young in a nursery this large; a larger one only adds to the resident size. */
const NURSERY_MEGABYTES = 48;

export class Workers {
  /** The framebuffer pool of each live thread, and the totals of all there have been. */
  readonly pools = new Map<number, PoolStats>();
  readonly leases = { hits: 0, misses: 0 };
  onRestart: (cause: RestartCause) => void = () => {};
  private readonly piscina: Piscina;
  private readonly waiting = new Set<() => void>();
  private free: number;

  constructor(private readonly options: WorkerOptions) {
    const { workers, limits, fontDir } = options;
    this.free = workers;
    this.piscina = new Piscina({
      filename: packageFile('dist/worker.js'),
      minThreads: workers,
      maxThreads: workers,
      // A thread that blocks between jobs would never run the finalisers that free fonts and images.
      atomics: 'disabled',
      recordTiming: false,
      execArgv: [],
      workerData: { limits, fontDir },
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
    // An idle thread that ends is replaced by piscina, and fails no request.
    this.piscina.on('error', () => {});
  }

  get queued(): number {
    return this.waiting.size;
  }

  get busy(): number {
    return this.options.workers - this.free;
  }

  get pooledBytes(): number {
    const live = new Set(this.piscina.threads.map((thread) => thread.threadId));
    for (const id of this.pools.keys()) if (!live.has(id)) this.pools.delete(id);
    return [...this.pools.values()].reduce((sum, pool) => sum + pool.bytes, 0);
  }

  async ready(): Promise<void> {
    await this.piscina.run(undefined);
  }

  /** The body's memory moves to the worker. Aborting the signal ends that worker, wherever it is. */
  async run(job: Job, signal?: AbortSignal, onStart?: () => void): Promise<Reply> {
    await this.takeTurn(signal);
    try {
      onStart?.();
      const reply: Reply = await this.piscina.run(job, {
        signal,
        transferList: [job.body.buffer as ArrayBuffer] as never,
      });
      this.record(reply);
      if (reply.heldBytes > this.options.recycleBytes) {
        this.onRestart('swollen');
        await this.piscina.threads.find((thread) => thread.threadId === reply.threadId)?.terminate();
      }
      return reply;
    } catch (error) {
      throw this.explain(error as NodeJS.ErrnoException, signal);
    } finally {
      this.endTurn();
    }
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }

  private explain(error: NodeJS.ErrnoException, signal?: AbortSignal): unknown {
    if (signal?.aborted) {
      this.onRestart('stopped');
      return signal.reason;
    }
    const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    if (isOutOfMemory || /^worker exited/.test(error.message)) this.onRestart('died');
    return isOutOfMemory
      ? new RequestError(422, 'limit_exceeded', `The request needs more than a worker's ${HEAP_MEGABYTES} MB of heap.`)
      : error;
  }

  private record({ threadId, pool }: Reply): void {
    const before = this.pools.get(threadId);
    this.leases.hits += pool.hits - (before?.hits ?? 0);
    this.leases.misses += pool.misses - (before?.misses ?? 0);
    this.pools.set(threadId, pool);
  }

  private async takeTurn(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (this.free > 0) {
      this.free--;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      this.waiting.add(resolve);
      signal?.addEventListener('abort', () => this.waiting.delete(resolve) && reject(signal.reason), { once: true });
    });
  }

  private endTurn(): void {
    const [next] = this.waiting;
    if (this.waiting.delete(next)) next();
    else this.free++;
  }
}
