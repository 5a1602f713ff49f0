import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { QUERIES } from '../../schemas/job.js';
import { createContext } from '../base/context.js';
import { RequestError } from '../base/errors.js';
import type { Job, Rendered } from '../jobs/job.js';
import { runJob, unpack } from '../jobs/run-job.js';
import { kindOf } from '../jobs/sniff.js';
import type { Config } from '../server/config.js';
import { readQuery } from '../validation/query.js';
import { type RenderFlags, renderFlags } from './flags.js';
import { EXIT, UsageError } from './usage.js';

type Run = (job: Job) => Promise<Rendered>;

interface Task {
  input: string;
  /** - is standard output. */
  output: string;
  format: string | undefined;
}

function formatOf(output: string): string | undefined {
  const extension = extname(output).slice(1).toLowerCase();
  return extension === 'tif' ? 'tiff' : extension || undefined;
}

async function plan({ files, output, query, algorithm }: RenderFlags, isInspection: boolean): Promise<Task[]> {
  const isJson = isInspection || (algorithm && !query.format);
  const isFolder =
    output !== undefined && (/[\\/]$/.test(output) || (await stat(output).catch(() => undefined))?.isDirectory());
  if (files.length === 1 && !isFolder && (output || isJson || files[0] === '-')) {
    const format = query.format ?? formatOf(output ?? '');
    return [{ input: files[0], output: output ?? '-', format: format === 'json' ? undefined : format }];
  }
  if (output === '-' || (output && !isFolder && QUERIES.drawing.properties.format.enum.includes(formatOf(output)))) {
    throw new UsageError('Several files need a folder as their output.');
  }
  // Files that share a stem keep their extensions, and those that share a whole name are numbered.
  const taken = new Set<string>();
  return files.map((input) => {
    const isShared = files.some((other) => other !== input && parse(other).name === parse(input).name);
    const stem = isShared ? basename(input) : parse(input).name;
    let name = stem;
    for (let n = 2; taken.has(name); n++) name = `${stem}-${n}`;
    taken.add(name);
    return {
      input,
      output: join(output ?? '.', `${name}.${isJson ? 'facts.json' : (query.format ?? 'png')}`),
      format: query.format,
    };
  });
}

async function jobOf({ input, format }: Task, flags: RenderFlags, isInspection: boolean, config: Config): Promise<Job> {
  const body = unpack(
    { body: input === '-' ? await buffer(process.stdin) : await readFile(input) },
    createContext(config.limits),
  );
  const kind = isInspection ? 'inspect' : flags.algorithm ? 'algorithm' : kindOf(body);
  try {
    const query = readQuery(QUERIES[kind], { ...flags.query, format });
    return { kind, body, query, name: flags.algorithm, folder: input === '-' ? undefined : dirname(input) };
  } catch (error) {
    throw new UsageError(`${input} (${kind}): ${(error as Error).message}`);
  }
}

/** One file is drawn on this thread; several share the service's workers. */
async function runnerFor(count: number, config: Config): Promise<{ run: Run; close(): Promise<void> }> {
  if (count === 1) return { run: (job) => runJob(job, config), close: async () => {} };
  const workers = new (await import('../server/workers.js')).Workers({
    ...config,
    workers: Math.min(count, config.workers),
  });
  const run: Run = async (job) => {
    const { outcome } = await workers.run({ ...job, body: new Uint8Array(job.body) });
    if ('problem' in outcome) throw RequestError.from(outcome.problem);
    return outcome;
  };
  return { run, close: () => workers.close() };
}

async function save({ output }: Task, { bytes, contentType }: Rendered): Promise<void> {
  if (output !== '-') {
    await mkdir(dirname(output), { recursive: true });
    await writeFile(output, bytes);
  } else if (contentType === 'application/json')
    console.log(JSON.stringify(JSON.parse(Buffer.from(bytes).toString()), null, 2));
  else if (process.stdout.isTTY) throw new UsageError('An image is not written to a terminal. Name a file with -o.');
  else process.stdout.write(bytes);
}

/** Returns the exit code. One file that fails does not stop the others. */
export async function renderFiles(args: string[], isInspection: boolean, config: Config): Promise<number> {
  const flags = renderFlags(args);
  const tasks = await plan(flags, isInspection);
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
        exitCode = Math.max(exitCode, error instanceof UsageError ? EXIT.usage : EXIT.refused);
      }
      if (showsProgress)
        process.stderr.write(`\r\x1b[K${++done} of ${tasks.length}${done === tasks.length ? '\n' : ''}`);
    }
  };
  await Promise.all(Array.from({ length: config.workers }, work));
  await close();
  return exitCode;
}
