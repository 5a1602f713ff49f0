// Lends idle cores to a job that can divide its picture. It asks again between parts, and so gives them up when others arrive.
import type { MemoryPlan } from './memory-plan.js';
import type { Task } from './task.js';
import type { WorkerPool } from './worker-pool.js';
import type { WorkerProcess } from './worker-process.js';

export interface Load {
  running: ReadonlyMap<WorkerProcess, Task>;
  queue: readonly Task[];
  pool: WorkerPool;
  plan: MemoryPlan;
}

/** The cores that no job has or waits for, were `task` to give back its own loan. */
export function idleCores({ running, queue }: Load, workers: number, task: Task): number {
  const others = [...running.values(), ...queue].filter((other) => other !== task);
  return task.isAlone ? 0 : Math.max(0, workers - 1 - others.reduce((used, { lentCores }) => used + 1 + lentCores, 0));
}

/** Gives the number that the job may use now. Nothing is ended to make room, and a job never borrows up to its own limit. */
export function lendCores(load: Load, workers: number, worker: WorkerProcess, task: Task, bytesEach: number): number {
  const room = Math.min(load.pool.freeBytes / 2, load.plan.requestBytes / 2 - worker.residentBytes);
  const idle = idleCores(load, workers, task);
  const added = Math.max(0, Math.min(idle - task.helpers, Math.floor(room / bytesEach)));
  if (added) worker.grantedBytes = worker.heldBytes + added * bytesEach;
  task.helpers += added;
  task.lentCores = Math.min(idle, task.helpers);
  return task.lentCores;
}
