import { RequestError } from '../base/errors.js';

export interface Ticket {
  /** Claims room for what has arrived in all, or throws a 429. */
  grow(bytes: number): void;
  release(): void;
}

const FEW_BYTES = 2 ** 20;

const full = (what: string): RequestError =>
  new RequestError(429, 'queue_full', `The queue is full: ${what}. Try again shortly.`);

/** Bounds the requests that are held at once, and their bytes, from before a body is read until its job ends. */
export class Admission {
  requests = 0;
  bytes = 0;

  constructor(
    private readonly mostRequests: number,
    private readonly mostBytes: number,
  ) {}

  /** Only what has arrived is counted, so that an upload that declares much and sends little is in nobody's way. */
  admit(expectedBytes: number): Ticket {
    if (this.requests >= this.mostRequests)
      throw full(`${this.requests} requests are in hand, and RASTERD_QUEUE_SIZE allows no more`);
    let held = 0;
    const checkRoom = (bytes: number): void => {
      const others = this.bytes - held;
      // A body that is all but alone is bounded by the body limit, and must never be told to wait for nothing.
      if (others + bytes > this.mostBytes && others > Math.min(FEW_BYTES, this.mostBytes / 16))
        throw full(`${others} bytes are in hand, and RASTERD_QUEUE_BYTES allows ${this.mostBytes}`);
    };
    checkRoom(expectedBytes);
    this.requests++;
    return {
      grow: (bytes) => {
        checkRoom(bytes);
        this.bytes += bytes - held;
        held = bytes;
      },
      release: () => {
        this.requests--;
        this.bytes -= held;
      },
    };
  }
}
