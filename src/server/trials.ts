// Which waiting request gets a trial on the extra worker. Nothing tells a light request from a heavy one but running it.
import type { Task } from './task.js';

/** A request that has waited this long is due a trial. */
const PATIENCE_MS = 250;
/** A trial that has run this long gives way to the next that is due. */
const TRIAL_MS = 1000;

/** Requests from one caller, of one kind and of about one size. A crowd is mostly of one flow. */
const flowOf = ({ caller, job, body }: Task): string =>
  `${caller} ${job.kind ?? job.file ?? job.kroki?.type} ${Math.round(Math.log2(body.length + 1) * 2)}`;

/** The newest of the flow that has the fewest requests in hand, as in fair queueing. */
export function nextTrial(queue: readonly Task[], running: Iterable<Task>, now = performance.now()): Task | undefined {
  const untried = queue.filter(({ isHeavy }) => !isHeavy);
  if (!untried.some(({ arrivedAt }) => now - arrivedAt >= PATIENCE_MS)) return undefined;
  const counts = new Map<string, number>();
  for (const flow of [...queue, ...running].map(flowOf)) counts.set(flow, (counts.get(flow) ?? 0) + 1);
  const countOf = (task: Task): number => counts.get(flowOf(task)) ?? 0;
  return untried.reduce((best, task) => (countOf(task) <= countOf(best) ? task : best));
}

/** One that waits for memory is not light either. */
export const hasHadItsTrial = (task: Task, now = performance.now()): boolean =>
  task.wantedBytes > 0 || now - task.startedAt >= TRIAL_MS;

export const isLongRunning = ({ startedAt }: Task): boolean => performance.now() - startedAt >= PATIENCE_MS * 2;
