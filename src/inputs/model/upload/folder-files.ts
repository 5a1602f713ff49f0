import { posix } from 'node:path';
import type { Folder } from '../../folder.js';
import type { SideFiles } from '../model.js';
import { FileIndex, spellingsOf } from './file-index.js';

/** A model may lie at the top of a whole disk. Past this many entries, only the folders that it names are listed. */
const MOST_SEARCHED = 10_000;

/** The files in a model's own folder and below it, matched as those of an upload are. */
export function filesBeside(folder: Folder | undefined): SideFiles | undefined {
  return folder === undefined ? undefined : new FolderFiles(folder);
}

/** Its paths are resolved against `/`, which stands for the model's folder, so that none can climb out. */
class FolderFiles implements SideFiles {
  private readonly listed = new Set<string>();
  private readonly names: string[] = [];
  private index = new FileIndex<{ name: string; aliases(): string[] }>([]);

  constructor(private readonly folder: Folder) {}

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
    return name === undefined ? undefined : this.folder.read(`.${name}`);
  }

  /** The highest folders first. */
  private search(): void {
    const folders = ['/'];
    for (let i = 0; i < folders.length && this.names.length + i < MOST_SEARCHED; i++) {
      for (const inner of this.list(folders[i])) folders.push(inner);
    }
  }

  /** Notes a folder's files, once, and returns its folders. */
  private list(folder: string): string[] {
    if (this.listed.has(folder)) return [];
    this.listed.add(folder);
    const { files, folders } = this.folder.list(`.${folder}`);
    for (const name of files) this.names.push(posix.join(folder, name));
    return folders.map((name) => posix.join(folder, name));
  }
}
