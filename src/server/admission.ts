import { RequestError } from '../base/errors.js';

export interface Ticket {
  /** Claims room for a body of this size in all, or throws a 429. */
  grow(bytes: number): void;
  release(): void;
}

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

  admit(expectedBytes: number): Ticket {
    if (this.requests >= this.mostRequests)
      throw full(`${this.requests} requests are in hand, and RASTERD_QUEUE_SIZE allows no more`);
    let held = 0;
    const grow = (bytes: number): void => {
      const others = this.bytes - held;
      if (bytes <= held) return;
      // A lone body is bounded by the body limit, and must never be told to wait for nothing.
      if (others > 0 && others + bytes > this.mostBytes)
        throw full(`${others} bytes are in hand, and RASTERD_QUEUE_BYTES allows ${this.mostBytes}`);
      this.bytes = others + bytes;
      held = bytes;
    };
    grow(expectedBytes);
    this.requests++;
    return {
      grow,
      release: () => {
        this.requests--;
        this.bytes -= held;
      },
    };
  }
}
