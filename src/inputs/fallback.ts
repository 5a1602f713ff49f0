// What is drawn in place of an image that cannot be had.
import { cached } from '../base/cached.js';
import type { Context } from '../base/context.js';
import { RequestError } from '../base/errors.js';

export interface ImageSource {
  src: string;
  fallback?: string;
}

/** A map by both of a source's URIs, which may be too long to join for each look-up. */
export class SourceMap<T> {
  private readonly byFallback = new Map<string | undefined, Map<string, T>>();

  has({ src, fallback }: ImageSource): boolean {
    return this.byFallback.get(fallback)?.has(src) ?? false;
  }

  get({ src, fallback }: ImageSource): T | undefined {
    return this.byFallback.get(fallback)?.get(src);
  }

  set({ src, fallback }: ImageSource, value: T): void {
    cached(this.byFallback, fallback, () => new Map<string, T>()).set(src, value);
  }
}

/** A limit is the whole request's, so no other image mends it. */
const isOwnFault = (error: unknown): error is RequestError =>
  error instanceof RequestError && error.code !== 'limit_exceeded' && error.code !== 'body_too_large';

/** `pointer` is that of the field that holds `src`, beside which `fallback` stands. */
export async function openOrFallBack<T>(
  { src, fallback }: ImageSource,
  pointer: string,
  { resources }: Context,
  open: (src: string, pointer: string, hasFallback: boolean) => Promise<T>,
): Promise<T> {
  try {
    return await open(src, pointer, fallback !== undefined);
  } catch (error) {
    if (fallback === undefined || !isOwnFault(error)) throw error;
    resources.noteFallback(pointer, error.errors?.[0].message ?? error.message);
    return open(fallback, pointer.replace(/\w+$/, 'fallback'), false);
  }
}
