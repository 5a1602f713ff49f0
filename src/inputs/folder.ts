// The one way in which a request reads files: those of a folder that the operator offers, or that the command was given.
import { createHash } from 'node:crypto';
import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { cached } from '../base/cached.js';
import type { Budget } from '../base/limits.js';

/** Where a body lies. */
export interface Place {
  root: string;
  /** The folder within the root. */
  from?: string;
  /** Callers choose the names, so dot files are hidden and no link leads out. */
  isOffered?: boolean;
}

/** It changes whenever the file does. */
export const stampOf = (stats: Stats | undefined): string =>
  stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Paths have `/` for the root, above which they cannot climb. Any other starts at the body's own folder. */
export class Folder {
  /** Of each file and folder that has been asked for. */
  readonly stamps = new Map<string, string>();
  private readonly contents = new Map<string, Uint8Array | undefined>();

  constructor(
    private readonly place: Place,
    private readonly budget: Budget,
  ) {}

  /** Undefined if there is no such file, or it may not be read. */
  read(name: string): Uint8Array | undefined {
    const path = this.resolve(name);
    return cached(this.contents, path, () => {
      const stats = this.statsOf(path);
      if (!stats?.isFile()) return undefined;
      if (this.place.isOffered) {
        this.budget.check('bodyBytes', stats.size);
        this.budget.reserve(stats.size, 'a file of the folder');
      }
      return attempt(() => readFileSync(join(this.place.root, path)));
    });
  }

  /** Its files, and its folders that are neither hidden nor links. None, if it is absent. */
  list(name: string): { files: string[]; folders: string[] } {
    const path = this.resolve(name);
    const entries =
      (this.statsOf(path) && attempt(() => readdirSync(join(this.place.root, path), { withFileTypes: true }))) ?? [];
    const isFile = (entry: Dirent): boolean =>
      entry.isSymbolicLink() || entry.name.startsWith('.')
        ? Boolean(this.statsOf(posix.join(path, entry.name))?.isFile())
        : entry.isFile();
    const namesOf = (list: Dirent[]): string[] => list.map((entry) => entry.name).sort();
    return {
      files: namesOf(entries.filter(isFile)),
      folders: namesOf(entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))),
    };
  }

  /** Takes on what another view of the same root has read, as a source within the body does. */
  include(other: Folder): void {
    for (const [path, bytes] of other.contents) this.contents.set(path, bytes);
    for (const [path, stamp] of other.stamps) this.stamps.set(path, stamp);
  }

  /** A hash of all that has been asked for, found or not, after the body if that is one of the files. Undefined if there is nothing. */
  sideDigest(holdsBody: boolean): string | undefined {
    const first = Number(holdsBody);
    if (this.contents.size <= first && this.stamps.size <= first) return undefined;
    const hash = createHash('sha1');
    for (const [path, bytes] of [...this.contents].slice(first))
      hash.update(`${path} ${bytes?.length}\0`).update(bytes ?? '');
    return hash.digest('base64url');
  }

  private resolve(name: string): string {
    return posix.resolve('/', this.place.from ?? '', name.replaceAll('\\', '/'));
  }

  private statsOf(path: string): Stats | undefined {
    const { root, isOffered } = this.place;
    if (isOffered && path.includes('/.')) return undefined;
    const stats = attempt(() => statSync(join(root, path)));
    this.stamps.set(join(root, path), stampOf(stats));
    if (!isOffered || !stats) return stats;
    const real = attempt(() => relative(realpathSync(root), realpathSync(join(root, path)))) ?? '..';
    // Kubernetes mounts files as links into folders whose names start with two dots.
    return isAbsolute(real) || real.split(sep).some((part) => /^\.(?!\..)/.test(part)) ? undefined : stats;
  }
}
