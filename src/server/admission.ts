// Bounds the requests that are held at once, and their bytes. An upload takes a place in the queue only once it is whole.
import { RequestError } from '../base/errors.js';

export interface Ticket {
  /** Claims room for what has arrived in all, or throws a 429. */
  grow(bytes: number): void;
  /** Claims a place in the queue, or throws a 429. */
  enqueue(): void;
  /** Gives up its place while it waits for a store. It counts as an upload again, and may be evicted as one. */
  stepAside(onEvicted: () => void): void;
  /** Ends that wait. It has been admitted once, so it takes no place from a newcomer. */
  stepBack(): void;
  release(): void;
}

interface Upload {
  bytes: number;
  /** When it began, or had last brought another `PROGRESS_BYTES`. */
  progressedAt: number;
  evict(): void;
}

const FEW_BYTES = 2 ** 20;
/** A body this small is bounded by the count alone, so that large ones cannot keep it out. */
const SMALL_BODY_BYTES = 2 ** 16;
const PROGRESS_BYTES = 2 ** 14;
const STALL_MS = 1000;
const LEAST_UPLOADS = 256;

const full = (what: string): RequestError =>
  new RequestError(429, 'queue_full', `The queue is full: ${what}. Try again shortly.`);

export class Admission {
  /** Those that are whole, and wait or are being drawn. */
  requests = 0;
  bytes = 0;
  /** Those that have come back from fetching, and wait or are being drawn. */
  private readonly returned = new Set<Upload>();
  private readonly uploads = new Set<Upload>();

  constructor(
    private readonly mostRequests: number,
    private readonly mostBytes: number,
  ) {}

  /**
   * Only what has arrived is counted, so that an upload that declares much and sends little is in nobody's way.
   * `onEvicted` must end the upload: it has stalled, and another needs its room.
   */
  admit(expectedBytes: number, onEvicted: () => void = () => {}): Ticket {
    const drop = (): void => {
      this.uploads.delete(upload);
      this.bytes -= upload.bytes;
      upload.bytes = 0;
    };
    const upload: Upload = {
      bytes: 0,
      progressedAt: performance.now(),
      evict: () => {
        drop();
        onEvicted();
      },
    };
    this.checkPlace();
    this.makeRoom(upload, expectedBytes);
    this.addUpload(upload);
    let isQueued = false;
    const leaveQueue = (): void => {
      if (isQueued) this.requests--;
      isQueued = false;
      this.returned.delete(upload);
    };
    return {
      grow: (bytes) => {
        if (Math.floor(bytes / PROGRESS_BYTES) > Math.floor(upload.bytes / PROGRESS_BYTES))
          upload.progressedAt = performance.now();
        this.makeRoom(upload, bytes);
        this.bytes += bytes - upload.bytes;
        upload.bytes = bytes;
      },
      enqueue: () => {
        this.checkPlace();
        this.uploads.delete(upload);
        this.requests++;
        isQueued = true;
      },
      stepAside: (onEvictedNow) => {
        leaveQueue();
        onEvicted = onEvictedNow;
        upload.progressedAt = performance.now();
        this.addUpload(upload);
      },
      stepBack: () => {
        if (this.returned.size >= this.mostUploads) throw full(`${this.returned.size} requests have fetched files`);
        this.uploads.delete(upload);
        this.returned.add(upload);
      },
      release: () => {
        leaveQueue();
        drop();
      },
    };
  }

  private get mostUploads(): number {
    return Math.max(LEAST_UPLOADS, this.mostRequests);
  }

  private addUpload(upload: Upload): void {
    if (this.uploads.size >= this.mostUploads)
      [...this.uploads].reduce((a, b) => (b.progressedAt < a.progressedAt ? b : a)).evict();
    this.uploads.add(upload);
  }

  private checkPlace(): void {
    if (this.requests >= this.mostRequests)
      throw full(`${this.requests} requests are in hand, and RASTERD_QUEUE_SIZE allows no more`);
  }

  private makeRoom(upload: Upload, bytes: number): void {
    const fits = (): boolean => {
      const others = this.bytes - upload.bytes;
      // A body that is all but alone is bounded by the body limit, and must never be told to wait for nothing.
      return others + bytes <= this.mostBytes || others <= Math.min(FEW_BYTES, this.mostBytes / 16);
    };
    if (bytes <= Math.min(SMALL_BODY_BYTES, this.mostBytes / 16) || fits()) return;
    const stalled = [...this.uploads].filter(
      (other) => other !== upload && other.bytes && performance.now() - other.progressedAt > STALL_MS,
    );
    for (const other of stalled.sort((a, b) => b.bytes - a.bytes)) if (!fits()) other.evict();
    if (!fits())
      throw full(`${this.bytes - upload.bytes} bytes are in hand, and RASTERD_QUEUE_BYTES allows ${this.mostBytes}`);
  }
}
