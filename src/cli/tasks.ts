// Where each input's answer goes, and in which format.
import { stat } from 'node:fs/promises';
import { basename, extname, join, parse } from 'node:path';
import { ImageQuery } from '../../schemas/query.js';
import type { RenderFlags } from './flags.js';
import { UsageError } from './usage.js';

export interface Task {
  input: string;
  /** - is standard output. */
  output: string;
  format: string | undefined;
}

const IMAGE_FORMATS: string[] = ImageQuery.properties.format.enum;

function extensionOf(output: string): string {
  const extension = extname(output).slice(1).toLowerCase();
  return extension === 'tif' ? 'tiff' : extension;
}

/** What exists decides, so that /dev/stdout is a file. A new name is a folder unless something gives it a format. */
async function namesFolder(output: string, { files, query }: RenderFlags): Promise<boolean> {
  if (output === '-') return false;
  if (/[\\/]$/.test(output)) return true;
  const existing = await stat(output).catch(() => undefined);
  if (existing) return existing.isDirectory();
  const extension = extensionOf(output);
  return files.length > 1 ? ![...IMAGE_FORMATS, 'json'].includes(extension) : !extension && !query.format;
}

/** `format` is the flag's, and `isJson` is whether the flags alone would give JSON. */
function formatOfFile(output: string, format: string | undefined, isJson: boolean): string | undefined {
  const extension = extensionOf(output);
  if (extension === 'json' && !isJson)
    throw new UsageError(`An image cannot be written to ${output}. Only inspect and --algorithm give JSON.`);
  if (format || !extension || extension === 'json') return format;
  if (IMAGE_FORMATS.includes(extension)) return extension;
  throw new UsageError(`The extension of ${output} is not one of ${IMAGE_FORMATS.join(', ')}. Give --format.`);
}

/** Files that share a stem keep their extensions, and those that share a whole name are numbered. */
function namesInFolder(files: string[]): string[] {
  const taken = new Set<string>();
  return files.map((input) => {
    const isShared = files.some((other) => other !== input && parse(other).name === parse(input).name);
    const stem = input === '-' ? 'stdin' : isShared ? basename(input) : parse(input).name;
    let name = stem;
    for (let n = 2; taken.has(name); n++) name = `${stem}-${n}`;
    taken.add(name);
    return name;
  });
}

export async function tasksOf(flags: RenderFlags, isInspection: boolean): Promise<Task[]> {
  const { files, output, query, algorithm } = flags;
  const isJson = isInspection || Boolean(algorithm && (query.format ?? 'json') === 'json');
  const format = isJson && query.format === 'json' ? undefined : query.format;
  const [input] = files;
  if (!output && files.length === 1 && (isJson || input === '-')) return [{ input, output: '-', format }];
  if (!output || (await namesFolder(output, flags))) {
    const extension = isJson ? 'facts.json' : (format ?? 'png');
    return namesInFolder(files).map((name, i) => ({
      input: files[i],
      output: join(output ?? '.', `${name}.${extension}`),
      format,
    }));
  }
  if (files.length > 1) throw new UsageError('Several files need a folder as their output.');
  if (isInspection && IMAGE_FORMATS.includes(extensionOf(output)))
    throw new UsageError(`inspect gives JSON, which cannot be written to ${output}.`);
  const isSurelyJson = isInspection || (isJson && query.format === 'json');
  return [{ input, output, format: isSurelyJson ? format : formatOfFile(output, format, isJson) }];
}
