import { posix } from 'node:path';
import type { UploadedFile } from './uploaded-file.js';

type Named = Pick<UploadedFile, 'name' | 'aliases'>;

interface Listing<File> {
  file: File;
  segments: string[];
}

/** Finds the files of an upload by the paths that models give them, which are often those of another machine. */
export class FileIndex<File extends Named = UploadedFile> {
  private readonly byPath = new Map<string, File>();
  private readonly byFoldedPath = new Map<string, File>();
  private readonly byBaseName = new Map<string, Listing<File>[]>();

  constructor(readonly files: File[]) {
    for (const file of files) this.add(file.name, file);
    for (const file of files) for (const alias of file.aliases()) this.add(alias, file);
  }

  /** Follows the path from the folder of `namedBy`, a side file of the model, and then from that of the model. */
  find(path: string, model = '', namedBy?: string): File | undefined {
    const namer = namedBy === undefined ? undefined : this.find(namedBy, model);
    const folders = [namer?.name ?? model, model].map((name) => posix.dirname(rooted(name)));
    const spellings = spellingsOf(path);
    for (const resolved of folders.flatMap((folder) => spellings.map((text) => posix.resolve(folder, text)))) {
      const file = this.byPath.get(resolved) ?? this.byFoldedPath.get(fold(resolved));
      if (file) return file;
    }
    return spellings.map((spelling) => this.nearest(spelling, folders[0])).find(Boolean);
  }

  private add(name: string, file: File): void {
    const path = rooted(name);
    if (!this.byPath.has(path)) this.byPath.set(path, file);
    if (this.byFoldedPath.has(fold(path))) return;
    this.byFoldedPath.set(fold(path), file);
    const segments = segmentsOf(path);
    const baseName = segments[segments.length - 1];
    const namesakes = this.byBaseName.get(baseName) ?? [];
    namesakes.push({ file, segments });
    this.byBaseName.set(baseName, namesakes);
  }

  /** Of the files with this base name, the one whose folders end most like the path's, then the closest to `folder`. */
  private nearest(path: string, folder: string): File | undefined {
    const wanted = segmentsOf(path).reverse();
    const home = segmentsOf(folder);
    let best: File | undefined;
    let [bestEnding, bestStart] = [0, 0];
    for (const { file, segments } of this.byBaseName.get(wanted[0]) ?? []) {
      const [ending, start] = [sharedLength(wanted, segments.toReversed()), sharedLength(home, segments)];
      if (ending > bestEnding || (ending === bestEnding && start > bestStart)) {
        [best, bestEnding, bestStart] = [file, ending, start];
      }
    }
    return best;
  }
}

/** What a written path may stand for, with forward slashes. */
export function spellingsOf(path: string): string[] {
  const bare = path.trim().replace(/^"(.*)"$/, '$1');
  return [...new Set([bare, percentDecoded(bare)])].map((text) => text.replaceAll('\\', '/'));
}

const rooted = (name: string): string => posix.resolve('/', name.replaceAll('\\', '/'));

/** macOS stores accents apart from their letters, and most file systems ignore case. */
const fold = (path: string): string => path.normalize('NFC').toLowerCase();

const segmentsOf = (path: string): string[] => fold(path).split('/').filter(Boolean);

function sharedLength(a: string[], b: string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function percentDecoded(path: string): string {
  return path.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
