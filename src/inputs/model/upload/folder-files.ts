import { type Dirent, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { cached } from '../../../base/cached.js';
import type { SideFiles } from '../model.js';
import { FileIndex, spellingsOf } from './file-index.js';

/** A model may lie at the top of a whole disk. Past this many entries, only the folders that it names are listed. */
const MOST_SEARCHED = 10_000;

/** For the command line only: the files in a model's own folder and below it, matched as those of an upload are. */
export function filesBeside(folder: string | undefined): SideFiles | undefined {
  return folder === undefined ? undefined : new FolderFiles(folder);
}

/** Its paths are resolved against `/`, which stands for the model's folder, so that none can climb out. */
class FolderFiles implements SideFiles {
  private readonly listed = new Set<string>();
  private readonly names: string[] = [];
  private readonly contents = new Map<string, Uint8Array>();
  private index = new FileIndex<{ name: string; aliases(): string[] }>([]);

  constructor(private readonly root: string) {}

  find(path: string, namedBy?: string): Uint8Array | undefined {
    if (this.listed.size === 0) this.search();
    const namer = namedBy === undefined ? undefined : this.index.find(namedBy);
    for (const from of ['/', posix.dirname(namer?.name ?? '/')]) {
      for (const spelling of spellingsOf(path)) this.list(posix.dirname(posix.resolve(from, spelling)));
    }
    if (this.names.length > this.index.files.length) {
      this.index = new FileIndex(this.names.map((name) => ({ name, aliases: () => [] })));
    }
    const name = this.index.find(path, '', namedBy)?.name;
    return name === undefined ? undefined : cached(this.contents, name, () => readFileSync(join(this.root, name)));
  }

  /** The highest folders first. */
  private search(): void {
    const folders = ['/'];
    for (let i = 0; i < folders.length && this.names.length + i < MOST_SEARCHED; i++) {
      for (const inner of this.list(folders[i])) folders.push(inner);
    }
  }

  /** Notes a folder's files, once, and returns its folders, less those that are hidden or linked. */
  private list(folder: string): string[] {
    if (this.listed.has(folder)) return [];
    this.listed.add(folder);
    const folders: string[] = [];
    for (const entry of entriesOf(join(this.root, folder))) {
      const name = posix.join(folder, entry.name);
      if (entry.isFile() || (entry.isSymbolicLink() && isFile(join(this.root, name)))) this.names.push(name);
      else if (entry.isDirectory() && !entry.name.startsWith('.')) folders.push(name);
    }
    return folders;
  }
}

/** None, if the folder is absent or cannot be read. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
