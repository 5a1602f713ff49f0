// The worker processes, and the account of the memory that they share.
import { IDLE_MS } from '../base/memory.js';
import type { WorkerSettings } from '../jobs/channel.js';
import { BARE_PROCESS_BYTES } from '../jobs/process-memory.js';
import type { MemoryPlan } from './memory-plan.js';
import { type WorkerEvents, WorkerProcess } from './worker-process.js';

export class WorkerPool {
  readonly all = new Set<WorkerProcess>();
  /** Of answers that have left their workers and have not been read. */
  answerBytes = 0;
  /** What the service's process holds beyond its own part and the answers: an embedder's memory, mostly. */
  private excessBytes = 0;
  private readonly idleTimer = setInterval(() => this.endUnused(), IDLE_MS / 4).unref();

  constructor(
    private readonly size: number,
    private readonly plan: MemoryPlan,
    private readonly settings: WorkerSettings,
    private readonly events: WorkerEvents,
  ) {}

  in(...states: WorkerProcess['state'][]): WorkerProcess[] {
    return [...this.all].filter(({ state }) => states.includes(state));
  }

  get freeBytes(): number {
    // A lone worker has its whole part, or an embedder that holds much could stop the service for good.
    let free = this.plan.sharedBytes - this.answerBytes - (this.all.size > 1 ? this.excessBytes : 0);
    for (const worker of this.all) free -= worker.heldBytes;
    return free;
  }

  /** What will be free once the workers that are ending have gone. */
  get soonFreeBytes(): number {
    return this.in('ending').reduce((free, worker) => free + worker.heldBytes, this.freeBytes);
  }

  /** The service and its workers, as last measured. */
  get residentBytes(): number {
    return [...this.all].reduce((sum, worker) => sum + worker.residentBytes, process.memoryUsage.rss());
  }

  measure(): void {
    for (const worker of this.all) worker.measure();
    this.excessBytes = Math.max(0, process.memoryUsage.rss() - this.plan.serviceBytes - this.answerBytes);
  }

  /** Starts one if there is a place and room. Workers are started as the load asks, so an idle service is small. */
  grow(extraPlaces = 0): boolean {
    const hasPlace = this.all.size - this.in('ending').length < this.size + extraPlaces;
    if (!hasPlace || (this.all.size && this.freeBytes < BARE_PROCESS_BYTES)) return false;
    this.all.add(new WorkerProcess(this.settings, this.events));
    return true;
  }

  /** What would be free if the idle workers were ended. */
  freeableBytes(spared?: WorkerProcess): number {
    const others = this.in('idle', 'starting').filter((worker) => worker !== spared);
    return others.reduce((free, worker) => free + worker.heldBytes, this.soonFreeBytes);
  }

  /** Ends idle workers, the largest first, until `bytes` will be free. Tells whether they will. */
  makeRoom(bytes: number, spared?: WorkerProcess): boolean {
    for (const worker of this.in('idle', 'starting').sort((a, b) => b.heldBytes - a.heldBytes))
      if (worker !== spared && this.soonFreeBytes < bytes) worker.end();
    return this.soonFreeBytes >= bytes;
  }

  /** They leave `all` as they exit. */
  close(): void {
    clearInterval(this.idleTimer);
    for (const worker of this.all) {
      worker.holdOpen(true);
      worker.end();
    }
  }

  private endUnused(): void {
    const now = performance.now();
    for (const worker of this.in('idle', 'busy').slice(1)) {
      worker.idleSince ??= now;
      if (worker.state === 'idle' && now - worker.idleSince > IDLE_MS) worker.end();
    }
  }
}
