// The files that a body names, by path or by relative URL.
import { posix } from 'node:path';
import { cached } from '../base/cached.js';
import type { Context } from '../base/context.js';
import { dataUriOfBytes, tryBytesOfDataUri } from '../base/encoding.js';
import { quote } from '../base/errors.js';
import type { Folder } from './folder.js';

/** It has a scheme or a host. */
const ELSEWHERE = /^([a-z][a-z\d+.-]*:|[/\\]{2})/i;

export const percentDecoded = (text: string): string =>
  Buffer.from(tryBytesOfDataUri(`data:,${text}`) ?? []).toString();

export const isLocal = (name: string): boolean => Boolean(name) && !ELSEWHERE.test(name);

/** The path that a URL names, seen from the file at `base`. Undefined if it is no file of the folder. */
export function pathOfUrl(url: string, base: string): string | undefined {
  const address = url.trim();
  const name = isLocal(address) && percentDecoded(address.split(/[?#]/, 1)[0]).replaceAll('\\', '/');
  return name ? posix.join(name[0] === '/' ? '/' : posix.dirname(base), name) : undefined;
}

export class SideFiles {
  private readonly uris = new Map<string, string | undefined>();

  constructor(
    private readonly folder: Pick<Folder, 'read'>,
    private readonly context: Context,
  ) {}

  has(path: string): boolean {
    return this.folder.read(path) !== undefined;
  }

  /** One that is not there gives a warning. */
  bytesOf(path: string): Uint8Array | undefined {
    const bytes = this.folder.read(path);
    if (!bytes) this.context.warnings.add('missing_file', `There is no file ${quote(path)}, so it is left out.`);
    return bytes;
  }

  /** As if it had been embedded. */
  dataUriOf(path: string): string | undefined {
    return cached(this.uris, path, () => {
      const bytes = this.bytesOf(path);
      if (!bytes) return undefined;
      this.context.budget.reserve(bytes.length * 3, 'a file of the folder');
      return dataUriOfBytes(bytes);
    });
  }
}
