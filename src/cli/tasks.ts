// Where each input's answer goes, and in which format.
import { stat } from 'node:fs/promises';
import { basename, dirname, extname, join, parse, relative, resolve, sep } from 'node:path';
import { ImageQuery } from '../../schemas/query.js';
import { cached } from '../base/cached.js';
import type { RenderFlags } from './flags.js';
import { UsageError } from './usage.js';

export interface Task {
  input: string;
  /** - is standard output. */
  output: string;
  format: string | undefined;
  /** The output is a folder for the files of a zip. */
  isUnpacked?: boolean;
}

const IMAGE_FORMATS: string[] = ImageQuery.properties.format.enum;

/** The file systems of macOS and Windows ignore case. */
const fold = (path: string): string => (process.platform === 'linux' ? path : path.toLowerCase());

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

/** For each path, whether another has the same key. */
function sharing(paths: string[], keyOf: (path: string) => string): boolean[] {
  const owners = new Map<string, Set<string>>();
  for (const path of paths) cached(owners, fold(keyOf(path)), () => new Set()).add(path);
  return paths.map((path) => (owners.get(fold(keyOf(path)))?.size ?? 0) > 1);
}

function commonFolder([first = '', ...others]: string[]): string {
  let folder = dirname(first);
  const holds = (path: string): boolean => path.startsWith(join(folder, sep));
  while (!others.every(holds) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/**
 * The path of each file's output. Files that share a name keep the folders that tell them apart, and those that then
 * share a stem keep their extensions. So does one whose output would replace an input.
 */
function outputsIn(folder: string, files: string[], ending: string): string[] {
  const paths = files.map((input) => resolve(input === '-' ? 'stdin' : input));
  const hasNamesake = sharing(paths, basename);
  const top = commonFolder(paths.filter((_, i) => hasNamesake[i]));
  // On Windows, a path on another drive has no relative form.
  const names = paths.map((path, i) => (hasNamesake[i] ? relative(top, path).replace(/^(\w):/, '$1') : basename(path)));
  const stemOf = (name: string): string => join(dirname(name), parse(name).name);
  const sharesStem = sharing(names, stemOf);
  const taken = new Set(paths.map(fold));
  const isTaken = (stem: string): boolean => taken.has(fold(resolve(folder, stem + ending)));
  const inputs = new Set(taken);
  return names.map((name, i) => {
    const stem = sharesStem[i] || inputs.has(fold(resolve(folder, stemOf(name) + ending))) ? name : stemOf(name);
    let free = stem;
    for (let n = 2; isTaken(free); n++) free = `${stem}-${n}`;
    taken.add(fold(resolve(folder, free + ending)));
    return join(folder, free + ending);
  });
}

/** With --outputs, whose names give the formats. Each of several inputs has a zip or a folder of its own. */
function tasksWithOutputs({ files, output, query: { format } }: RenderFlags): Task[] {
  const [input, isOne] = [files[0], files.length === 1];
  if (!output && isOne && input === '-') return [{ input, output: '-', format }];
  if (output === '-' || extensionOf(output ?? '') === 'zip') {
    if (!isOne) throw new UsageError('Several files need a folder as their output.');
    return [{ input, output: output as string, format }];
  }
  if (output && [...IMAGE_FORMATS, 'json'].includes(extensionOf(output)))
    throw new UsageError(`--outputs gives several files, so ${output} must be a .zip or a folder.`);
  const outputs = output && isOne ? [output] : outputsIn(output ?? '.', files, output ? '' : '.zip');
  return outputs.map((path, i) => ({ input: files[i], output: path, format, isUnpacked: Boolean(output) }));
}

export async function tasksOf(flags: RenderFlags, isInspection: boolean): Promise<Task[]> {
  const { files, output, query, algorithm } = flags;
  if (query.outputs !== undefined) return tasksWithOutputs(flags);
  const isJson = isInspection || Boolean(algorithm && (query.format ?? 'json') === 'json');
  const format = isJson && query.format === 'json' ? undefined : query.format;
  const [input] = files;
  if (!output && files.length === 1 && (isJson || input === '-')) return [{ input, output: '-', format }];
  if (!output || (await namesFolder(output, flags))) {
    const extension = isJson ? 'facts.json' : (format ?? 'png');
    return outputsIn(output ?? '.', files, `.${extension}`).map((path, i) => ({
      input: files[i],
      output: path,
      format,
    }));
  }
  if (files.length > 1) throw new UsageError('Several files need a folder as their output.');
  if (isInspection && IMAGE_FORMATS.includes(extensionOf(output)))
    throw new UsageError(`inspect gives JSON, which cannot be written to ${output}.`);
  const isSurelyJson = isInspection || (isJson && query.format === 'json');
  return [{ input, output, format: isSurelyJson ? format : formatOfFile(output, format, isJson) }];
}
