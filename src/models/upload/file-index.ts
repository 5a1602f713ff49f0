import { posix } from 'node:path';
import type { UploadedFile } from './uploaded-file.js';

interface Listing {
  file: UploadedFile;
  segments: string[];
}

/** Finds the files of an upload by the paths that models give them, which are often those of another machine. */
export class FileIndex {
  private readonly byPath = new Map<string, UploadedFile>();
  private readonly byFoldedPath = new Map<string, UploadedFile>();
  private readonly byBaseName = new Map<string, Listing[]>();

  constructor(readonly files: UploadedFile[]) {
    for (const file of files) this.add(file.name, file);
    for (const file of files) for (const alias of file.aliases()) this.add(alias, file);
  }

  /** `from` is the file that names the path. */
  find(path: string, from = ''): UploadedFile | undefined {
    const folder = posix.dirname(rooted(from));
    const bare = path.trim().replace(/^"(.*)"$/, '$1');
    const spellings = [...new Set([bare, percentDecoded(bare)])].map((text) => text.replaceAll('\\', '/'));
    for (const spelling of spellings) {
      const resolved = posix.resolve(folder, spelling);
      const file = this.byPath.get(resolved) ?? this.byFoldedPath.get(fold(resolved));
      if (file) return file;
    }
    return spellings.map((spelling) => this.nearest(spelling, folder)).find(Boolean);
  }

  private add(name: string, file: UploadedFile): void {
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
  private nearest(path: string, folder: string): UploadedFile | undefined {
    const wanted = segmentsOf(path).reverse();
    const home = segmentsOf(folder);
    let best: UploadedFile | undefined;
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
