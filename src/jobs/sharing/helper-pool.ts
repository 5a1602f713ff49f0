// The helper threads of a process. They start at first use, and are kept, with their compiled code, until it is idle.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../../base/package.js';
import type { Assignment } from './protocol.js';

interface Helper {
  thread: Worker;
  /** Shared, since the thread of a request hears no events while it draws. */
  isBusy: Int32Array;
}

const helpers = new Set<Helper>();
const isIdle = ({ isBusy }: Helper): boolean => !Atomics.load(isBusy, 0);

function startHelper(): Helper {
  const isBusy = new Int32Array(new SharedArrayBuffer(4));
  const thread = new Worker(packageFile('dist/helper-thread.js'), { workerData: isBusy, execArgv: [] });
  const helper = { thread, isBusy };
  // A part that it had claimed is drawn by the request's own thread.
  thread.on('error', () => {}).on('exit', () => helpers.delete(helper));
  thread.unref();
  helpers.add(helper);
  return helper;
}

/** False if `most` threads are all still finishing earlier jobs. */
export function assign(assignment: Assignment, most: number): boolean {
  const helper = [...helpers].find(isIdle) ?? (helpers.size < most ? startHelper() : undefined);
  if (!helper) return false;
  Atomics.store(helper.isBusy, 0, 1);
  helper.thread.postMessage(assignment, [assignment.results, assignment.job.body.buffer as ArrayBuffer]);
  return true;
}

/** Ends each thread once it has no job. */
export async function endHelpers(): Promise<void> {
  for (const helper of helpers) {
    helper.thread.ref();
    if (!isIdle(helper))
      await Promise.race(['message', 'exit'].map((event) => once(helper.thread, event))).catch(() => {});
    if (isIdle(helper) && helpers.delete(helper)) await helper.thread.terminate();
    else helper.thread.unref();
  }
}
