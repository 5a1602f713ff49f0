// Draws one file in the command's own process, whose other cores help with a heavy picture.
import { RequestError } from '../base/errors.js';
import type { Job } from '../jobs/job.js';
import { ProcessMemory } from '../jobs/process-memory.js';
import { runJob } from '../jobs/run-job.js';
import { endHelpers } from '../jobs/sharing/helper-pool.js';
import { JobSharing } from '../jobs/sharing/job-sharing.js';
import type { Config } from '../server/config.js';

export async function runInOwnProcess(
  job: Job,
  { limits, fontDir, workers, memoryBytes }: Config,
): ReturnType<typeof runJob> {
  const settings = { limits, fontDir };
  let helpers = 0;
  const borrow = (bytesEach: number): number => {
    helpers ||= Math.max(0, Math.floor((memoryBytes / 2 - process.memoryUsage.rss()) / bytesEach));
    return Math.min(helpers, workers - 1);
  };
  const sharing = new JobSharing(job, settings, { borrow, mostCores: workers - 1, mostBytes: memoryBytes });
  try {
    return await runJob(job, settings, new ProcessMemory(memoryBytes), sharing.join);
  } catch (error) {
    if (!(sharing.hasHelp && error instanceof RequestError && error.status === 422)) throw error;
  } finally {
    sharing.end();
    await endHelpers();
  }
  // The helpers may be why a limit was passed.
  return runJob(job, settings, new ProcessMemory(memoryBytes));
}
