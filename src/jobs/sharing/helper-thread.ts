// The entry of a helper thread. It runs a job as far as the picture that is divided, and draws what parts it can claim.
import { parentPort, workerData } from 'node:worker_threads';
import type { MemoryGuard } from '../../base/limits.js';
import type { Warnings } from '../../base/warnings.js';
import { LEAST_SHARED_MS, type Parts } from '../../base/work-sharing.js';
import { ProcessMemory } from '../process-memory.js';
import { runJob } from '../run-job.js';
import { type Assignment, type PartResult, signatureOf, Word } from './protocol.js';

/** Its one word is 1 while this thread has a job. */
const isBusy: Int32Array = workerData;
const DONE = new Error('The helper has nothing more to draw.');

function* claimParts(
  { words, rank, results }: Assignment,
  warnings: Warnings,
  parts: Parts,
  isSound: () => boolean,
): Generator<number> {
  const signature = signatureOf(parts, warnings.list());
  while (isSound() && rank < Atomics.load(words, Word.Allowed)) {
    const index = Atomics.add(words, Word.NextPart, 1);
    if (index >= parts.count) return;
    const known = warnings.list().length;
    let pixels: Uint8Array | undefined;
    try {
      yield index;
      if (isSound()) pixels = parts.read(index);
    } finally {
      const result: PartResult = { index, signature, pixels, warnings: warnings.list().slice(known) };
      results.postMessage(result, pixels ? [pixels.buffer as ArrayBuffer] : []);
      Atomics.add(words, Word.Sent, 1);
      Atomics.notify(words, Word.Sent);
    }
  }
}

async function help(assignment: Assignment): Promise<void> {
  const { job, settings, mostBytes, words, results } = assignment;
  const ceiling = new ProcessMemory(mostBytes);
  let [hasDrawn, refusals] = [false, 0];
  // A thread cannot be stopped safely inside a library, so it stops itself when it next asks for memory.
  const memory: MemoryGuard = {
    couldHold: (bytes) => new ProcessMemory(assignment.requestBytes).couldHold(bytes),
    reserve(bytes, what) {
      if (hasDrawn || Atomics.load(words, Word.IsOver)) throw DONE;
      // A reader may go on without what it had no room for, and would then draw another picture.
      refusals++;
      ceiling.reserve(bytes, what);
      refusals--;
    },
  };
  try {
    await runJob(job, settings, memory, ({ warnings }) => ({
      spareCores: () => 0,
      begin: (estimatedMs) =>
        estimatedMs < LEAST_SHARED_MS || hasDrawn
          ? undefined
          : function* (parts) {
              yield* claimParts(assignment, warnings, parts, () => !refusals);
              hasDrawn = true;
              throw DONE;
            },
    }));
  } catch {
    // Whatever is wrong with the request, its own thread finds too.
  }
  results.close();
  Atomics.store(isBusy, 0, 0);
  parentPort?.postMessage('idle');
}

parentPort?.on('message', help);
