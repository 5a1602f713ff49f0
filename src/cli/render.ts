import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createContext } from '../base/context.js';
import { RequestError } from '../base/errors.js';
import { blockOtherLoaders } from '../images/sharp.js';
import { inspectorOf, KINDS } from '../inputs/kinds.js';
import { kindOfFile } from '../jobs/file-kinds.js';
import type { Job } from '../jobs/job.js';
import { ProcessMemory } from '../jobs/process-memory.js';
import type { Rendered } from '../jobs/rendered.js';
import { runJob } from '../jobs/run-job.js';
import { unpack } from '../jobs/unpack.js';
import { Body } from '../server/body.js';
import { type Config, readConfig } from '../server/config.js';
import { readQuery } from '../validation/query.js';
import { type RenderFlags, renderFlags } from './flags.js';
import { type Task, tasksOf } from './tasks.js';
import { EXIT, UsageError } from './usage.js';

type Run = (job: Job) => Promise<Rendered>;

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
    };
  } catch (error) {
    throw new UsageError(`${input} (${kind}): ${(error as Error).message}`);
  }
}

/** One file is drawn in this process; several share the service's workers. */
async function runnerFor(count: number, config: Config): Promise<{ run: Run; close(): Promise<void> }> {
  if (count === 1)
    return { run: (job) => runJob(job, config, new ProcessMemory(config.memoryBytes)), close: async () => {} };
  const workers = new (await import('../server/workers.js')).Workers({ ...config, timeoutMs: undefined });
  const run: Run = async ({ body, ...job }) => {
    const answer = await workers.run(job, new Body(body));
    answer.release();
    return answer;
  };
  return { run, close: () => workers.close() };
}

/** A reader that leaves early, as `head` does, has had what it wanted. */
function print(data: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => {
    const settle = (error?: NodeJS.ErrnoException | null): void =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve();
    process.stdout.once('error', settle).write(data, settle);
  });
}

async function save({ output }: Task, { bytes, contentType }: Rendered): Promise<void> {
  if (output !== '-') {
    await mkdir(dirname(output), { recursive: true });
    await writeFile(output, bytes);
  } else if (contentType === 'application/json')
    await print(`${JSON.stringify(JSON.parse(Buffer.from(bytes).toString()), null, 2)}\n`);
  else if (process.stdout.isTTY) throw new UsageError('An image is not written to a terminal. Name a file with -o.');
  else await print(bytes);
}

/** Some values, such as colours, are found to be wrong only when they are used. */
function blamesFlag(error: unknown, { query }: RenderFlags): boolean {
  const field = error instanceof RequestError ? error.errors?.[0].pointer.split('/')[1] : undefined;
  return (
    error instanceof UsageError || Object.entries(query).some(([name, value]) => name === field && value !== undefined)
  );
}

/** Returns the exit code. One file that fails does not stop the others. */
export async function renderFiles(args: string[], isInspection: boolean): Promise<number> {
  blockOtherLoaders();
  const flags = renderFlags(args);
  const config = readConfig(
    Object.fromEntries(Object.entries(process.env).filter(([name]) => SETTINGS_USED.test(name))),
  );
  const tasks = await tasksOf(flags, isInspection);
  const { run, close } = await runnerFor(tasks.length, config);
  const showsProgress = tasks.length > 1 && process.stderr.isTTY;
  const say = (line: string): void => console.error(`${showsProgress ? '\r\x1b[K' : ''}${line}`);
  const waiting = tasks.values();
  let [done, exitCode] = [0, EXIT.ok];
  const work = async (): Promise<void> => {
    for (const task of waiting) {
      try {
        const rendered = await run(await jobOf(task, flags, isInspection, config));
        for (const { code, message } of rendered.warnings) say(`${task.input}: warning: ${message} (${code})`);
        await save(task, rendered);
      } catch (error) {
        say(error instanceof UsageError ? `rasterd: ${error.message}` : `${task.input}: ${(error as Error).message}`);
        exitCode = Math.max(exitCode, blamesFlag(error, flags) ? EXIT.usage : EXIT.refused);
      }
      if (showsProgress)
        process.stderr.write(`\r\x1b[K${++done} of ${tasks.length}${done === tasks.length ? '\n' : ''}`);
    }
  };
  await Promise.all(Array.from({ length: config.workers }, work));
  await close();
  return exitCode;
}
