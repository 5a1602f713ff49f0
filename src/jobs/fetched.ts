// What has been fetched for a job. The files follow its body, so they cross to a worker as that does.
import { createHash } from 'node:crypto';
import { type Fetches, type FetchFailure, noFetches, type Resource } from '../base/resources.js';

export type Fetched = { url: string } & ((Omit<Resource, 'bytes'> & { length: number }) | FetchFailure);

export interface Fetching {
  prefixes: string[];
  /** In the order of their bytes. */
  fetched: Fetched[];
}

/** Parts the body that was sent from the files after it. */
export function splitFetched(
  whole: Uint8Array,
  fetching: Fetching | undefined,
): { body: Uint8Array; fetches: Fetches } {
  if (!fetching) return { body: whole, fetches: noFetches() };
  const outcomes = new Map<string, Resource | FetchFailure>();
  let end = whole.length;
  for (const { url, ...outcome } of fetching.fetched.toReversed()) {
    if ('length' in outcome) {
      outcomes.set(url, { ...outcome, bytes: whole.subarray(end - outcome.length, end) });
      end -= outcome.length;
    } else outcomes.set(url, outcome);
  }
  return { body: whole.subarray(0, end), fetches: { ...noFetches(), prefixes: fetching.prefixes, outcomes } };
}

/** A hash of it all, or undefined if there is nothing. A redirect to a URL that is signed afresh changes nothing. */
export function digestOf({ outcomes }: Fetches): string | undefined {
  if (!outcomes.size) return undefined;
  const hash = createHash('sha1');
  for (const [url, outcome] of [...outcomes].sort(([a], [b]) => (a < b ? -1 : 1))) {
    if ('bytes' in outcome)
      hash.update(`${url} ${outcome.contentType} ${outcome.bytes.length}\0`).update(outcome.bytes);
    else hash.update(`${url} ${outcome.reason}\0`);
  }
  return hash.digest('base64url');
}
