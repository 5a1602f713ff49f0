// The one way in which an input asks for what a data URI holds or a URL names. Nothing here waits or connects: a job
// notes the URLs that it lacks, the service fetches them, and the job is run again.
import { isWebAddress, listedUrl, shownAddress } from './addresses.js';
import { asBuffer, bytesOfDataUri } from './encoding.js';
import { invalid, RequestError } from './errors.js';
import type { Warnings } from './warnings.js';

export interface Resource {
  bytes: Uint8Array;
  /** Where it was found, after any redirects. A data URI has none. */
  address?: string;
  contentType?: string;
}

export interface FetchFailure {
  /** That of our own answer. */
  status: number;
  /** A clause, such as "the store answered 404". */
  reason: string;
}

/** What all the sources of one job share. */
export interface Fetches {
  prefixes: readonly string[];
  /** By the normal form of each URL. */
  outcomes: ReadonlyMap<string, Resource | FetchFailure>;
  lacking: Set<string>;
  /** Something has been left out or replaced, which may be there the next time. */
  isProvisional: boolean;
}

export const noFetches = (): Fetches => ({
  prefixes: [],
  outcomes: new Map(),
  lacking: new Set(),
  isProvisional: false,
});

const HAS_SCHEME = /^[a-z][a-z\d+.-]*:/i;
const LONGEST_SHOWN = 200;

/** Its end tells one file from another, so a long one loses its middle. */
function named(address: string): string {
  const shown = shownAddress(address);
  const half = LONGEST_SHOWN / 2;
  return JSON.stringify(shown.length > LONGEST_SHOWN ? `${shown.slice(0, half)}...${shown.slice(-half)}` : shown);
}

/** Many servers answer for a missing file with a page, and a 200. */
const isPageInstead = (url: URL, { bytes }: Resource): boolean =>
  !/\.x?html?$/i.test(url.pathname) && /^\s*<(!doctype html|html)/i.test(asBuffer(bytes).toString('latin1', 0, 256));

export class Resources {
  /** `home` is the address of the source that asks, if it was fetched itself. */
  constructor(
    private readonly fetches: Fetches,
    private readonly warnings: Warnings,
    private readonly home?: string,
  ) {}

  get mayFetch(): boolean {
    return this.fetches.prefixes.length > 0;
  }

  get isLacking(): boolean {
    return this.fetches.lacking.size > 0;
  }

  get isFromStore(): boolean {
    return this.home !== undefined;
  }

  /** Anyone may have uploaded an image that was found at `address`, so as in a browser it can name no other file. */
  forImageAt(address: string | undefined): Resources {
    return address ? new Resources({ ...this.fetches, prefixes: [] }, this.warnings, address) : this;
  }

  /** As a source that was found at `address` sees them. */
  at(address: string | undefined): Resources {
    return address ? new Resources(this.fetches, this.warnings, address) : this;
  }

  /** The URL that a name stands for, listed or not, seen from `base` if that is one. Always undefined with no prefixes. */
  addressOf(name: string, base = ''): string | undefined {
    if (!this.mayFetch) return undefined;
    const text = name.trim();
    if (isWebAddress(text)) return text;
    if (!text || text[0] === '#' || HAS_SCHEME.test(text)) return undefined;
    const from = isWebAddress(base) ? base : this.home;
    if (!from) return text.startsWith('//') ? `https:${text}` : undefined;
    return URL.canParse(text, from) ? new URL(text, from).href : undefined;
  }

  /** Says that it may be needed, so that it is fetched beside the others. */
  askAhead(name: string): void {
    const url = listedUrl(this.addressOf(name) ?? '', this.fetches.prefixes);
    if (url && !this.fetches.outcomes.has(url.href)) this.fetches.lacking.add(url.href);
  }

  /** Ends this run if it is to be made again anyway. */
  stopIfLacking(): void {
    if (this.isLacking) throw new Error('The job waits for its resources.');
  }

  /** For what a picture can do without. Undefined if it has still to be fetched or, with a warning, cannot be. */
  find(address: string): Resource | undefined {
    const outcome = this.outcomeOf(address);
    if (!(outcome instanceof RequestError)) return outcome;
    this.warnings.add(outcome.code, outcome.message);
    return undefined;
  }

  /** For a data URI or a URL in the field at `pointer`. `mayBePage` lets it be HTML whatever its name. */
  need(name: string, pointer: string, mayBePage = false): Resource {
    const address = this.addressOf(name);
    if (!address && this.mayFetch && !/^data:/i.test(name))
      throw invalid(pointer, 'Must be a data: URI, or a URL that RASTERD_FETCH_PREFIXES lists.');
    if (!address) return { bytes: bytesOfDataUri(name, pointer) };
    const outcome = this.outcomeOf(address, mayBePage);
    if (!outcome) this.stopIfLacking();
    if (!(outcome instanceof RequestError)) return outcome as Resource;
    const { status, code, message } = outcome;
    if (status === 400) throw invalid(pointer, message);
    throw new RequestError(status, code, pointer ? `${pointer}: ${message}` : message, [{ pointer, message }]);
  }

  noteFallback(pointer: string, cause: string): void {
    this.fetches.isProvisional = true;
    this.warnings.add('fallback_used', `${pointer}: ${cause} Its fallback is drawn.`);
  }

  private outcomeOf(address: string, mayBePage = false): Resource | RequestError | undefined {
    const url = listedUrl(address, this.fetches.prefixes);
    if (!url) {
      const message = `${named(address)} is not fetched, since RASTERD_FETCH_PREFIXES does not list it.`;
      return new RequestError(400, 'external_reference', message);
    }
    const outcome = this.fetches.outcomes.get(url.href);
    if (!outcome) this.fetches.lacking.add(url.href);
    if (!outcome || ('bytes' in outcome && (mayBePage || !isPageInstead(url, outcome)))) return outcome;
    this.fetches.isProvisional = true;
    const { status, reason } =
      'bytes' in outcome ? { status: 422, reason: 'the store answered with a page of HTML' } : outcome;
    return new RequestError(status, 'fetch_failed', `${named(address)} could not be fetched: ${reason}.`);
  }
}
