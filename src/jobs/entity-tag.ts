// The ETag of a picture by URL is a hash of what it is made from, so that it can be checked with no drawing, by any replica.
import { createHash } from 'node:crypto';

export interface Revalidation {
  /** All that decides the answer, apart from files. */
  identity: string;
  /** The tags in If-None-Match. */
  known: string[];
}

export function entityTag(...parts: (string | Uint8Array | undefined)[]): string {
  const hash = createHash('sha1');
  for (const part of parts) if (part !== undefined) hash.update(part);
  return `"${hash.digest('base64url')}"`;
}

/** For an answer that is kept only briefly. The mark lets a 304 say so too, with no drawing. */
export const provisionalTag = (etag: string): string => `${etag.slice(0, -1)}.brief"`;

export const isKnown = ({ known }: Revalidation, etag: string): boolean => known.includes(etag) || known.includes('*');
