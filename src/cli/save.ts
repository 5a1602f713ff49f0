// Writes an answer where its task says.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { filesOfZip } from '../base/output-files.js';
import type { Rendered } from '../jobs/rendered.js';
import type { Task } from './tasks.js';
import { UsageError } from './usage.js';

/** A reader that leaves early, as `head` does, has had what it wanted. */
function print(data: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => {
    const settle = (error?: NodeJS.ErrnoException | null): void =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve();
    process.stdout.once('error', settle).write(data, settle);
  });
}

async function write(path: string, bytes: Uint8Array): Promise<string> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, bytes);
  return path;
}

/** Gives the paths of the files that it has written. */
export async function save({ output, isUnpacked }: Task, { bytes, contentType }: Rendered): Promise<string[]> {
  if (isUnpacked)
    return Promise.all(Object.entries(filesOfZip(bytes)).map(([name, file]) => write(join(output, name), file.bytes)));
  if (output !== '-') return [await write(output, bytes)];
  if (contentType === 'application/json')
    await print(`${JSON.stringify(JSON.parse(Buffer.from(bytes).toString()), null, 2)}\n`);
  else if (process.stdout.isTTY) throw new UsageError('An image is not written to a terminal. Name a file with -o.');
  else await print(bytes);
  return [];
}
