// What lets a cache keep a picture, and ask whether it has changed.

import { statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyRequest } from 'fastify';
import { VERSION } from '../base/package.js';
import { stampOf } from '../inputs/folder.js';
import { entityTag, type Revalidation } from '../jobs/entity-tag.js';
import type { Validators } from '../jobs/run-job.js';
import { namesInFontFolder } from '../text/font-folder.js';
import { passOf } from './access.js';
import type { Config } from './config.js';

const MOST_REMEMBERED_STAMPS = 10_000;
const MOST_STAMPS_A_PICTURE = 200;
const PROVISIONAL_SECONDS = 60;

function fontsIn(folder: string | undefined): string[] {
  const sizeOf = (name: string): number | undefined =>
    statSync(join(folder ?? '', name), { throwIfNoEntry: false })?.size;
  return folder
    ? namesInFontFolder(folder)
        .sort()
        .map((name) => `${name} ${sizeOf(name)}`)
    : [];
}

export class Caching {
  private readonly installation: string;
  /** For each identity, what its answer was last made from. It only spares a worker from reading the files again. */
  private readonly recent = new Map<string, Validators>();
  private stampCount = 0;

  constructor(private readonly config: Config) {
    this.installation = entityTag(VERSION, ...fontsIn(config.fontDir), ...config.fetchPrefixes);
  }

  /** `request` is all of the address that matters. */
  revalidationOf({ headers }: FastifyRequest, request: object, hasFormat: boolean): Revalidation {
    const identity = entityTag(this.installation, JSON.stringify(request), hasFormat ? undefined : headers.accept);
    return { identity, known: headers['if-none-match']?.match(/"[^"]*"|^\*$/g) ?? [] };
  }

  /** The tag that the caller has, if that can be seen to be current with no worker. */
  async unchangedTag(revalidation: Revalidation, hasFiles: boolean): Promise<string | undefined> {
    const { identity, known } = revalidation;
    // An answer that read no file has the tag of its address alone.
    const last = (hasFiles && this.recent.get(identity)) || { etag: entityTag(identity), stamps: [] };
    if (!known.includes(last.etag)) return undefined;
    const now = await Promise.all(last.stamps.map(([path]) => stat(path).then(stampOf, () => '')));
    return last.stamps.every(([, stamp], i) => stamp === now[i]) ? last.etag : undefined;
  }

  remember({ identity }: Revalidation, validators: Validators): void {
    this.forget(identity);
    if (validators.hasFetched || validators.isProvisional) return;
    if (!validators.stamps.length || validators.stamps.length > MOST_STAMPS_A_PICTURE) return;
    this.recent.set(identity, validators);
    this.stampCount += validators.stamps.length;
    for (const oldest of this.recent.keys()) {
      if (this.stampCount <= MOST_REMEMBERED_STAMPS) break;
      this.forget(oldest);
    }
  }

  /** A shared cache must not pass on what a key opened, nor any cache keep a URL that has expired, or a fallback for long. */
  controlFor(request: FastifyRequest, isProvisional = false): string {
    const { isByKey, expires } = passOf(request);
    const given = this.config.cacheControl.split(/\s*,\s*/);
    const directives = isByKey
      ? ['private', ...given.filter((word) => !/^(public|private|s-maxage)/i.test(word))]
      : given;
    if (expires === undefined && !isProvisional) return directives.join(', ');
    const unexpired = Math.max(0, Math.floor((expires ?? Infinity) - Date.now() / 1000));
    const left = Math.min(unexpired, isProvisional ? PROVISIONAL_SECONDS : Infinity);
    // With no age given, a cache may choose its own.
    const lacksAge = isProvisional && !directives.some((word) => /^(max-age|no-store|no-cache)/i.test(word));
    const dropped = isProvisional ? /^(stale-|immutable)/i : /^stale-/i;
    const lasting = [
      ...directives.filter((word) => !dropped.test(word)),
      ...(lacksAge ? [`max-age=${left}`] : []),
    ].join(', ');
    return lasting.replace(/(max-?age=)(\d+)/gi, (_, name: string, age: string) => name + Math.min(left, Number(age)));
  }

  private forget(identity: string): void {
    this.stampCount -= this.recent.get(identity)?.stamps.length ?? 0;
    this.recent.delete(identity);
  }
}
