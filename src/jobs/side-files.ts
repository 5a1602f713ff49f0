import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { SideFiles } from '../models/model.js';

/** Follows a path down from a folder, in any letter case. It never climbs out, whatever the model says. */
function descend(folder: string, names: string[]): string | undefined {
  let path = folder;
  for (const name of names) {
    const entries = statSync(path).isDirectory() ? readdirSync(path).sort() : [];
    const entry = entries.includes(name)
      ? name
      : entries.find((other) => other.normalize().toLowerCase() === name.normalize().toLowerCase());
    if (entry === undefined || !statSync(join(path, entry), { throwIfNoEntry: false })) return undefined;
    path = join(path, entry);
  }
  return statSync(path).isFile() ? path : undefined;
}

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** For the command line only: the files in a model's own folder and below it. */
export function filesBeside(folder: string | undefined): SideFiles | undefined {
  if (folder === undefined) return undefined;
  return {
    find(named) {
      // A path from the author's machine is tried with fewer and fewer of its folders.
      const tails = [named, unescaped(named)].flatMap((path) =>
        path
          .split(/[\\/]+/)
          .filter((name) => name && name !== '.')
          .map((_, i, names) => names.slice(i)),
      );
      const found = [...tails, ...tails.map((names) => ['textures', ...names])]
        .map((names) => descend(folder, names))
        .find(Boolean);
      return found ? readFileSync(found) : undefined;
    },
  };
}
