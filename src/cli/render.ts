import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createContext } from '../base/context.js';
import { RequestError } from '../base/errors.js';
import { blockOtherLoaders } from '../images/sharp.js';
import { inspectorOf, KINDS } from '../inputs/kinds.js';
import { kindOfFile } from '../jobs/file-kinds.js';
import type { Job } from '../jobs/job.js';
import type { runJob } from '../jobs/run-job.js';
import { unpack } from '../jobs/unpack.js';
import { Body } from '../server/body.js';
import { type Config, readConfig } from '../server/config.js';
import { readQuery } from '../validation/query.js';
import { type RenderFlags, renderFlags } from './flags.js';
import { runInOwnProcess } from './own-process.js';
import { Progress } from './progress.js';
import { save } from './save.js';
import { type Task, tasksOf } from './tasks.js';
import { EXIT, UsageError } from './usage.js';
import type { Drawn } from './watch.js';

type Run = (job: Job) => ReturnType<typeof runJob>;

/** The rest are the service's, and the environment may hold another program's PORT or LOG_LEVEL. */
const SETTINGS_USED = /^RASTERD_(MAX|MEMORY|FONT|WORKER|RECYCLE)/;

async function jobOf({ input, format }: Task, flags: RenderFlags, isInspection: boolean, config: Config): Promise<Job> {
  const { text, type } = flags.query;
  const read = (): Promise<Buffer> => (input === '-' ? buffer(process.stdin) : readFile(input));
  const body = unpack({ body: text === undefined ? await read() : Buffer.alloc(0) }, createContext(config.limits));
  const named = flags.algorithm ? 'algorithm' : (text ?? type) === undefined ? undefined : 'barcode';
  const kind = isInspection ? inspectorOf(body) : (named ?? kindOfFile(input, body, flags.query));
  try {
    const query = readQuery(KINDS[kind].query, { ...flags.query, format });
    return {
      kind,
      body,
      query,
      name: flags.algorithm,
      place: input === '-' ? undefined : { root: dirname(input) },
      file: basename(input),
      values: flags.values,
      // It makes the job tell which files it has read.
      revalidation: flags.isWatching ? { identity: '', known: [] } : undefined,
    };
  } catch (error) {
    throw new UsageError(`${input} (${kind}): ${(error as Error).message}`);
  }
}

/** One file is drawn in this process; several share the service's workers. */
async function runnerFor(isOneFile: boolean, config: Config): Promise<{ run: Run; close(): Promise<void> }> {
  if (isOneFile) return { run: (job) => runInOwnProcess(job, config), close: async () => {} };
  const workers = new (await import('../server/workers.js')).Workers({ ...config, timeoutMs: undefined });
  const run: Run = async ({ body, ...job }) => {
    const answer = await workers.run(job, new Body(body));
    answer.release();
    return answer;
  };
  return { run, close: () => workers.close() };
}

/** Some values, such as colours, are found to be wrong only when they are used. */
function blamesFlag(error: unknown, { query }: RenderFlags): boolean {
  const field = error instanceof RequestError ? error.errors?.[0].pointer.split('/')[1] : undefined;
  return (
    error instanceof UsageError || Object.entries(query).some(([name, value]) => name === field && value !== undefined)
  );
}

/** Gives the exit code, and what came of each task that succeeded. One that fails does not stop the others. */
async function drawAll(
  tasks: Task[],
  flags: RenderFlags,
  draw: (task: Task, flags: RenderFlags) => ReturnType<Run>,
  lanes: number,
): Promise<{ exitCode: number; drawn: Map<Task, Drawn> }> {
  const [progress, waiting, drawn] = [new Progress(tasks.length), tasks.values(), new Map<Task, Drawn>()];
  let exitCode = EXIT.ok;
  const work = async (): Promise<void> => {
    for (const task of waiting) {
      try {
        const rendered = await draw(task, flags);
        for (const { code, message, output } of rendered.warnings)
          progress.say(`${task.input}: ${output ? `${output}: ` : ''}warning: ${message} (${code})`);
        drawn.set(task, { written: await save(task, rendered), stamps: rendered.validators?.stamps ?? [] });
        if (flags.isWatching) progress.say(`${task.input} -> ${task.output}`);
      } catch (error) {
        progress.say(`${error instanceof UsageError ? 'rasterd' : task.input}: ${(error as Error).message}`);
        exitCode = Math.max(exitCode, blamesFlag(error, flags) ? EXIT.usage : EXIT.refused);
      }
      progress.count(!drawn.has(task));
    }
  };
  await Promise.all(Array.from({ length: lanes }, work));
  return { exitCode, drawn };
}

function checkWatchable(tasks: Task[], { query }: RenderFlags): void {
  if (query.text !== undefined || tasks.some(({ input }) => input === '-'))
    throw new UsageError('--watch needs files to watch.');
  if (tasks.some(({ input, output }) => resolve(input) === resolve(output)))
    throw new UsageError('--watch cannot write to the file that it watches.');
}

/** Returns the exit code. */
export async function renderFiles(args: string[], isInspection: boolean): Promise<number> {
  blockOtherLoaders();
  const flags = renderFlags(args);
  const config = readConfig(
    Object.fromEntries(Object.entries(process.env).filter(([name]) => SETTINGS_USED.test(name))),
  );
  const tasks = await tasksOf(flags, isInspection);
  if (flags.isWatching) checkWatchable(tasks, flags);
  // A watch outlives its failures, and gives memory back between changes, by using workers.
  const { run, close } = await runnerFor(tasks.length === 1 && !flags.isWatching, config);
  const draw = async (task: Task, now: RenderFlags): ReturnType<Run> =>
    run(await jobOf(task, now, isInspection, config));
  if (!flags.isWatching) {
    const { exitCode } = await drawAll(tasks, flags, draw, config.workers);
    await close();
    return exitCode;
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => close().then(() => process.exit(EXIT.ok)));
  console.error(`Watching ${tasks.length === 1 ? tasks[0].input : `${tasks.length} files`}. Ctrl+C stops.`);
  return new (await import('./watch.js')).Watcher(tasks, flags.flagFiles).run(async (due) => {
    try {
      return (await drawAll(due, renderFlags(args), draw, config.workers)).drawn;
    } catch (error) {
      // The file of --data or --outputs has gone wrong.
      if (!(error instanceof UsageError)) throw error;
      console.error(`rasterd: ${error.message}`);
      return new Map();
    }
  });
}
