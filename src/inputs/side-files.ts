// The files that a body names, by path or by URL. The path of a file that is fetched is its whole URL.

import { posix } from 'node:path';
import { isWebAddress } from '../base/addresses.js';
import { cached } from '../base/cached.js';
import type { Context } from '../base/context.js';
import { dataUriOfBytes, tryBytesOfDataUri } from '../base/encoding.js';
import { quote } from '../base/errors.js';
import type { Resource } from '../base/resources.js';
import type { Folder } from './folder.js';

/** It has a scheme or a host. */
const ELSEWHERE = /^([a-z][a-z\d+.-]*:|[/\\]{2})/i;

export const percentDecoded = (text: string): string =>
  Buffer.from(tryBytesOfDataUri(`data:,${text}`) ?? []).toString();

export const isLocal = (name: string): boolean => Boolean(name) && !ELSEWHERE.test(name);

/** The path that a URL names, seen from the file at `base`. Undefined if it is no file of the folder. */
function pathOfUrl(url: string, base: string): string | undefined {
  const address = url.trim();
  const name = isLocal(address) && percentDecoded(address.split(/[?#]/, 1)[0]).replaceAll('\\', '/');
  return name ? posix.join(name[0] === '/' ? '/' : posix.dirname(base), name) : undefined;
}

export class SideFiles {
  private readonly uris = new Map<string, string | undefined>();

  constructor(
    private readonly folder: Pick<Folder, 'read'> | undefined,
    private readonly context: Context,
  ) {}

  get hasFolder(): boolean {
    return this.folder !== undefined;
  }

  /** The file that a URL names, seen from the one at `base`. Undefined if it can be none. */
  pathOf(url: string, base: string): string | undefined {
    const inFolder = this.folder && !isWebAddress(base) ? pathOfUrl(url, base) : undefined;
    return inFolder ?? this.context.resources.addressOf(url, base)?.split('#', 1)[0];
  }

  /** Of a URL, only fetching it can tell. */
  mayHave(path: string): boolean {
    return isWebAddress(path) || this.folder?.read(path) !== undefined;
  }

  /** One that is not there gives a warning. */
  open(path: string): Resource | undefined {
    if (isWebAddress(path)) return this.context.resources.find(path);
    const bytes = this.folder?.read(path);
    if (!bytes) this.context.warnings.add('missing_file', `There is no file ${quote(path)}, so it is left out.`);
    return bytes && { bytes };
  }

  /** As if it had been embedded. */
  dataUriOf(path: string): string | undefined {
    return cached(this.uris, path, () => {
      const bytes = this.open(path)?.bytes;
      if (!bytes) return undefined;
      this.context.budget.reserve(bytes.length * 3, 'a file of the folder');
      return dataUriOfBytes(bytes);
    });
  }
}

/** Undefined if a body can name no file at all. */
export const sideFilesOf = (folder: Folder | undefined, context: Context): SideFiles | undefined =>
  folder || context.resources.mayFetch ? new SideFiles(folder, context) : undefined;
