// Sends a client's calls no faster than the service takes them. It runs in browsers too.

/** An attempt that may go better later. */
export class Setback {
  constructor(
    /** What the caller gets if it never does. */
    readonly error: unknown,
    /** The service had no room, which fewer calls at once may mend. */
    readonly isFull: boolean,
    readonly retryAfterMs: number,
  ) {}
}

interface Waiter {
  start(): void;
  cancel(reason: unknown): void;
  signal?: AbortSignal;
}

/** After this many answers with no refusal, one more call at once is tried. */
const ANSWERS_A_STEP = 16;
const MOST_DOUBLINGS = 3;
/** Bounds a call that is always refused while others get through, as a large body may be. */
const REFUSALS_A_RETRY = 10;

function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    // Callers who were refused together do not come back together.
    const timer = setTimeout(end, signal?.aborted ? 0 : ms * (1 + Math.random() / 2));
    signal?.addEventListener('abort', end);
  });
}

export class Pacer {
  private limit: number;
  private active = 0;
  private unfinished = 0;
  private answers = 0;
  /** Pauses since the service last took a call. All share the count, so a long queue does not wait it out call by call. */
  private pauses = 0;
  private readonly waiting = new Set<Waiter>();
  private readonly watched = new WeakSet<AbortSignal>();

  constructor(
    private readonly concurrency: number,
    private readonly retries: number,
  ) {
    this.limit = concurrency;
  }

  async run<T>(attempt: () => Promise<T | Setback>, signal?: AbortSignal): Promise<T> {
    this.unfinished++;
    try {
      for (let refusals = 0; ; refusals++) {
        await this.enter(signal);
        const outcome = await this.inTurn(attempt, signal).finally(() => this.leave());
        if (!(outcome instanceof Setback)) return outcome;
        if (refusals >= this.retries * REFUSALS_A_RETRY) throw outcome.error;
        await pause(outcome.retryAfterMs, signal);
      }
    } finally {
      if (--this.unfinished === 0) this.pauses = 0;
    }
  }

  /** Gives a setback if this client's other calls may be what fills the service. Its place is then given up for good. */
  private async inTurn<T>(attempt: () => Promise<T | Setback>, signal?: AbortSignal): Promise<T | Setback> {
    for (let failures = 0; ; ) {
      const [wasAlone, outcome] = [this.active === 1, await attempt()];
      if (!(outcome instanceof Setback)) {
        this.pauses = 0;
        if (++this.answers % ANSWERS_A_STEP === 0) this.limit = Math.min(this.concurrency, this.limit + 1);
        return outcome;
      }
      if (outcome.isFull) {
        [this.limit, this.answers] = [Math.max(1, Math.min(this.limit, this.active) - 1), 0];
        if (this.active > 1 || !wasAlone) return outcome;
      }
      const earlier = outcome.isFull ? this.pauses++ : failures++;
      if (earlier >= this.retries) throw outcome.error;
      await pause(outcome.retryAfterMs * 2 ** Math.min(earlier, MOST_DOUBLINGS), signal);
      signal?.throwIfAborted();
    }
  }

  private enter(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (signal && !this.watched.has(signal)) {
      // One listener serves a whole batch.
      this.watched.add(signal);
      signal.addEventListener('abort', () => {
        for (const waiter of this.waiting)
          if (waiter.signal === signal && this.waiting.delete(waiter)) waiter.cancel(signal.reason);
      });
    }
    return new Promise((start, cancel) => {
      this.waiting.add({ start, cancel, signal });
      this.admit();
    });
  }

  private leave(): void {
    this.active--;
    this.admit();
  }

  private admit(): void {
    for (const waiter of this.waiting) {
      if (this.active >= this.limit) return;
      this.waiting.delete(waiter);
      this.active++;
      waiter.start();
    }
  }
}
